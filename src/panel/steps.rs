//! Where an animation stands.

/// The step after `elapsed_ms` of an animation that repeats after `round` steps. With a `step_ms`
/// of 0, it stands still.
pub(super) fn step_in_round(elapsed_ms: u32, step_ms: u32, round: usize) -> usize {
    let steps = div_rem(elapsed_ms, step_ms).0;
    div_rem(steps, round as u32).1 as usize
}

/// Long division, in which dividing by 0 gives zeros. Where there is no divider, the compiler's
/// routine is up to a kilobyte.
#[inline(never)]
fn div_rem(dividend: u32, divisor: u32) -> (u32, u32) {
    if divisor == 0 {
        return (0, 0);
    }
    // The dividend's bits leave `bits` at the top as the quotient's enter at the bottom.
    let (mut bits, mut remainder) = (dividend, 0_u32);
    for _ in 0..32_u8 {
        remainder = remainder << 1 | bits >> 31;
        bits <<= 1;
        if remainder >= divisor {
            (remainder, bits) = (remainder - divisor, bits | 1);
        }
    }
    (bits, remainder)
}
