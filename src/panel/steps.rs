//! Where an animation stands.

/// The step after `elapsed_ms` of an animation that repeats after `round` steps. With a `step_ms`
/// of 0, it stands still.
pub(super) fn step_in_round(elapsed_ms: u32, step_ms: u32, round: usize) -> usize {
    let (steps, _) = long_division(elapsed_ms, step_ms);
    let (_, step) = long_division(steps, round as u32);
    step as usize
}

/// The quotient and the remainder, or zeros for a divisor of 0. On an AVR, the compiler's routine
/// takes a kilobyte more, which is a third of what scrolling costs.
fn long_division(mut dividend: u32, divisor: u32) -> (u32, u32) {
    if divisor == 0 {
        return (0, 0);
    }
    let mut quotient = 0;
    let mut remainder = 0;
    for _ in 0..32_u8 {
        // Bring down the dividend's next bit.
        remainder = remainder << 1 | dividend >> 31;
        dividend <<= 1;
        quotient <<= 1;
        if remainder >= divisor {
            remainder -= divisor;
            quotient += 1;
        }
    }
    (quotient, remainder)
}

#[cfg(test)]
mod tests {
    use super::long_division;

    #[test]
    fn long_division_agrees_with_the_operators() {
        let values = [1, 2, 7, 250, 65_536, 0x8000_0001, u32::MAX - 1, u32::MAX];
        for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
            assert_eq!(long_division(a, b), (a / b, a % b));
        }
    }
}
