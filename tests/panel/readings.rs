//! Wide integers, times, and numbers that fit themselves to the field.

use std::collections::HashSet;

use tm16xx_driver::panel::DrawError::*;
use tm16xx_driver::panel::{Blink, Digit, Field, Number, Span};
use tm16xx_driver::{Frame, Grid, Seg, sim};

use crate::support::*;

fn row(width: usize) -> Field<'static> {
    Field::row(Digit::common_anode(Seg::S1), width)
}

/// Reads a number from 32 digits.
fn wide(number: Number) -> String {
    let mut frames = [FULL; 2];
    Span::new([row(16); 2]).number(&mut frames, number).unwrap();
    frames.map(|frame| row(16).read(&frame).to_string()).concat().trim_start().into()
}

#[test]
fn every_integer_type_shows_all_of_its_range() {
    macro_rules! check {
        ($($integer:ty),+) => {$(
            for value in [<$integer>::MIN, 0, <$integer>::MAX] {
                assert_eq!(wide(Number::from(value)), value.to_string());
            }
        )+};
    }
    check!(u8, i8, u16, i16, u32, i32, u64, i64, usize, isize);

    let mut rng = fastrand::Rng::with_seed(8);
    let powers = (0..20).map(|power| 10_u64.pow(power)).chain((0..64).map(|bit| 1 << bit));
    let edges = powers.flat_map(|power| [power - 1, power, power + 1]);
    for value in edges.chain((0..2000).map(|_| rng.u64(..) >> rng.u8(..64))) {
        assert_eq!(wide(value.into()), value.to_string());
        assert_eq!(wide(Number::from(value).zero_padded()), format!("{value:032}"));
    }
    check_number(row(8), Number::from(123_456_789_u32), "--------", Err(OutOfRange));
}

#[test]
fn only_a_whole_decimal_number_takes_decimals() {
    assert_eq!(wide(Number::from(u64::MAX).with_decimals(3)), "18446744073709551.615");
    assert_eq!(Number::from(-5_i64).with_decimals(2), Number::fixed(-5, 2));
    for number in [Number::fixed(42, 1), Number::hex(0x42), Number::time(1, 2), Number::auto(1.0)] {
        assert_eq!(wide(number.with_decimals(3)), wide(number));
    }
}

#[test]
fn auto_shows_as_many_decimals_as_fit() {
    for (value, expected) in [
        (1.23456, "1.235"),
        (-1.23456, "-1.23"),
        (9.9996, "10.00"),
        (999.96, "1000"),
        (9999.4, "9999"),
        (0.0, "0.000"),
        (-0.0001, "0.000"),
        (-99.96, "-100"),
    ] {
        check_number(FOUR, Number::auto(value), expected, Ok(()));
    }
    for value in [9999.5, -999.5, f32::MAX] {
        check_number(FOUR, Number::auto(value), "----", Err(OutOfRange));
    }
    check_number(FOUR, Number::auto(f32::NAN), "----", Err(NotFinite));
    check_number(row(0), Number::auto(1.0), "", Err(OutOfRange));
    // Fewer, where the digits or dots for more are missing.
    check_number(TIMER, Number::auto(12.346), "12.35", Ok(()));
    check_number(TIMER, Number::auto(23.46), "_23.5", Ok(()));
    check_number(
        Field::row(Digit::common_cathode(Grid::G1).without_dot(), 3),
        Number::auto(2.7).zero_padded(),
        "003",
        Ok(()),
    );
    assert_eq!(wide(Number::auto(0.5)), "0.50000000000000000");
}

#[test]
fn a_limit_on_decimals_gives_fewer_but_never_more() {
    for (value, expected) in [(5.0, "_5.0"), (92.14, "92.1"), (99.96, "100"), (-9.96, "-10")] {
        check_number(row(3), Number::auto(value).with_max_decimals(1), expected, Ok(()));
    }
    check_number(FOUR, Number::auto(2.5).with_max_decimals(0), "___2", Ok(()));
    check_number(FOUR, Number::fixed(125, 2).with_max_decimals(1), "_1.25", Ok(()));
}

#[test]
fn a_time_stays_in_its_place_while_its_colon_is_dark() {
    for (field, lit, dark) in [(CLOCK, "_9:05", "_905"), (FOUR, "_9.05", "_905")] {
        check_number(field, Number::time(9, 5).with_colon(true), lit, Ok(()));
        check_number(field, Number::time(9, 5).with_colon(false), dark, Ok(()));
    }
    check_number(FOUR, Number::fixed(95, 1).with_colon(false), "__9.5", Ok(()));
}

#[test]
fn auto_rounds_as_std_does() {
    let mut rng = fastrand::Rng::with_seed(9);
    for _ in 0..3000 {
        let (value, width) = (rng.f32() * 10_f32.powi(rng.i32(-3..9)), rng.usize(1..=16));
        let mut texts = (0..width).rev().map(|decimals| format!("{value:.decimals$}"));
        match texts.find(|text| text.replace('.', "").len() <= width) {
            Some(text) => assert_eq!(
                shown(&row(width), |frame| row(width).number(frame, Number::auto(value)))
                    .0
                    .trim_start_matches('_'),
                text
            ),
            None => {
                check_number(row(width), Number::auto(value), &"-".repeat(width), Err(OutOfRange))
            }
        }
    }
}

#[track_caller]
fn check_engineering(field: Field, value: f32, expected: &str) {
    let mut frame = Frame::new();
    assert_eq!(field.number(&mut frame, Number::engineering(value)), Ok(()), "{value}");
    sim::assert_shows(&field, &frame, expected);
}

#[test]
fn engineering_notation_has_an_si_prefix() {
    for (value, expected) in [
        (4.7e-12, "4.70p"),
        (47e-9, "47.0n"),
        (470e-6, "470µ"),
        (1e-3, "1.00m"),
        (0.9994, "999m"),
        (0.9996, "1.000"),
        (470.0, "470.0"),
        (999.96, "1.00k"),
        (-4700.0, "-4.7k"),
        (1125.0, "1.12k"),
        (1375.0, "1.38k"),
        (22e9, "22.0G"),
        (999e12, "999T"),
        (0.0, "0.000"),
        (5e-14, "0.05p"),
        (-1e-38, "0.00p"),
        // The whole part is too wide for its own prefix.
        (-0.47, "-0.47"),
        (-470e-6, "-0.5m"),
    ] {
        check_engineering(FOUR, value, expected);
    }
    for value in [999.6e12, f32::MAX] {
        check_number(FOUR, Number::engineering(value), "----", Err(OutOfRange));
    }
    check_number(row(8), Number::engineering(1e15), "--------", Err(OutOfRange));
    check_number(row(2), Number::engineering(0.047), "--", Err(OutOfRange));
    check_number(FOUR, Number::engineering(f32::INFINITY), "----", Err(NotFinite));
    check_number(
        Field::new(&[Digit::common_cathode(Grid::G1), half(Grid::G2)]),
        Number::engineering(4e3),
        "-_",
        Err(NoSegment),
    );
}

#[test]
fn milli_and_mega_look_different() {
    let prefix = |field: Field, value| {
        let mut frame = Frame::new();
        field.number(&mut frame, Number::engineering(value)).unwrap();
        field.get_digit(&frame, 3).unwrap()
    };
    let values = [1e-12, 1e-9, 1e-6, 1e-3, 1e3, 1e6, 1e9, 1e12];
    let fourteen = Field::row(Digit::fourteen_segment(Grid::G1), 4);
    for field in [FOUR, fourteen] {
        assert_eq!(HashSet::from(values.map(|value| prefix(field, value))).len(), values.len());
    }
    check_engineering(fourteen, 100e6, "100M");
    check_engineering(FOUR, 100e6, "100N");

    // In a span, the font that counts is that of the prefix's digit.
    let mut frames = [Frame::new(); 2];
    Span::new([row(2), fourteen.slice(0..2)])
        .number(&mut frames, Number::engineering(100e6))
        .unwrap();
    sim::assert_shows(&fourteen, &frames[1], "0M");
}

#[test]
fn engineering_notation_rounds_as_std_does() {
    let mut rng = fastrand::Rng::with_seed(10);
    for _ in 0..3000 {
        let (value, width) =
            ((1.0 + 9.0 * rng.f32()) * 10_f32.powi(rng.i32(-12..14)), rng.usize(5..=16));
        // `std` rounds to this many significant digits, which leaves one cell for a prefix.
        let scientific = |digits: usize| format!("{value:.*e}", digits - 1);
        let exponent_of = |text: &str| text.split_once('e').unwrap().1.parse::<i32>().unwrap();
        let has_prefix = !(0..3).contains(&exponent_of(&scientific(width - 1)));
        let text = scientific(width - usize::from(has_prefix));
        let exponent = exponent_of(&text);
        let mut expected = text.split_once('e').unwrap().0.replace('.', "");
        expected.insert(exponent.rem_euclid(3) as usize + 1, '.');
        expected += ["p", "n", "µ", "m", "", "k", "N", "G", "T"][(exponent + 12) as usize / 3];
        check_engineering(row(width), value, &expected);
    }
}

#[test]
fn a_time_uses_the_colon_or_else_the_dot() {
    check_number(CLOCK, Number::time(9, 5), "_9:05", Ok(()));
    check_number(CLOCK, Number::time(9, 5).zero_padded(), "09:05", Ok(()));
    check_number(CLOCK, Number::time(0, 0), "_0:00", Ok(()));
    check_number(CLOCK.upside_down(), Number::time(23, 59), "23:59", Ok(()));
    check_number(FOUR, Number::time(9, 5), "_9.05", Ok(()));
    check_number(TIMER, Number::time(9, 5).zero_padded(), "_9:05", Ok(()));
    check_number(TIMER, Number::time(45, 0), "_---", Err(NoSegment));
    check_number(CLOCK.slice(0..3), Number::time(9, 5), "---", Err(NoColon));
    for (major, minor) in [(100, 0), (1, 60), (u32::MAX, 0), (0, u32::MAX)] {
        check_number(CLOCK, Number::time(major, minor), "----", Err(OutOfRange));
    }
    assert_eq!(wide(Number::time(9_999_999, 59)), "9999999.59");
    check_number(row(12), Number::time(10_000_000, 0), &"-".repeat(12), Err(OutOfRange));
}

#[test]
fn the_colon_of_a_time_blinks_without_disturbing_the_digits() {
    let six = [1, 2, 3, 4, 5, 6].map(|grid| Digit::common_cathode(Grid::ALL[grid]));
    let early_colon = [six[0], six[1].with_colon(SIGN), six[2], six[3], six[4], six[5]];
    for (field, expected) in [
        (CLOCK, ["_9:05", "_905"]),
        (FOUR, ["_9.05", "_905"]),
        (Field::new(&early_colon), ["_9:05__", "_905__"]),
    ] {
        let draw = |elapsed_ms| {
            shown(&field, |frame| {
                field
                    .number(frame, Number::time(9, 5))
                    .map(|()| Blink::new(1000).colon(frame, &field, elapsed_ms))
            })
            .0
        };
        assert_eq!([499, 500].map(draw), expected);
    }
    let mut frame = frame_of(&CLOCK, "1.2:34");
    Blink::new(1000).colon(&mut frame, &CLOCK, 500);
    sim::assert_shows(&CLOCK, &frame, "1.234");
}

#[test]
fn numbers_are_equal_if_they_are_made_alike() {
    let all = || {
        [
            Number::int(0),
            Number::hex(0),
            Number::auto(0.0),
            Number::auto(1.0),
            Number::engineering(1.0),
        ]
    };
    for (one, other) in (0..5).flat_map(|one| (0..5).map(move |other| (one, other))) {
        let hasher = std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default();
        let facets = |number: Number| {
            (std::hash::BuildHasher::hash_one(&hasher, number), format!("{number:?}"))
        };
        let (a, b) = (facets(all()[one]), facets(all()[other]));
        assert_eq!([all()[one] == all()[other], a.0 == b.0, a.1 == b.1], [one == other; 3]);
    }
}

#[test]
fn a_huge_reading_on_a_wide_field_does_not_wrap_to_zero() {
    check_number(row(16), Number::engineering(2f32.powi(127)), &"-".repeat(16), Err(OutOfRange));
}
