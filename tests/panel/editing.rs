//! Changing part of a frame, and spinners.

use tm16xx_driver::Grid::*;
use tm16xx_driver::panel::DrawError::*;
use tm16xx_driver::panel::{Blink, Digit, Field, Segments, Spinner};
use tm16xx_driver::{Frame, Led, Seg, sim};

use crate::support::*;

#[test]
fn a_digit_reads_back_and_its_dot_changes_alone() {
    for field in [CLOCK, CLOCK.upside_down()] {
        let mut frame = frame_of(&field, "17:34");
        let seven = Segments::A | Segments::B | Segments::C;
        assert_eq!(field.get_digit(&frame, 1), Some(seven | Segments::COLON));
        assert_eq!(field.get_digit(&frame, 4), None);

        assert_eq!([0, 1].map(|position| field.set_dot(&mut frame, position, true)), [Ok(()); 2]);
        assert_eq!(field.set_dot(&mut frame, 0, false), Ok(()));
        assert_eq!(field.set_dot(&mut frame, 4, false), Err(NoDigit));
        sim::assert_shows(&field, &frame, "17.:34");
    }
    let mut frame = frame_of(&TIMER, "1234");
    assert_eq!([true, false].map(|lit| TIMER.set_dot(&mut frame, 0, lit)), [Err(NoDot), Ok(())]);
    assert_eq!(
        TIMER.set_digit(&mut frame, 0, Segments::B | Segments::C | Segments::COLON),
        Err(NoColon)
    );
    sim::assert_shows(&TIMER, &frame, "1234");
}

#[test]
fn frames_combine_led_by_led() {
    let mut rng = fastrand::Rng::with_seed(11);
    let (a, b) = (random_frame(&mut rng), random_frame(&mut rng));
    let mut assigned = [a; 3];
    assigned[0] &= b;
    assigned[1] |= b;
    assigned[2] ^= b;
    assert_eq!(assigned, [a & b, a | b, a ^ b]);
    for led in all_leds() {
        let (x, y) = (a.get(led), b.get(led));
        assert_eq!(
            [a & b, a | b, a ^ b, !a].map(|frame| frame.get(led)),
            [x & y, x | y, x ^ y, !x]
        );
    }
}

#[test]
fn a_blinking_digit_keeps_its_dot() {
    for field in [
        Field::row(Digit::common_cathode(G1), 5),
        Field::row(Digit::common_anode(Seg::S1), 5).upside_down(),
    ] {
        let mut frame = frame_of(&field, "12.345");
        Blink::new(500).digits(&mut frame, &field, 1..2, 300);
        assert_eq!(field.read(&frame), "1 .345");
    }
}

#[test]
fn a_spinner_runs_along_its_leds_with_its_tail() {
    let leds = [Led::new(G3, Seg::S1), Led::new(G1, Seg::S9), Led::new(G2, Seg::S4), SIGN];
    let at = |spinner: Spinner, leds: &[Led], elapsed_ms| {
        let mut frame = FULL;
        spinner.leds(&mut frame, leds, elapsed_ms);
        leds.iter().map(|&led| if frame.get(led) { '*' } else { '.' }).collect::<String>()
    };
    let spinner = Spinner::new(100);
    assert_eq!(
        [99, 100, 399, 400].map(|ms| at(spinner, &leds, ms)),
        ["*...", ".*..", "...*", "*..."]
    );
    assert_eq!(
        [0, 100, 200].map(|ms| at(spinner.with_length(3), &leds, ms)),
        ["*.**", "**.*", "***."]
    );
    assert_eq!([0, 9].map(|length| at(spinner.with_length(length), &leds, 0)), ["....", "****"]);
    assert_eq!([at(Spinner::new(0), &leds, 123), at(spinner, &[], 123)], ["*...", ""]);
    // To and fro: an LED that is listed twice.
    assert_eq!(at(spinner, &[leds[0], leds[1], leds[2], leds[1]], 100), ".*.*");

    let mut rng = fastrand::Rng::with_seed(12);
    for _ in 0..1000 {
        let (elapsed_ms, step_ms) = (rng.u32(..), (rng.u32(..) >> rng.u8(..32)).max(1));
        let head = at(Spinner::new(step_ms), &leds[..3], elapsed_ms).find('*');
        assert_eq!(head, Some((elapsed_ms / step_ms % 3) as usize));
    }
}

#[test]
fn a_spinner_runs_clockwise_around_a_field() {
    let round = |field: Field, expected: &str| {
        for (step, place) in (0..).zip(expected.split(' ').cycle().take(25)) {
            let (position, name) = place.split_at(1);
            let mut wanted = FULL;
            field.clear(&mut wanted);
            field
                .set_digit(
                    &mut wanted,
                    position.parse().unwrap(),
                    Segments::from_name(name).unwrap(),
                )
                .unwrap();
            let mut frame = FULL;
            Spinner::new(10).outline(&mut frame, &field, 10 * step);
            assert_eq!(frame, wanted, "{place}");
        }
    };
    round(FOUR.slice(1..3), "0A 1A 1B 1C 1D 0D 0E 0F");
    round(FOUR.slice(1..3).upside_down(), "0A 1A 1B 1C 1D 0D 0E 0F");
    round(METER, "1A 2A 2B 2C 2D 1D 1E 1F");
    round(Field::row(Digit::sixteen_segment(G1), 1), "0A1 0A2 0B 0C 0D2 0D1 0E 0F");

    let mut frame = frame_of(&METER, "1");
    Spinner::new(10).outline(&mut frame, &METER.slice(0..1), 0);
    assert_eq!(frame, Frame::new());
}

#[test]
fn a_spinners_tail_wraps_round_to_the_end() {
    let leds = [G1, G2, G3, G4, G5, G6].map(|grid| Led::new(grid, Seg::S1));
    let mut frame = Frame::new();
    Spinner::new(100).with_length(2).leds(&mut frame, &leds, 0);
    assert_eq!(lit_leds(&frame), [leds[0], leds[5]]);
}
