//! Half digits, shared LEDs, signs and slices.

use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::*;
use tm16xx_driver::chip::{Tt1628, Tt1629a, tt1628::Mode};
use tm16xx_driver::panel::DrawError::*;
use tm16xx_driver::panel::{
    Align, Digit, Field, Number, Segments, Span, Wiring, WiringError, font, lamp_test,
};
use tm16xx_driver::{Frame, Grid, Led, assert_wiring};

use crate::support::*;

#[track_caller]
fn check_text(field: Field, text: &str, expected: &str, result: Drawn) {
    let expected = (expected.into(), result);
    assert_eq!(shown(&field, |frame| field.text(frame, text)), expected, "{text:?}");
    assert_eq!(shown(&field, |frame| write!(field.writer(frame), "{text}")), expected, "{text:?}");
    if result != Err(TooLong) {
        assert_eq!(
            shown(&field, |frame| field.scroll(frame, text, 900, 300)),
            expected,
            "{text:?}"
        );
    }
}

#[test]
fn a_half_digit_never_shows_part_of_a_glyph() {
    check_text(TIMER, "12:30", "12:30", Ok(()));
    check_text(TIMER, "45:00", "_---", Err(NoSegment));
    check_text(TIMER, "4:5€", "_---", Err(UnknownChar('€')));
    check_text(TIMER, "45678", "_---", Err(TooLong));
    check_text(TIMER, "FACED", "_ACE", Err(TooLong));
    let scrolled = |steps| shown(&TIMER, |frame| TIMER.scroll(frame, "71234", steps, 1));
    assert_eq!([0, 1].map(scrolled), [("_123".into(), Err(NoSegment)), ("1234".into(), Ok(()))]);
    // The dot of a digit that stays blank still shows.
    let no_middle = Field::row(Digit::common_cathode(G1).without(Segments::G), 2);
    for field in [no_middle, Field::row(Digit::common_anode(S1).without(Segments::G), 2)] {
        check_text(field, "A.C", "_.C", Err(NoSegment));
    }
    check_text(no_middle.upside_down(), "A.C", "_.C", Err(NoSegment));
    check_text(no_middle.upside_down(), "CA.", "C_", Err(NoSegment));
    check_text(no_middle, "A€", "__", Err(NoSegment));
    check_text(no_middle, "€C", "_C", Err(UnknownChar('€')));
}

#[test]
fn text_moves_to_digits_that_can_show_it() {
    check_text(TIMER, "OFF", "_0FF", Ok(()));
    check_text(TIMER, "9.30", "_9.30", Ok(()));
    check_text(TIMER, "1.5", "_1.5_", Ok(()));
    check_text(TIMER, "15", "15__", Ok(()));
    check_text(TIMER, "A€", "_A__", Err(UnknownChar('€')));
    check_text(TIMER, "007", "_007", Ok(()));
    // With no place that suits it, it stays where it is aligned.
    let no_middle = Field::row(Digit::common_cathode(G1).without(Segments::G), 4);
    check_text(no_middle.with_align(Align::Right), "CA", "__C_", Err(NoSegment));
    check_text(CLOCK, "€AC:", "_AC_", Err(NoColon));
    check_text(CLOCK, "AC€:", "AC__", Err(NoColon));
}

#[test]
fn a_leading_zero_on_a_half_digit_is_blank() {
    check_text(TIMER, "09:30", "_9:30", Ok(()));
    check_text(TIMER, "００:00", "_0:00", Ok(()));
    check_text(TIMER, "09:3€", "_---", Err(UnknownChar('€')));
    check_text(TIMER, "0FF1", "_---", Err(NoSegment));
    check_text(TIMER, "0.123", "_---", Err(NoSegment));
    check_number(TIMER, Number::int(5).zero_padded(), "_005", Ok(()));
    check_number(TIMER, Number::int(-5).zero_padded(), "_-05", Ok(()));
    check_number(TIMER, Number::int(999).zero_padded(), "_999", Ok(()));
    check_number(TIMER, Number::int(1005).zero_padded(), "1005", Ok(()));
    check_number(TIMER.with_align(Align::Left), Number::hex(0xA).zero_padded(), "_00A", Ok(()));

    let with_minus =
        [half(G1).with(Segments::G, SIGN), Digit::common_cathode(G2), Digit::common_cathode(G3)];
    check_number(Field::new(&with_minus), Number::int(-5).zero_padded(), "-05", Ok(()));
}

#[test]
fn a_half_digit_with_a_dot_goes_without_the_zero_before_it() {
    let whole = |grid| Digit::common_cathode(grid);
    let digits = [half(G1).with(Segments::DOT, COLON), whole(G2), whole(G3), whole(G4)];
    let meter = Field::new(&digits);
    check_text(meter, "0.123", "_.123", Ok(()));
    check_text(meter, "0.12", "_0.12", Ok(()));
    check_text(meter, "0.FFF", "_---", Err(NoSegment));
    check_number(meter, Number::fixed(123, 3), "_.123", Ok(()));
    check_number(meter, Number::fixed(0, 3), "_.000", Ok(()));
    check_number(meter, Number::fixed(2123, 3), "_---", Err(NoSegment));
    check_number(meter, Number::fixed(-12, 2), "_---", Err(NoSegment));
    check_number(meter.with_sign(SIGN), Number::auto(-0.0123), "-_.012", Ok(()));
    check_number(meter.slice(0..1), Number::int(0), "_", Err(NoSegment));
    check_number(TIMER, Number::fixed(123, 3), "_---", Err(NoSegment));
}

#[test]
fn a_number_moves_to_the_nearest_digits_that_can_show_it_or_is_dashes() {
    check_number(TIMER.with_align(Align::Left), Number::int(15), "15__", Ok(()));
    check_number(TIMER.with_align(Align::Left), Number::int(250), "_250", Ok(()));
    check_number(TIMER, Number::int(2000), "_---", Err(NoSegment));
    let plain = |grid| Digit::common_cathode(grid).without_dot();
    let one_dot = [plain(G1), Digit::common_cathode(G2), plain(G3), plain(G4)];
    check_number(Field::new(&one_dot), Number::fixed(15, 1), "_1.5_", Ok(()));
    check_number(Field::new(&one_dot), Number::fixed(15, 1).zero_padded(), "01.5_", Ok(()));
    check_number(Field::new(&one_dot), Number::fixed(1234, 1), "----", Err(NoDot));
    let unit = [plain(G1), plain(G2), plain(G3), half(G4)];
    check_number(Field::new(&unit), Number::int(5), "__5_", Ok(()));
    // The error is that of the place where it is aligned.
    check_number(
        Field::new(&[half(G1), plain(G2), plain(G3), half(G4)]),
        Number::fixed(21, 1),
        "_--_",
        Err(NoDot),
    );
}

#[test]
fn a_span_moves_text_and_numbers_across_its_chips() {
    let span = Span::new([TIMER.slice(0..1).with_sign(SIGN), FOUR]);
    let mut frames = [FULL; 2];
    assert_eq!(
        (span.text(&mut frames, "OFF"), FOUR.read(&frames[1]).to_string()),
        (Ok(()), "0FF ".into())
    );
    assert_eq!(span.number(&mut frames, Number::int(-5).zero_padded()), Ok(()));
    assert_eq!((FOUR.read(&frames[1]).to_string(), frames[0].get(SIGN)), ("0005".into(), true));
    let mut frames = [frame_of(&METER, "-1"), frame_of(&FOUR, "8.")];
    span.clear(&mut frames);
    assert_eq!(frames, [Frame::new(); 2]);
}

/// Draws random texts on random digits, against a model of what each digit can show.
#[test]
fn any_text_on_any_digits_is_whole_glyphs_and_is_ok_if_it_fits_anywhere() {
    let mut rng = fastrand::Rng::with_seed(7);
    let glyph = |character| font::seven_segment(character).unwrap();
    for _ in 0..3000 {
        let lacking: Vec<_> = (0..5)
            .map(|_| Segments::from_bits_retain(rng.u32(..) & rng.u32(..) & rng.u32(..) & 0x7F))
            .collect();
        let digits: Vec<_> = Grid::ALL
            .iter()
            .zip(&lacking)
            .map(|(&grid, &lack)| Digit::common_cathode(grid).without(lack))
            .collect();
        let text: String =
            (0..rng.usize(..=5)).map(|_| char::from(*rng.choice(b"17-4L ").unwrap())).collect();
        let can_show = |cell: usize, character| !glyph(character).intersects(lacking[cell]);
        let fits_at = |start: &usize| {
            text.chars().enumerate().all(|(index, character)| can_show(start + index, character))
        };
        let start = (0..=5 - text.len()).find(fits_at);

        let placed = format!("{}{text:5}", "_".repeat(start.unwrap_or(0)));
        let expected = placed
            .replace('_', " ")
            .chars()
            .take(5)
            .enumerate()
            .map(
                |(cell, character)| {
                    if can_show(cell, character) && character != ' ' { character } else { '_' }
                },
            )
            .collect::<String>();
        let dashes = (0..5).map(|cell| if can_show(cell, '-') { '-' } else { '_' }).collect();
        let is_misleading = start.is_none() && text.contains(['1', '7', '4']);
        let expected = if is_misleading { dashes } else { expected };
        check_text(Field::new(&digits), &text, &expected, start.map(drop).ok_or(NoSegment));
    }
}

#[test]
fn segments_that_share_an_led_light_it_if_any_of_them_does() {
    // On a TM1628's thirteen SEG pins, G1 and G2 are both on SEG7.
    const TIED: Field = Field::row(
        Digit::on_grid(G1, [S1, S2, S3, S4, S5, S6, S7, S7, S8, S9, S10, S12, S13, S14]),
        4,
    );
    assert_wiring!(Tt1628::new(Mode::Grids4), field(TIED));
    // E has only G1, and 3 only G2.
    assert_eq!(low_bytes(&frame_of(&TIED, "E3C"))[..3], [0x79, 0x4F, 0x39]);
    check_text(TIED, "E3C", "E3C_", Ok(()));
    check_text(TIED.upside_down(), "E3C", "E3C_", Ok(()));
    let mut frame = Frame::new();
    TIED.set_digit(&mut frame, 0, Segments::G1).unwrap();
    assert_eq!(lit_leds(&frame), [Led::new(G1, S7)]);

    // A clock whose colon is on the pins of a dot.
    const SHARED: Field = Field::new(&[Digit::common_cathode(G1).with_colon(Led::new(G1, S8))]);
    assert_wiring!(Tt1629a, field(SHARED));
    assert_eq!(
        ["1.", "1:", "1"].map(|text| low_bytes(&frame_of(&SHARED, text))[0]),
        [0x86, 0x86, 0x06]
    );
    check_text(SHARED, "1:", "1:", Ok(()));
}

#[test]
fn a_slice_has_the_font_of_its_own_digits_unless_one_was_set() {
    const MIXED: Field = Field::new(&[
        Digit::fourteen_segment(G1),
        Digit::common_cathode(G2),
        Digit::common_cathode(G3),
    ]);
    let mut frame = Frame::new();
    assert_eq!(MIXED.slice(1..3).number(&mut frame, Number::int(42)), Ok(()));
    assert_eq!(low_bytes(&frame)[..3], [0, 0x66, 0x5B]);
    assert_eq!(frame_of(&MIXED.slice(0..1), "T").as_bytes()[..2], [0x01, 0x12]);
    let turned = MIXED.upside_down().slice(1..3);
    check_number(turned, Number::int(42), "42", Ok(()));

    let only_tops = MIXED.with_font(|_| Some(Segments::A)).slice(1..3);
    assert_eq!(low_bytes(&frame_of(&only_tops, "42"))[..3], [0, 0x01, 0x01]);
}

#[test]
fn a_slice_is_the_same_to_the_viewer_either_way_up() {
    let turned = CLOCK.upside_down();
    for (whole, left, right) in [
        (CLOCK, CLOCK.slice(0..2), CLOCK.slice(2..4)),
        (turned, turned.slice(2..4), turned.slice(0..2)),
        (turned, CLOCK.slice(2..4).upside_down(), CLOCK.slice(0..2).upside_down()),
    ] {
        let mut frame = frame_of(&whole, "12.:00");
        right.number(&mut frame, Number::int(34)).unwrap();
        assert_eq!(whole.read(&frame).to_string(), "12.:34");
        left.text(&mut frame, "56").unwrap();
        assert_eq!(whole.read(&frame).to_string(), "5634");
        left.text(&mut frame, "1.2:").unwrap();
        assert_eq!(whole.read(&frame).to_string(), "1.2:34");
        assert_eq!(right.text(&mut frame, "34:"), Err(TooLong));

        let mut frame = FULL;
        left.slice(0..0).clear(&mut frame);
        left.slice(2..2).clear(&mut frame);
        assert_eq!(frame, FULL);
        [left, right].iter().for_each(|half| half.clear(&mut frame));
        let mut cleared = FULL;
        whole.clear(&mut cleared);
        assert_eq!(frame, cleared);
        assert_eq!(Wiring::new(Tt1629a.address_map()).field(left).field(right).check(), Ok(()));
    }
}

#[test]
fn a_sign_led_takes_the_minus_of_a_number() {
    check_number(METER, Number::int(-188), "-188", Ok(()));
    check_number(METER, Number::int(188), "188", Ok(()));
    check_number(METER, Number::fixed(-5, 1), "-_0.5", Ok(()));
    check_number(METER, Number::int(-5).zero_padded(), "-_05", Ok(()));
    check_number(METER, Number::float(-0.04, 1), "_0.0", Ok(()));
    check_number(METER, Number::auto(-12.34), "-12.3", Ok(()));
    // The sign is off beside the dashes.
    check_number(METER, Number::int(-200), "_--", Err(NoSegment));
    check_number(FOUR.with_sign(SIGN), Number::int(-9999), "-9999", Ok(()));
}

#[test]
fn a_sign_led_takes_the_minus_of_text_that_starts_with_a_number() {
    let signed = FOUR.with_sign(SIGN);
    check_text(METER, "−188", "-188", Ok(()));
    check_text(METER, "-088", "-_88", Ok(()));
    check_text(METER, &format!("{:4}", -5), "-__5", Ok(()));
    check_text(signed, "-.5", "-_.5__", Ok(()));
    check_text(signed, "-1234", "-1234", Ok(()));
    check_text(signed, " -1234", "----", Err(TooLong));
    for text in ["-HH-", "1-23", "-   "] {
        check_text(signed, text, &text.replace(' ', "_"), Ok(()));
    }
    check_text(signed, "-", "-___", Ok(()));
    // In a scroll it travels as a glyph.
    assert_eq!(shown(&signed, |frame| signed.scroll(frame, "-12345", 0, 1)).0, "-123");
}

#[test]
fn the_check_clearing_the_lamp_test_and_slices_know_of_the_sign() {
    let wiring = Wiring::new(Tt1629a.address_map());
    assert_eq!(wiring.field(METER).check(), Ok(()));
    assert_eq!(wiring.field(METER).led(SIGN).check(), Err(WiringError::UsedTwice(SIGN)));
    let on_a_segment = Led::new(G1, S1);
    assert_eq!(
        wiring.field(FOUR.with_sign(on_a_segment)).check(),
        Err(WiringError::UsedTwice(on_a_segment))
    );

    let clears_sign = |field: Field| {
        let mut frame = lamp_test(0, 1).unwrap();
        assert!(frame.get(SIGN));
        field.clear(&mut frame);
        !frame.get(SIGN)
    };
    let turned = METER.upside_down();
    let fields =
        [METER, METER.slice(0..2), METER.slice(1..3), turned.slice(0..2), turned.slice(1..3)];
    assert_eq!(fields.map(clears_sign), [true, true, false, false, true]);
}
