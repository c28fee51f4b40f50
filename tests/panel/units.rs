//! Numbers with a unit, from an `f32`, and as hours, minutes and seconds.

use tm16xx_driver::Grid::*;
use tm16xx_driver::board::{led_and_key, tm1637_4_digits};
use tm16xx_driver::panel::{Align, Digit, DrawError::*, Field, Number, Span};
use tm16xx_driver::{Frame, Grid, Led, Seg};

use crate::support::{Drawn, METER, TIMER, check_number, shown};

const FOUR: Field = tm1637_4_digits::DIGITS;
const EIGHT: Field = led_and_key::DIGITS;

#[track_caller]
fn check(field: Field, number: impl Into<Number>, unit: &str, expected: &str, result: Drawn) {
    let drawn = shown(&field, |frame| field.number_with_unit(frame, number, unit));
    assert_eq!(drawn, (expected.into(), result));
}

#[test]
fn the_unit_follows_the_number_wherever_that_stands() {
    check(FOUR, 21, "°C", "21°C", Ok(()));
    check(FOUR, -4, "℃", "-4°C", Ok(()));
    check(FOUR, 7, "", "___7", Ok(()));
    check(EIGHT, 21, " °F", "___21_°F", Ok(()));
    check(EIGHT.with_align(Align::Left), 21, "°C", "21°C____", Ok(()));
    check(EIGHT.with_align(Align::Center), 21, "°C", "__21°C__", Ok(()));
    check(FOUR, Number::int(5).zero_padded(), "A", "005A", Ok(()));
    check(METER, -18, "°", "-18°", Ok(()));
    check(TIMER, 21, "°", "_21°", Ok(()));

    let mut frames = [Frame::new(); 2];
    Span::new([FOUR, FOUR]).number_with_unit(&mut frames, 123_456, "°C").unwrap();
    assert_eq!(frames.map(|frame| FOUR.read(&frame).to_string()), ["1234", "56°C"]);
}

#[test]
fn an_f32_gets_the_decimals_that_the_unit_leaves_room_for() {
    assert_eq!(Number::from(21.5), Number::auto(21.5));
    check(FOUR, 21.56, "°", "21.6°", Ok(()));
    check(FOUR, 21.56, "°C", "22°C", Ok(()));
    check(EIGHT.slice(0..5), Number::engineering(4.7e-9), "F", "4.70nF", Ok(()));
}

#[test]
fn a_number_or_a_unit_that_cannot_be_shown_is_dashes() {
    check(FOUR, 100, "°C", "----", Err(OutOfRange));
    check(FOUR, 1, "hours", "----", Err(OutOfRange));
    check(FOUR, f32::NAN, "°", "----", Err(NotFinite));
    check(FOUR, 1, "€", "----", Err(UnknownChar('€')));
}

#[test]
fn hours_minutes_and_seconds_take_the_colons_that_there_are_and_dots_for_the_rest() {
    const fn plain(grid: Grid) -> Digit {
        Digit::common_cathode(grid)
    }
    const fn colon(grid: Grid) -> Digit {
        plain(grid).without_dot().with_colon(Led::new(grid, Seg::S8))
    }
    let two = [plain(G1), colon(G2), plain(G3), colon(G4), plain(G5), plain(G6), plain(G7)];
    let one = [plain(G1), colon(G2), plain(G3), plain(G4), plain(G5), plain(G6)];
    let time = Number::hms(1, 2, 3);
    check_number(Field::new(&two[..6]), time, "_1:02:03", Ok(()));
    check_number(Field::new(&two), time, "_1:02:03_", Ok(()));
    check_number(Field::new(&one), time, "_1:02.03", Ok(()));
    check_number(EIGHT, time, "___1.02.03", Ok(()));
    check_number(EIGHT.slice(0..6), Number::hms(0, 0, 9).zero_padded(), "00.00.09", Ok(()));

    check_number(FOUR, time, "----", Err(OutOfRange));
    for invalid in [Number::hms(1, 60, 0), Number::hms(1, 0, 60), Number::hms(u32::MAX, 0, 0)] {
        check_number(EIGHT, invalid, "--------", Err(OutOfRange));
    }
}
