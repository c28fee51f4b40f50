//! From a frame back to a text or a number.

use tm16xx_driver::Grid::*;
use tm16xx_driver::board::{qyf_tm1638, tm1637_4_digits, tm1637_clock};
use tm16xx_driver::panel::{Align, Digit, Field, Number, Segments, font};
use tm16xx_driver::{Frame, Led, Seg};

use crate::support::{METER, SIGN, TIMER};

const FOUR: Field = tm1637_4_digits::DIGITS;

/// The frame of four digits in the usual seven-segment code.
fn frame([a, b, c, d]: [u8; 4]) -> Frame {
    Frame::from_bytes([a, 0, b, 0, c, 0, d, 0, 0, 0, 0, 0, 0, 0, 0, 0])
}

#[test]
fn the_usual_codes_read_as_their_characters_and_numbers() {
    for (codes, text, number) in [
        ([0x00, 0x07, 0xE6, 0x6D], " 74.5", Some((745, 1))),
        ([0x3F, 0x7F, 0x3F, 0x00], "080 ", Some((80, 0))),
        ([0x40, 0x00, 0x00, 0x6F], "-  9", Some((-9, 0))),
        ([0x79, 0x3F, 0x06, 0x00], "E01 ", None),
        ([0x4F, 0x7F, 0x63, 0x39], "38°C", None),
        ([0x40, 0x40, 0x40, 0x40], "----", None),
        ([0x06, 0x00, 0x5B, 0x00], "1 2 ", None),
        ([0x06, 0x49, 0x5B, 0x00], "1\u{FFFD}2 ", None),
        ([0x00, 0x00, 0x00, 0x00], "    ", None),
    ] {
        assert_eq!(FOUR.read(&frame(codes)).to_string(), text);
        assert_eq!(FOUR.read_number(&frame(codes)), number, "{text}");
    }
    assert_eq!(FOUR.slice(0..2).read_number(&frame([0x4F, 0x7F, 0x63, 0x39])), Some((38, 0)));

    let time = frame([0x06, 0xDB, 0x4F, 0x66]);
    assert_eq!(tm1637_clock::DIGITS.read(&time), "12:34");
    assert_eq!(tm1637_clock::DIGITS.read_number(&time), None);
}

#[test]
fn a_word_is_recognised_by_its_looks() {
    let error = frame([0x79, 0x50, 0x50, 0x00]);
    assert!(FOUR.shows(&error, "Err") && FOUR.slice(1..3).shows(&error, "rr"));
    assert!(!FOUR.shows(&error, " Err") && !FOUR.shows(&error, "Err 1"));
}

#[test]
fn a_sign_and_a_half_digit_are_read() {
    let mut minus_188 = frame([0x06, 0x7F, 0x7F, 0]);
    minus_188.set(SIGN, true);
    assert_eq!(METER.read(&minus_188), "-188");
    assert_eq!(METER.read_number(&minus_188), Some((-188, 0)));
}

fn custom(character: char) -> Option<Segments> {
    match character {
        '≡' => Some(Segments::A | Segments::G | Segments::D),
        '🔒' => Some(Segments::A | Segments::C | Segments::E | Segments::DOT),
        // As many appliances have it.
        '6' => Some(Segments::from_bits_retain(0x7C)),
        _ => font::seven_segment(character),
    }
}

#[test]
fn a_custom_font_is_read_with_its_own_glyphs() {
    let field = FOUR.with_font(custom);
    assert_eq!(field.read(&frame([0x49, 0x95, 0x7C, 0x7D])), "≡🔒6\u{FFFD}");
    assert_eq!(field.read_number(&frame([0, 0, 0x7C, 0x3F])), Some((60, 0)));
}

fn fields() -> Vec<Field<'static>> {
    const DOT: Led = Led::new(G5, Seg::S1);
    let upright = [
        FOUR,
        FOUR.with_sign(SIGN),
        FOUR.with_font(custom),
        METER,
        TIMER,
        tm1637_clock::DIGITS,
        qyf_tm1638::DIGITS.with_align(Align::Center),
        Field::row(Digit::fourteen_segment(G1).with(Segments::DOT, DOT), 4),
        Field::row(Digit::sixteen_segment(G1).with(Segments::DOT, DOT), 4),
    ];
    upright.into_iter().flat_map(|field| [field, field.upside_down()]).collect()
}

#[track_caller]
fn assert_draws_the_same(field: Field, frame: Frame) {
    let text = field.read(&frame).to_string();
    let mut redrawn = Frame::new();
    assert_eq!(
        (field.text(&mut redrawn, &text), redrawn),
        (Ok(()), frame),
        "{text:?} on {field:?}"
    );
}

#[test]
fn a_text_that_was_drawn_reads_back_as_one_that_draws_the_same() {
    let mut rng = fastrand::Rng::with_seed(1);
    let alphabet: Vec<_> = (' '..='~').chain("°µΩ≡....::---   0011123456789".chars()).collect();
    for field in fields() {
        let mut drawn = 0;
        for _ in 0..1500 {
            let text: String =
                (0..rng.usize(..7)).map(|_| rng.choice(&alphabet).unwrap()).collect();
            let mut frame = Frame::new();
            // "-OS" reads as -05, whose minus goes to the sign.
            let looks_negative = text
                .trim_start()
                .strip_prefix('-')
                .is_some_and(|rest| rest.trim_start().starts_with(char::is_alphabetic));
            let moves_minus = looks_negative && field.leds().get(SIGN);
            if field.text(&mut frame, &text).is_ok() && !moves_minus {
                assert_draws_the_same(field, frame);
                drawn += 1;
            }
        }
        assert!(drawn > 400, "{drawn} on {field:?}");
    }
}

#[test]
fn a_number_that_was_drawn_reads_back_as_itself() {
    let mut rng = fastrand::Rng::with_seed(2);
    for field in fields() {
        let mut drawn = 0;
        for _ in 0..1500 {
            let (value, decimals) = (rng.i32(-2000..2000) >> rng.u8(..11), rng.u8(..3));
            let number = Number::fixed(value, decimals);
            let mut frame = Frame::new();
            if field
                .number(&mut frame, if rng.bool() { number } else { number.zero_padded() })
                .is_ok()
            {
                assert_eq!(field.read_number(&frame), Some((value.into(), decimals)), "{field:?}");
                assert_draws_the_same(field, frame);
                drawn += 1;
            }
        }
        assert!(drawn > 100, "{drawn} on {field:?}");
    }
}
