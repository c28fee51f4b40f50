//! A number in a text must not read as another for want of a dot.

use tm16xx_driver::Frame;
use tm16xx_driver::board::{tm1637_4_digits, tm1637_clock};
use tm16xx_driver::panel::{DrawError::*, Field, Span};

use crate::support::{TIMER, shown};

const NO_DOTS: Field = tm1637_clock::DIGITS;

#[test]
fn a_number_that_loses_its_point_is_dashes() {
    for text in ["23.5°", "23,5", ".5", "-.5", "t 2.5", "１．５"] {
        assert_eq!(shown(&NO_DOTS, |frame| NO_DOTS.text(frame, text)), ("----".into(), Err(NoDot)));
    }
    assert_eq!(shown(&TIMER, |frame| TIMER.text(frame, "1.234")), ("_---".into(), Err(NoDot)));
}

#[test]
fn a_full_stop_may_go_and_over_long_text_stays_as_it_is() {
    for (text, expected, error) in [
        ("PE.1", "PE1_", NoDot),
        ("12.", "12__", NoDot),
        ("1. A", "1_A_", NoDot),
        ("23.567", "2356", TooLong),
    ] {
        assert_eq!(
            shown(&NO_DOTS, |frame| NO_DOTS.text(frame, text)),
            (expected.into(), Err(error))
        );
    }
}

#[test]
fn the_same_holds_when_it_is_written_scrolled_or_spread_over_two_chips() {
    let dashes = ("----".into(), Err(NoDot));
    assert_eq!(shown(&NO_DOTS, |frame| write!(NO_DOTS.writer(frame), "{:.1}°", 23.5)), dashes);

    let scrolled = |step| shown(&NO_DOTS, |frame| NO_DOTS.scroll(frame, "PUP 23.5 C", step, 1));
    assert_eq!(scrolled(0), ("PUP_".into(), Ok(())));
    assert_eq!([scrolled(2), scrolled(4)], [dashes.clone(), dashes]);

    // Between upside-down fields there is no dot.
    let turned = tm1637_4_digits::DIGITS.upside_down();
    let mut frames = [Frame::new(); 2];
    assert_eq!(Span::new([turned, turned]).text(&mut frames, "1234.5678"), Err(NoDot));
    assert!(frames.iter().all(|frame| turned.read(frame) == "----"));
}
