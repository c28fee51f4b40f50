//! However it is drawn, what is lit reads as the value or as no number at all.

use tm16xx_driver::Grid::*;
use tm16xx_driver::board::{tm1637_4_digits, tm1637_clock};
use tm16xx_driver::panel::{Align, Blink, Digit, DrawError::*, Field, Number, Segments, Span};
use tm16xx_driver::{Frame, Seg};

use crate::support::*;

const NO_DOTS: Field = tm1637_clock::DIGITS;

/// What each way of drawing a standing text shows, and returns.
fn drawn_in_every_way(field: Field, text: &str) -> Vec<(String, Drawn)> {
    let span = Span::new([field]);
    let mut results = vec![
        shown(&field, |frame| field.text(frame, text)),
        shown(&field, |frame| write!(field.writer(frame), "{text}")),
        shown(&field, |frame| span.text(std::array::from_mut(frame), text)),
        shown(&field, |frame| write!(span.writer(std::array::from_mut(frame)), "{text}")),
    ];
    results.push(shown(&field, |frame| field.scroll(frame, text, 900, 0)));
    if results[0].1 != Err(TooLong) {
        results.push(shown(&field, |frame| field.scroll(frame, text, 900, 300)));
    }
    results
}

#[test]
fn a_text_with_a_numeral_is_whole_or_dashes() {
    for (field, text, expected, error) in [
        (FOUR, "12345", "----", TooLong),
        (FOUR, "-1234", "----", TooLong),
        (FOUR, "1500k", "----", TooLong),
        (FOUR, "≥100", "----", UnknownChar('≥')),
        (FOUR, "1½", "----", UnknownChar('½')),
        (NO_DOTS, "23.5°C", "----", TooLong),
        (NO_DOTS, "23,5", "----", NoDot),
        (NO_DOTS, "-.5", "----", NoDot),
        (NO_DOTS, "１．５", "----", NoDot),
        (TIMER, "45:00", "_---", NoSegment),
        (TIMER, "1.234", "_---", NoDot),
        (NO_DOTS, "PE.A", "PEA_", NoDot),
        (FOUR, "HELLO", "HELL", TooLong),
    ] {
        for drawn in drawn_in_every_way(field, text) {
            assert_eq!(drawn, (expected.into(), Err(error)), "{text}");
        }
    }
}

#[test]
fn a_point_between_two_chips_is_not_lost() {
    // Between upside-down fields there is no dot.
    let turned = tm1637_4_digits::DIGITS.upside_down();
    let mut frames = [Frame::new(); 2];
    assert_eq!(Span::new([turned, turned]).text(&mut frames, "1234.5678"), Err(NoDot));
    assert!(frames.iter().all(|frame| turned.read(frame) == "----"));
}

#[test]
fn a_unit_that_starts_like_a_numeral_stands_apart() {
    let with_unit = |number, unit| shown(&FOUR, |frame| FOUR.number_with_unit(frame, number, unit));
    // On seven segments, an s is a 5 and a g is a 9.
    assert_eq!(with_unit(21, "s"), ("21_5".into(), Ok(())));
    assert_eq!(with_unit(21, "g"), ("21_9".into(), Ok(())));
    assert_eq!(with_unit(21, "A"), ("_21A".into(), Ok(())));
    assert_eq!(with_unit(215, "s"), ("----".into(), Err(OutOfRange)));
}

#[test]
fn a_unit_is_judged_by_the_font_of_the_digit_that_it_starts_on() {
    let letter = Field::row(Digit::fourteen_segment(G1), 1);
    let left_part = |first: Field, unit| {
        let mut frames = [Frame::new(); 2];
        let drawn = Span::new([first, letter]).number_with_unit(&mut frames, 2, unit);
        (FOUR.read(&frames[0]).to_string(), drawn)
    };
    assert_eq!(left_part(FOUR, "s"), ("   2".into(), Ok(())));
    assert_eq!(left_part(FOUR, "st"), (" 2 5".into(), Ok(())));
    assert_eq!(left_part(FOUR.with_align(Align::Left), "s"), ("2 5 ".into(), Ok(())));
}

#[test]
fn a_moving_point_that_has_no_dot_takes_a_digit() {
    let cells = [0x71, 0x30, 0x38, 0x38, 0, 0x06, 0x08, 0x6D, 0, 0x38];
    for (step, view) in (0..).zip(cells.windows(4)) {
        let mut frame = FULL;
        assert_eq!(NO_DOTS.scroll(&mut frame, "FILL 1.5 L", step, 1), Ok(()));
        let segments = |position| NO_DOTS.get_digit(&frame, position).unwrap().bits();
        assert_eq!([0, 1, 2, 3].map(segments), view, "step {step}");
    }
}

#[test]
fn a_blinking_first_digit_leaves_its_point() {
    let mut frame = frame_of(&FOUR, "1.234");
    Blink::new(500).digits(&mut frame, &FOUR, ..1, 250);
    assert_eq!(FOUR.read(&frame), " .234");
}

/// Up to six digits, some without a dot, a segment or all but two segments.
fn random_digits(rng: &mut fastrand::Rng) -> Vec<Digit> {
    let colon_at = rng.usize(..12);
    let mut digit = |(index, grid)| {
        let digit = match rng.u8(..12) {
            0 => half(grid),
            1 => Digit::common_cathode(grid).without(Segments::from_bits_retain(1 << rng.u8(..7))),
            2 | 3 => Digit::common_cathode(grid).without_dot(),
            4 => Digit::fourteen_segment(grid),
            _ => Digit::common_cathode(grid),
        };
        let colon = tm16xx_driver::Led::new(G7, Seg::S1);
        if index == colon_at { digit.with_colon(colon) } else { digit }
    };
    let mut digits: Vec<_> =
        [G1, G2, G3, G4, G5, G6].into_iter().enumerate().map(&mut digit).collect();
    digits.truncate(rng.usize(1..=6));
    digits
}

fn random_field<'a>(rng: &mut fastrand::Rng, digits: &'a [Digit]) -> Field<'a> {
    match (Field::new(digits), rng.u8(..8)) {
        (field, 0) => field.upside_down(),
        (field, 1) => field.with_sign(SIGN),
        (field, 2) => field.with_align(Align::Center),
        (field, 3) => field.with_align(Align::Left),
        (field, _) => field,
    }
}

/// The first number in what is lit, as a person reads it: a blank or a letter ends it.
fn first_number(lit: &str) -> Option<f64> {
    let first_numeral = lit.find(|character: char| character.is_ascii_digit())?;
    let (before, rest) = lit.split_at(first_numeral);
    let len = rest.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(rest.len());
    let point = if before.ends_with('.') { "." } else { "" };
    let sign = if before.contains('-') { "-" } else { "" };
    Some(format!("{sign}{point}{}", &rest[..len]).parse().unwrap())
}

#[test]
fn on_any_wiring_what_is_lit_is_the_value_or_no_number() {
    let mut rng = fastrand::Rng::with_seed(29);
    let mut times_shown = 0;
    for _ in 0..4000 {
        let digits = random_digits(&mut rng);
        let field = random_field(&mut rng, &digits);
        let (scaled, decimals) =
            (rng.i32(-99_999..=999_999) / 10_i32.pow(rng.u32(..6)), rng.u8(..3));
        let value = f64::from(scaled) / 10_f64.powi(decimals.into());
        let unit = rng.choice(["", "", "°C", "s", "g", "l", "A", "€"]).unwrap();
        let fixed = Number::fixed(scaled, decimals);

        // A typed text is its author's choice, so its unit is one that no numeral looks like.
        let typed_unit = if "sgl".contains(unit) { "" } else { unit };
        let mut exact =
            drawn_in_every_way(field, &format!("{value:.0$}{typed_unit}", decimals.into()));
        for number in [fixed, fixed.zero_padded(), Number::float(value as f32, decimals)] {
            exact.push(shown(&field, |frame| field.number_with_unit(frame, number, unit)));
            exact.push(shown(&field, |frame| {
                Span::new([field]).number_with_unit(std::array::from_mut(frame), number, unit)
            }));
        }
        for (lit, result) in exact {
            let expected = result.is_ok().then_some(value);
            assert_eq!(first_number(&lit), expected, "{value}{unit} as {lit} on {field:?}");
            times_shown += usize::from(result.is_ok());
        }

        let (lit, result) =
            shown(&field, |frame| field.number_with_unit(frame, value as f32, unit));
        let is_rounded = first_number(&lit).map(|read| (read - value).abs() <= 0.5);
        assert_eq!(is_rounded, result.is_ok().then_some(true), "{value}{unit} as {lit}");
    }
    assert!(times_shown > 5000, "{times_shown}");
}

#[test]
fn on_any_wiring_a_time_keeps_its_separator_or_is_no_number() {
    let mut rng = fastrand::Rng::with_seed(30);
    for _ in 0..2000 {
        let digits = random_digits(&mut rng);
        let field = random_field(&mut rng, &digits);
        let (hours, minutes) = (rng.u32(..24), rng.u32(..60));
        let (lit, result) =
            shown(&field, |frame| field.number(frame, Number::time(hours, minutes)));
        let expected = result.is_ok().then(|| format!("{hours}.{minutes:02}").parse().unwrap());
        assert_eq!(first_number(&lit.replace(':', ".")), expected, "{hours}:{minutes} as {lit}");
    }
}
