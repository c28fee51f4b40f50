//! Scrolling, blinking, the lamp test, bar graphs and matrices.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Line, PrimitiveStyle};
use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::*;
use tm16xx_driver::panel::{Bar, Blink, DrawError, Matrix, Scroll, lamp_test};
use tm16xx_driver::{Frame, Led};

use crate::support::{CLOCK, COLON, FOUR, FULL, frame_of, lit_leds, low_bytes, shown};

#[test]
fn long_text_scrolls_round_and_its_dots_travel_with_it() {
    let round = ["12.34", "2.346", "346_", "46__", "6___", "____", "___1", "__12.", "_12.3"];
    for (step, expected) in (0..).zip(round.iter().cycle().take(20)) {
        for elapsed_ms in [step * 250, step * 250 + 249] {
            assert_eq!(
                shown(&FOUR, |frame| FOUR.scroll(frame, "12.346", elapsed_ms, 250)),
                (expected.to_string(), Ok(()))
            );
        }
    }
    let turned = CLOCK.upside_down();
    assert_eq!(shown(&turned, |frame| turned.scroll(frame, "12.346", 250, 250)).0, "2.346");
}

#[test]
fn a_scroll_counts_cells_as_text_does_whatever_the_spelling() {
    let mut rng = fastrand::Rng::with_seed(13);
    let spellings = [
        ("1", "1"),
        ("A", "A"),
        ("２", "2"),
        ("3.", "3."),
        ("4\n，", "4."),
        ("-", "-"),
        ("℃", "° C"),
        ("℉.", "° F."),
    ];
    for _ in 0..300 {
        let chosen: Vec<_> =
            (0..rng.usize(5..12)).map(|_| rng.choice(spellings).unwrap()).collect();
        let typed: String = chosen.iter().map(|spelling| spelling.0).collect();
        let round: Vec<_> =
            chosen.iter().flat_map(|spelling| spelling.1.split(' ')).chain(["_"; 4]).collect();
        for step in 0..round.len() + 2 {
            let expected: String = round.iter().cycle().skip(step).take(4).copied().collect();
            assert_eq!(
                shown(&FOUR, |frame| FOUR.scroll(frame, &typed, step as u32, 1)),
                (expected, Ok(())),
                "{typed:?}"
            );
        }
    }
}

#[test]
fn a_scroll_pauses_on_its_opening_view_in_every_round() {
    const PACE: Scroll = Scroll::new(100).with_pause_ms(700);
    // The text and then the four digits pass by, one in each step.
    let round_ms = 700 + (7 + 4) * 100;
    assert_eq!(FOUR.scroll_round_ms("FILL UP", PACE), round_ms);
    assert_eq!(FOUR.scroll_round_ms("FULL", PACE), 700 + 4 * 100);
    for round in 0..3 {
        let view =
            |ms| shown(&FOUR, |it| FOUR.scroll(it, "FULL UP", round * round_ms + ms, PACE)).0;
        assert_eq!([0, 799, 800, round_ms - 1].map(view), ["FULL", "FULL", "ULL_", "_FUL"]);
    }
}

#[test]
fn a_bar_fills_to_the_nearest_led_of_a_range() {
    let leds: Vec<_> = crate::support::all_leds().take(5).collect();
    let bar = Bar::new(&leds);
    let lit = |value, range| {
        let mut frame = Frame::from_iter(leds.iter().copied());
        bar.fill_to(&mut frame, value, range);
        lit_leds(&frame).len()
    };
    assert_eq!(bar.len(), 5);
    let values = [i32::MIN, -20, -11, -10, 30, 69, 70, 80, i32::MAX];
    assert_eq!(values.map(|value| lit(value, -20..=80)), [0, 0, 0, 1, 3, 4, 5, 5, 5]);
    assert_eq!(lit(0, i32::MIN..=i32::MAX), 3);
    assert_eq!([6, 7].map(|value| lit(value, 7..=7)), [0, 5]);
}

#[test]
fn short_text_stands_still() {
    for elapsed_ms in [0, 250, 1000, u32::MAX] {
        assert_eq!(
            shown(&CLOCK, |frame| CLOCK.scroll(frame, "10:30", elapsed_ms, 250)),
            ("10:30".into(), Ok(()))
        );
    }
}

#[test]
fn a_scrolling_colon_is_a_glyph_and_an_unknown_character_is_named() {
    let mut frame = Frame::new();
    assert_eq!(CLOCK.scroll(&mut frame, "11:€111", 0, 250), Err(DrawError::UnknownChar('€')));
    assert_eq!(low_bytes(&frame)[..5], [0x06, 0x06, 0x09, 0, 0]);
}

#[test]
fn blinking_is_lit_for_the_first_half_of_each_period() {
    let blink = Blink::new(500);
    for (elapsed_ms, expected) in
        [(0, "1.2:34"), (249, "1.2:34"), (250, "_._:34"), (499, "_._:34"), (500, "1.2:34")]
    {
        let draw = |frame: &mut Frame| {
            CLOCK.text(frame, "1.2:34").map(|()| blink.digits(frame, &CLOCK, ..2, elapsed_ms))
        };
        assert_eq!(shown(&CLOCK, draw).0, expected);

        let mut frame = frame_of(&CLOCK, "12:34");
        blink.led(&mut frame, COLON, elapsed_ms);
        assert_eq!(frame.get(COLON), expected.starts_with('1'));
    }
    assert!(Blink::new(0).is_lit(123));
}

#[test]
fn the_lamp_test_lights_everything_for_its_time() {
    assert_eq!(
        [0, 999, 1000].map(|elapsed_ms| lamp_test(elapsed_ms, 1000)),
        [Some(FULL), Some(FULL), None]
    );
}

#[test]
fn a_bar_fills_in_its_own_order() {
    let leds = [Led::new(G3, S1), Led::new(G1, S9), Led::new(G2, S4)];
    let mut frame = Frame::new();
    for (count, expected) in [(9, [true; 3]), (2, [true, true, false]), (0, [false; 3])] {
        Bar::new(&leds).fill(&mut frame, count);
        assert_eq!(leds.map(|led| frame.get(led)), expected);
    }
}

#[test]
fn a_matrix_is_a_clipped_draw_target() {
    for (matrix, size, expected) in [
        (
            Matrix::rows_on_grids(&[G2, G1], &[S9, S1, S2]),
            Size::new(3, 2),
            vec![(G1, S1), (G1, S2), (G1, S9)],
        ),
        (Matrix::rows_on_segs(&[S9, S1, S2], &[G2, G1]), Size::new(2, 3), vec![(G1, S1), (G2, S1)]),
    ] {
        let mut frame = Frame::new();
        let mut target = matrix.target(&mut frame);
        assert_eq!(target.size(), size);
        let Ok(()) = target.clear(BinaryColor::On);
        let Ok(()) = target.clear(BinaryColor::Off);
        let second_row = Line::new(Point::new(-5, 1), Point::new(20, 1));
        let Ok(()) = second_row
            .into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 1))
            .draw(&mut target);
        assert_eq!(
            lit_leds(&frame),
            expected.into_iter().map(|(grid, seg)| Led::new(grid, seg)).collect::<Vec<_>>()
        );
    }
}
