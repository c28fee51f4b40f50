//! Key events.

use tm16xx_driver::Keys;
use tm16xx_driver::keypad::Event::*;

use crate::key_scripts::*;

#[test]
fn the_default_times() {
    let new = plain;
    assert_eq!(
        timed(new(), &[(A, 100..200)]),
        [(125, Press(A)), (225, Release(A)), (225, Click(A))]
    );
    assert_eq!(
        timed(new(), &[(A, 100..1400)]),
        [
            (125, Press(A)),
            (925, LongPress(A)),
            (1125, Repeat(A)),
            (1325, Repeat(A)),
            (1425, Release(A))
        ]
    );
    assert_eq!(
        timed(no_repeat(), &[(A, 100..40_000)])[2..],
        [(30_125, Stuck(A)), (40_025, Release(A))]
    );
    assert_eq!(
        [events(new(), &[(A, 100..125)]).len(), events(new(), &[(A, 100..126)]).len()],
        [0, 3]
    );
    assert_eq!(
        [gestures(new(), &[(A, 100..900)]), gestures(new(), &[(A, 100..901)])],
        [[Click(A)], [LongPress(A)]]
    );
}

#[test]
fn the_times_can_be_set_or_turned_off() {
    let keypad = double_clicking()
        .with_debounce_ms(0)
        .with_long_press_ms(50)
        .with_repeat_ms(30)
        .with_stuck_ms(100);
    assert_eq!(
        timed(keypad, &[(A, 10..200)]),
        [(10, Press(A)), (60, LongPress(A)), (90, Repeat(A)), (110, Stuck(A)), (200, Release(A))]
    );
    assert_eq!(
        gestures(double_clicking().with_long_press_ms(0).with_stuck_ms(0), &[(A, 10..70_000)]),
        [Click(A)]
    );
    assert_eq!(
        timed(plain(), &[(A, 100..200), (A, 250..300)]),
        [
            (125, Press(A)),
            (225, Release(A)),
            (225, Click(A)),
            (275, Press(A)),
            (325, Release(A)),
            (325, Click(A))
        ]
    );
}

#[test]
fn one_bad_scan_gives_no_event_and_ends_no_hold() {
    // The slowest chip repeats a sample for 11.4 ms.
    for (period, start) in
        [1, 7, 20, 100].into_iter().flat_map(|period| (210..310).map(move |start| (period, start)))
    {
        let run = |script: &Script| poll(&mut no_repeat(), script, (0..2000).step_by(period), 0);
        assert_eq!(run(&[(Keys::all(), start..start + 12)]), []);
        assert_eq!(run(&[(A, 10..start), (A, start + 12..1500)]), run(&[(A, 10..1500)]));
    }
}

#[test]
fn a_chattering_key_holds_up_no_other() {
    let mut script: Vec<_> = (1..100).map(|n| (C, 10 * n..10 * n + 5)).collect();
    script.push((A, 100..200));
    assert_eq!(events(double_clicking(), &script), [Press(A), Release(A), Click(A)]);
}

#[test]
fn keys_that_are_down_together_are_one_gesture() {
    assert_eq!(
        timed(no_repeat(), &[(A, 100..2100), (B, 140..2150)]),
        [
            (125, Press(A)),
            (165, Press(B)),
            (965, LongPress(AB)),
            (2125, Release(A)),
            (2175, Release(B))
        ]
    );
    assert_eq!(
        events(double_clicking(), &[(AB, 100..200)]),
        [Press(A), Press(B), Release(A), Release(B), Click(AB)]
    );
    assert_eq!(gestures(double_clicking(), &[(A, 100..200), (B, 200..300)]), [Click(A), Click(B)]);
}

#[test]
fn a_chord_that_changes_stops_repeating_and_one_that_breaks_early_gives_nothing() {
    assert_eq!(
        gestures(double_clicking(), &[(A, 100..1200), (B, 100..3000)]),
        [LongPress(AB), Repeat(AB)]
    );
    assert_eq!(gestures(double_clicking(), &[(A, 100..3000), (B, 1000..3000)]), [LongPress(A)]);
    assert_eq!(gestures(double_clicking(), &[(A, 100..3000), (B, 200..300)]), []);
    // A key that comes back has to be held for the whole time again.
    assert_eq!(
        timed(no_repeat(), &[(A, 100..3000), (B, 100..300), (B, 800..3000)])[4],
        (1625, LongPress(AB))
    );
}

#[test]
fn a_double_click_gives_no_click() {
    let new = no_repeat;
    assert_eq!(gestures(new(), &[(A, 100..200), (A, 499..1000)]), [DoubleClick(A)]);
    assert_eq!(gestures(new(), &[(A, 100..200), (A, 500..600)]), [Click(A), Click(A)]);
    assert_eq!(
        gestures(new(), &[(A, 100..200), (A, 300..400), (A, 500..600)]),
        [DoubleClick(A), Click(A)]
    );
    assert_eq!(gestures(new(), &[(AB, 100..200), (A, 300..400), (B, 330..400)]), [DoubleClick(AB)]);
}

#[test]
fn a_click_that_becomes_no_double_click_is_not_lost() {
    let new = no_repeat;
    assert_eq!(events(new(), &[(A, 100..200), (B, 300..400)])[2..4], [Click(A), Press(B)]);
    assert_eq!(gestures(new(), &[(A, 100..200), (A, 300..1500)]), [Click(A), LongPress(A)]);
    assert_eq!(
        gestures(new(), &[(AB, 100..200), (A, 300..400), (C, 400..500)]),
        [Click(AB), Click(A), Click(C)]
    );
}

#[test]
fn a_failed_read_releases_the_keys_makes_no_gesture_and_starts_anew() {
    let mut keypad = double_clicking();
    poll(&mut keypad, &[(AB, 50..999)], 0..200, 0);
    assert_eq!(keypad.held(), AB);
    assert_eq!(keypad.update(Err(()), 200).collect::<Vec<_>>(), [Release(A), Release(B)]);
    assert_eq!((keypad.cancel_at(200).count(), keypad.held()), (0, NONE));
    assert_eq!(
        poll(&mut keypad, &[(AB, 0..2000), (C, 2900..2950)], 200..3000, 0),
        [(2925, Press(C)), (2975, Release(C))]
    );
    assert_eq!(keypad.cancel_at(3000).count(), 0);
    assert_eq!(poll(&mut keypad, &[], 3000..4000, 0), []);
}

#[test]
fn a_key_that_is_down_at_start_up_does_nothing_until_released() {
    let script = [(A, 0..500), (A, 510..20_000), (C, 1000..1100), (A, 21_000..21_100)];
    assert_eq!(
        events(double_clicking(), &script),
        [Press(C), Release(C), Click(C), Press(A), Release(A), Click(A)]
    );
}

#[test]
fn a_stuck_key_is_reported_once_and_blocks_no_other() {
    for keypad in [no_repeat(), no_repeat().without_diodes()] {
        let script = [(AB, 100..100_000), (C, 50_000..50_100), (A, 101_000..101_100)];
        assert_eq!(
            gestures(keypad, &script),
            [LongPress(AB), Stuck(A), Stuck(B), Click(C), Click(A)]
        );
    }
    assert_eq!(gestures(double_clicking().with_stuck_ms(100), &[(A, 100..400)]), [Stuck(A)]);
    // A key that is already on its way up is not stuck.
    assert_eq!(gestures(double_clicking().with_stuck_ms(100), &[(A, 100..220)]), [Click(A)]);
}

#[test]
fn a_key_jammed_from_start_up_is_reported_once_across_failed_reads() {
    let mut keypad = plain();
    let script = [(A, 0..40_000), (C, 29_950..30_050), (A, 40_008..99_999)];
    let events: Vec<_> =
        poll(&mut keypad, &script, 0..40_000, 0).into_iter().map(|(_, event)| event).collect();
    assert_eq!(events, [Press(C), Stuck(A), Release(C), Click(C)]);
    // The chip comes back, and reads no keys until its first scan.
    assert_eq!(keypad.cancel_at(40_000).count(), 0);
    assert_eq!(poll(&mut keypad, &script, 40_000..99_999, 0), []);
}

#[test]
fn keys_that_are_not_fitted_are_ignored() {
    assert_eq!(
        events(double_clicking().with_fitted(A), &[(Keys::all(), 100..200)]),
        [Press(A), Release(A), Click(A)]
    );
    let unnamed = Keys::from_bits_retain(1 << 50);
    assert_eq!(events(double_clicking().with_fitted(unnamed), &[(unnamed, 100..200)]), []);
}

#[test]
fn without_diodes_only_chords_on_one_ks_line_count() {
    let new = || no_repeat().without_diodes();
    assert_eq!(gestures(new(), &[(AB, 100..2000)]), [LongPress(AB)]);
    assert_eq!(gestures(new(), &[(Keys::K0_KS1 | Keys::K3_KS1, 100..200)]).len(), 1);
    assert_eq!(events(new(), &[(Keys::K3_KS1 | Keys::K0_KS2, 100..2000)]), []);
    assert_eq!(events(new(), &[(A, 100..2000), (C, 130..3000)]), [Press(A), Release(A)]);
    assert_eq!(gestures(new(), &[(A, 100..200), (C, 120..130)]), [Click(A)]);
}

#[test]
fn without_diodes_keys_that_are_down_for_good_make_no_ghost_key() {
    let corners = Keys::K1_KS1 | Keys::K2_KS1;
    let run =
        |pressed| events(no_repeat().without_diodes(), &[(corners, 0..2000), (pressed, 100..200)]);
    // A alone is pressed, and B shows with it.
    assert_eq!(run(AB), []);
    assert_eq!(run(Keys::K0_KS2 | Keys::K3_KS2).last(), Some(&Click(Keys::K0_KS2 | Keys::K3_KS2)));
    let elsewhere = [(corners | AB, 0..2000), (C, 100..200)];
    assert_eq!(gestures(no_repeat().without_diodes(), &elsewhere), [Click(C)]);
}

#[test]
fn a_longer_start_up_ignores_a_key_that_the_first_scans_miss() {
    let mut keypad = double_clicking().with_start_up_ms(25);
    for offset in [0, 1000] {
        let events = poll(&mut keypad, &[(A, 25..999), (C, 26..999)], 0..100, offset);
        assert_eq!(events, [(51, Press(C))]);
        poll(&mut keypad, &[], 100..200, offset);
        assert_eq!(keypad.cancel_at(offset + 200).count(), 0);
    }
}

#[test]
fn a_clock_that_steps_back_makes_no_long_press() {
    let jittery = (0..110).chain((110..300).flat_map(|now| [now, now - 1].repeat(10)));
    let events: Vec<_> = poll(&mut double_clicking(), &[(A, 100..999)], jittery, 0);
    assert_eq!(events, [(125, Press(A))]);

    // A clock that is set back for good is followed from there.
    for back_ms in [1000, 1_000_000, 1 << 31] {
        let mut keypad = no_repeat();
        poll(&mut keypad, &[(A, 100..999)], 0..=125, back_ms);
        assert_eq!(poll(&mut keypad, &[(A, 0..2000)], 125..1000, 0), [(925, LongPress(A))]);
    }
}

#[test]
fn a_stall_in_polling_makes_no_long_press_and_no_burst_of_repeats() {
    let run =
        |script: &Script| poll(&mut double_clicking(), script, (0..150).chain(100_000..100_150), 0);
    assert_eq!(run(&[(A, 100..200)]), [(125, Press(A)), (100_025, Release(A))]);
    let mut keypad = double_clicking();
    assert_eq!(
        poll(&mut keypad, &[(A, 100..9999)], (0..150).chain(5000..5150), 0)[1..],
        [(5000, LongPress(A))]
    );
    let times = (0..150).chain(3000..3400);
    assert_eq!(poll(&mut double_clicking(), &[(A, 100..200)], times, 0)[2..], [(3325, Click(A))]);
}

#[test]
fn random_use_pairs_presses_with_releases_and_is_the_same_across_the_wrap() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..300 {
        let mut press = || {
            let (start, longest) = (rng.u32(..5000), rng.choice([40, 400, 3000]).unwrap());
            (rng.choice([A, B, C]).unwrap(), start..start + rng.u32(..longest))
        };
        let script: Vec<_> = (0..12).map(|_| press()).collect();
        let (period, wrap_at) = (rng.usize(1..=20), rng.u32(..8000));
        let keypad = double_clicking().with_stuck_ms(2000);
        let keypad = if rng.bool() { keypad } else { keypad.without_diodes() };
        let keypad = if rng.bool() { keypad } else { keypad.with_chords(&[AB]) };
        let run = |offset| poll(&mut keypad.clone(), &script, (0..9000).step_by(period), offset);

        let events = run(0);
        assert_eq!(run(wrap_at.wrapping_neg()), events);
        let mut held = NONE;
        for (_, event) in events {
            match event {
                Press(key) | Release(key) => {
                    assert_eq!(
                        (key.iter().count(), held.contains(key)),
                        (1, event == Release(key))
                    );
                    held.toggle(key);
                }
                LongPress(keys) | Repeat(keys) => assert!(held.contains(keys)),
                _ => {}
            }
        }
        assert_eq!(held, NONE);
    }
}
