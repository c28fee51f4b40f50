//! Numbers on a field, against `std`'s formatting.

use tm16xx_driver::panel::DrawError::*;
use tm16xx_driver::panel::{Align, Digit, Field, Number, Span};
use tm16xx_driver::{Grid, Seg};

use crate::support::{CLOCK, FOUR, FULL, check_number};

#[test]
fn the_classic_mistakes_are_not_made() {
    for (number, expected) in [
        (Number::int(0), "___0"),
        (Number::int(-7).zero_padded(), "-007"),
        (Number::int(9999), "9999"),
        (Number::int(-999), "-999"),
        (Number::float(37.1, 2), "37.10"),
        (Number::float(9.996, 2), "10.00"),
        (Number::float(-0.5, 1), "_-0.5"),
        (Number::float(-0.04, 1), "__0.0"),
        (Number::float(-0.0, 1), "__0.0"),
        (Number::fixed(-5, 2), "-0.05"),
        (Number::hex(0xBEEF), "BEEF"),
        (Number::hex(0xA).zero_padded(), "000A"),
    ] {
        check_number(FOUR, number, expected, Ok(()));
    }
}

#[test]
fn a_number_that_cannot_be_shown_truly_is_all_dashes() {
    for number in [10000, -1000, i32::MIN].map(Number::int).into_iter().chain([
        Number::fixed(1234, 4),
        Number::fixed(0, 255),
        Number::float(9999.5, 0),
        Number::float(f32::MAX, 0),
        Number::float(0.0, 255),
        Number::hex(0x10000),
    ]) {
        check_number(CLOCK, number, "----", Err(OutOfRange));
    }
    for value in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        check_number(FOUR, Number::float(value, 1), "----", Err(NotFinite));
    }
    let no_dots = Field::row(Digit::common_cathode(Grid::G1).without_dot(), 4);
    check_number(no_dots, Number::float(29.65, 2), "----", Err(NoDot));
    check_number(
        Field::row(Digit::sixteen_segment(Grid::G1), 2),
        Number::fixed(15, 1),
        "--",
        Err(NoDot),
    );
}

#[test]
fn numbers_are_right_aligned_unless_asked_otherwise() {
    check_number(FOUR.with_align(Align::Left), Number::fixed(-12, 1), "-1.2_", Ok(()));
    check_number(FOUR.with_align(Align::Center), Number::int(12), "_12_", Ok(()));
    check_number(FOUR.with_align(Align::Left), Number::int(12).zero_padded(), "0012", Ok(()));
}

/// Compares with `std`'s text, on up to 32 digits, padded or not.
#[track_caller]
fn check_against(rng: &mut fastrand::Rng, number: Number, std_text: &str) {
    let is_zero =
        !std_text.contains(|character: char| character.is_alphanumeric() && character != '0');
    let (sign, digits) = std_text
        .strip_prefix('-')
        .map_or(("", std_text), |digits| (if is_zero { "" } else { "-" }, digits));
    let cells = sign.len() + digits.replace('.', "").len();
    let width = (cells + rng.usize(..4)).saturating_sub(1).min(32);
    let zero_padded = rng.bool();

    let expected = match width.checked_sub(cells) {
        None => ("-".repeat(width), Err(OutOfRange)),
        Some(spare) if zero_padded => (format!("{sign}{}{digits}", "0".repeat(spare)), Ok(())),
        Some(spare) => (format!("{}{sign}{digits}", " ".repeat(spare)), Ok(())),
    };
    let fields =
        [width / 2, width.div_ceil(2)].map(|count| Field::row(Digit::common_anode(Seg::S1), count));
    let mut frames = [FULL; 2];
    let result = Span::new(fields)
        .number(&mut frames, if zero_padded { number.zero_padded() } else { number });
    assert_eq!(
        (fields[0].read(&frames[0]).to_string() + &fields[1].read(&frames[1]).to_string(), result),
        expected,
        "{std_text}"
    );
}

#[test]
fn integers_fixed_point_and_hex_match_std() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..5000 {
        let (value, decimals) = (rng.i32(..) >> rng.u8(..32), rng.usize(1..12));
        check_against(&mut rng, Number::int(value), &value.to_string());
        check_against(&mut rng, Number::hex(value as u32), &format!("{value:X}"));
        let exact = f64::from(value) / 10f64.powi(decimals as i32);
        check_against(
            &mut rng,
            Number::fixed(value, decimals as u8),
            &format!("{exact:.decimals$}"),
        );
    }
}

#[test]
fn floats_round_exactly_as_std_does() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..30_000 {
        let value = match rng.u8(..4) {
            0 => f32::from_bits(rng.u32(..)),
            // Exact ties, and decimal fractions that only look like ties.
            1 => rng.i32(-4000..4000) as f32 / 2f32.powi(rng.i32(0..=8)),
            2 => rng.i32(-99_999..99_999) as f32 / 1000.0,
            _ => (rng.f32() - 0.5) * 10f32.powi(rng.i32(-20..21)),
        };
        let decimals = if rng.bool() { rng.usize(..4) } else { rng.usize(..=17) };
        let (number, text) = (Number::float(value, decimals as u8), format!("{value:.decimals$}"));
        if text.replace(['-', '.'], "").parse::<u64>().is_ok() {
            check_against(&mut rng, number, &text);
        } else {
            check_number(
                FOUR,
                number,
                "----",
                Err(if value.is_finite() { OutOfRange } else { NotFinite }),
            );
        }
    }
}

#[test]
fn floats_are_refused_and_not_wrapped_at_the_limits() {
    let wide = Span::new([Field::row(Digit::common_anode(Seg::S1), 16); 2]);
    let draw = |value, decimals| wide.number(&mut [FULL; 2], Number::float(value, decimals));
    assert_eq!([draw(2f32.powi(63), 0), draw(0.1, 17)], [Ok(()); 2]);
    assert_eq!([draw(2f32.powi(64), 0), draw(0.1, 18)], [Err(OutOfRange); 2]);
}
