//! Text on a field.

use std::fmt::Write;

use tm16xx_driver::panel::DrawError::*;
use tm16xx_driver::panel::{Align, Digit, Field, Number, Segments, Span, font};
use tm16xx_driver::{Frame, Grid, Led, Seg};

use crate::support::{CLOCK, COLON, Drawn, FOUR, FULL, frame_of, low_bytes, shown};

#[track_caller]
fn check(field: Field, text: &str, expected: &str, result: Drawn) {
    assert_eq!(
        shown(&field, |frame| field.text(frame, text)),
        (expected.into(), result),
        "{text:?}"
    );
}

#[test]
fn a_dot_joins_the_cell_before_it_unless_there_is_none_or_that_has_one() {
    check(FOUR, "1.2.3.4.", "1.2.3.4.", Ok(()));
    check(FOUR, "1...", "1._._._", Ok(()));
    check(FOUR, "A.C,EF", "A.C.EF", Ok(()));
    check(FOUR, ".5", "_.5__", Ok(()));
    check(FOUR, "ACEF..", "ACEF.", Err(TooLong));
    check(FOUR, "", "____", Ok(()));
    assert_eq!(low_bytes(&frame_of(&FOUR, "1...")), [0x86, 0x80, 0x80, 0, 0, 0, 0, 0]);
    assert_eq!(low_bytes(&frame_of(&FOUR, "-8°C")), [0x40, 0x7F, 0x63, 0x39, 0, 0, 0, 0]);

    let dotted_one = |character| {
        font::seven_segment(character)
            .map(|glyph| if character == '1' { glyph | Segments::DOT } else { glyph })
    };
    assert_eq!(
        low_bytes(&frame_of(&FOUR.with_font(dotted_one), "1.2."))[..4],
        [0x86, 0x80, 0xDB, 0]
    );
}

#[test]
fn text_is_left_aligned_unless_asked_otherwise() {
    check(FOUR, "4.2", "4.2__", Ok(()));
    check(FOUR.with_align(Align::Right), "4.2", "__4.2", Ok(()));
    check(FOUR.with_align(Align::Center), "4.2", "_4.2_", Ok(()));
    check(FOUR.with_align(Align::Center), "4", "_4__", Ok(()));
    check(FOUR.with_align(Align::Right), "FACEPLATE", "FACE", Err(TooLong));
}

#[test]
fn what_cannot_be_shown_is_named_and_the_rest_is_drawn() {
    let no_dots = Field::row(Digit::common_cathode(Grid::G1).without_dot(), 4);
    check(FOUR, "A€CЖ", "A_C_", Err(UnknownChar('€')));
    check(FOUR, "🔥.C\0", "_.C__", Err(UnknownChar('🔥')));
    check(no_dots, "1.5", "----", Err(NoDot));
    check(Field::new(&[]), "1", "", Err(TooLong));
    check(Field::new(&[]), "", "", Ok(()));
    check(
        Field::row(Digit::common_cathode(Grid::G1).without(Segments::G), 2),
        "CA",
        "C_",
        Err(NoSegment),
    );
}

#[test]
fn a_colon_lights_the_fields_colon_and_never_stands_in_the_wrong_place() {
    check(CLOCK, "10:30", "10:30", Ok(()));
    check(CLOCK, "1030", "1030", Ok(()));
    check(CLOCK, "9:30", "_9:30", Ok(()));
    check(CLOCK, "€:AC", "__:AC", Err(UnknownChar('€')));
    check(CLOCK, "1:2", "_1:2_", Ok(()));
    check(CLOCK, ":", "__:__", Ok(()));
    check(CLOCK, "10.:3", "10.:3_", Ok(()));
    check(CLOCK.with_align(Align::Right), "10:", "10:__", Ok(()));
    check(CLOCK, "ACE:", "ACE_", Err(NoColon));
    check(CLOCK.with_align(Align::Right), "ACE:", "_ACE", Err(NoColon));
    check(CLOCK.with_align(Align::Center), "1:2:", "----", Err(NoColon));
    assert!(frame_of(&CLOCK, "10:30").get(COLON));
    // Without a colon to light, it is a character like any other.
    assert_eq!(low_bytes(&frame_of(&FOUR, "1:2"))[..3], [0x06, 0x09, 0x5B]);
}

#[test]
fn a_colon_may_be_two_leds() {
    let lower = Led::new(Grid::G6, Seg::S1);
    let digits =
        [Digit::common_cathode(Grid::G1).with_colon(COLON).with(Segments::COLON_LOWER, lower)];
    let frame = frame_of(&Field::new(&digits), "1:");
    assert!(frame.get(COLON) && frame.get(lower));
}

#[test]
fn text_as_people_type_it_shows_as_its_clean_form() {
    let spellings = [
        ("°", "º˚⁰∘ᵒ"),
        ("-", "−‐‑‒–—―﹣﹘－˗"),
        (" ", "\t\u{A0}\u{2000}\u{2007}\u{2009}\u{200A}\u{202F}\u{205F}\u{3000}"),
        (".", ",，．"),
        ("'", "‘’"),
        ("\"", "“”"),
        ("", "\n\r\u{85}\u{AD}\u{200B}\u{200E}\u{2028}\u{202C}\u{2060}\u{2069}\u{FE0F}\u{FEFF}"),
        ("°C", "℃"),
        ("°F", "℉"),
        ("!", "！"),
        ("~", "～"),
        ("7", "７"),
    ];
    for (clean, typed) in
        spellings.iter().flat_map(|(clean, typed)| typed.chars().map(move |typed| (clean, typed)))
    {
        assert_eq!(
            frame_of(&FOUR, &format!("1{typed}2")),
            frame_of(&FOUR, &format!("1{clean}2")),
            "{typed:?}"
        );
    }
    assert_eq!(frame_of(&FOUR, "\u{FEFF}−4,5˚\r\n"), frame_of(&FOUR, "-4.5°"));
    for neighbour in
        ['\u{8}', '\u{E}', '¡', '»', '\u{2016}', '‰', 'ⁱ', '∓', '\u{FF5F}', '\u{1002C}']
    {
        check(FOUR, &neighbour.to_string(), "____", Err(UnknownChar(neighbour)));
    }
}

#[test]
fn write_gives_the_same_result_however_the_text_is_cut() {
    let mut rng = fastrand::Rng::with_seed(2);
    let alphabet: Vec<char> = "01A..,:: -°℃€\n".chars().collect();
    for _ in 0..3000 {
        let field = rng.choice([FOUR, CLOCK, CLOCK.upside_down()]).unwrap();
        let field =
            field.with_align(rng.choice([Align::Left, Align::Center, Align::Right]).unwrap());
        let pieces: Vec<String> = (0..rng.usize(..4))
            .map(|_| (0..rng.usize(..4)).map(|_| rng.choice(&alphabet).unwrap()).collect())
            .collect();

        let (mut whole, mut cut) = (FULL, FULL);
        let expected = field.text(&mut whole, &pieces.concat());
        let mut writer = field.writer(&mut cut);
        let mut last = Ok(());
        for piece in &pieces {
            last = write!(writer, "{piece}");
        }
        assert_eq!((last, writer.result()), (expected, expected), "{pieces:?}");
        assert_eq!(cut, whole, "{pieces:?}");
    }
}

#[test]
fn a_writer_takes_any_amount_of_text() {
    let mut frame = Frame::new();
    let mut writer = FOUR.writer(&mut frame);
    // The buffer ends inside the last of these.
    writer.write_str(&format!("A{}", "\u{200B}".repeat(43))).unwrap();
    assert_eq!(writer.result(), Err(TooLong));
    assert_eq!(FOUR.read(&frame).to_string(), "A   ");

    let result = write!(FOUR.writer(&mut frame), "A{}7", "\n".repeat(200));
    assert_eq!((result, FOUR.read(&frame).to_string()), (Err(TooLong), "----".into()));

    assert_eq!(write!(FOUR.writer(&mut frame), "{}42", "\n".repeat(126)), Ok(()));
    assert_eq!(FOUR.read(&frame).to_string(), "42  ");
}

#[test]
fn a_span_is_one_row_of_digits() {
    const SPAN: Span<2> = Span::new([FOUR, CLOCK]);
    let read = |frames: &[Frame; 2]| {
        FOUR.read(&frames[0]).to_string() + "|" + &CLOCK.read(&frames[1]).to_string()
    };
    let mut frames = [FULL; 2];

    assert_eq!(
        (SPAN.text(&mut frames, "1234.56:7"), read(&frames)),
        (Ok(()), "1234.|56:7 ".into())
    );
    assert_eq!(
        (SPAN.number(&mut frames, Number::fixed(-12345, 4)), read(&frames)),
        (Ok(()), "  -1.|2345".into())
    );
    assert_eq!(
        (SPAN.number(&mut frames, Number::int(i32::MAX)), read(&frames)),
        (Err(OutOfRange), "----|----".into())
    );
    assert_eq!(
        (SPAN.scroll(&mut frames, "0123456789", 100, 100), read(&frames)),
        (Ok(()), "1234|5678".into())
    );
    assert_eq!(
        (write!(SPAN.writer(&mut frames), "{}", 54321), read(&frames)),
        (Ok(()), "5432|1   ".into())
    );
    assert_eq!(Span::new([]).text(&mut [], "1"), Err(TooLong));
}

#[test]
fn one_digit_can_be_set_alone() {
    let mut frame = frame_of(&FOUR, "1234");
    assert_eq!(FOUR.set_digit(&mut frame, 3, Segments::A | Segments::DOT), Ok(()));
    assert_eq!(FOUR.set_digit(&mut frame, 0, Segments::D | Segments::H), Err(NoSegment));
    assert_eq!(FOUR.set_digit(&mut frame, 4, Segments::A), Err(NoDigit));
    assert_eq!(low_bytes(&frame)[..5], [0x08, 0x5B, 0x4F, 0x81, 0]);
    FOUR.clear(&mut frame);
    assert_eq!(frame, Frame::new());
}

#[test]
fn a_span_of_two_clocks_lights_both_colons() {
    let mut frames = [Frame::new(); 2];
    assert_eq!(Span::new([CLOCK; 2]).text(&mut frames, "12:3456:78"), Ok(()));
    assert_eq!(frames, ["12:34", "56:78"].map(|text| frame_of(&CLOCK, text)));
}
