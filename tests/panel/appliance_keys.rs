//! Hold times, faster repeats, the idle time, waking, and clocks that misbehave.

use tm16xx_driver::Keys;
use tm16xx_driver::chip::{Tm1637, Tm1650};
use tm16xx_driver::keypad::Event::{self, *};
use tm16xx_driver::keypad::Keypad;

use crate::key_scripts::*;

const ABC: Keys = AB.union(C);
const HOLDS: &[(Keys, u32)] = &[(A, 400), (AB, 3000), (ABC, 2000), (C, 0)];

fn with_holds() -> Keypad {
    no_repeat().with_long_press_for(HOLDS)
}

fn timed_gestures(keypad: Keypad, script: &Script) -> Vec<(u32, Event)> {
    let mut events = timed(keypad, script);
    events.retain(|(_, event)| !matches!(event, Press(_) | Release(_)));
    events
}

#[test]
fn each_listed_key_or_chord_has_its_own_hold_time() {
    let run = |script: &Script| timed_gestures(with_holds(), script);
    assert_eq!(run(&[(A, 100..5000)]), [(525, LongPress(A))]);
    assert_eq!(run(&[(B, 100..5000)]), [(925, LongPress(B))]);
    assert_eq!(run(&[(C, 100..5000)]), [(5325, Click(C))]);
    assert_eq!(run(&[(A, 100..5000), (B, 200..5000)]), [(3225, LongPress(AB))]);
    assert_eq!(run(&[(AB, 100..2000)]), [(2325, Click(AB))]);
}

#[test]
fn a_listed_chord_works_even_if_its_last_key_is_late() {
    let run = |script: &Script| timed_gestures(with_holds(), script);
    let first = (525, LongPress(A));
    assert_eq!(run(&[(A, 100..9000), (B, 1000..9000)]), [first, (4025, LongPress(AB))]);
    assert_eq!(run(&[(A, 100..2000), (B, 1000..2000)]), [first]);
    assert_eq!(run(&[(A, 100..9000), (C, 1000..9000)]), [first]);
    assert_eq!(
        run(&[(A, 100..9000), (C, 1000..9000), (B, 3000..9000)]),
        [first, (5025, LongPress(ABC))]
    );
    // A finger that slips off and comes back, however much later, starts the time again.
    assert_eq!(run(&[(A, 100..9000), (B, 100..200), (B, 5000..9000)]), [(8025, LongPress(AB))]);

    let repeating = double_clicking().with_long_press_for(HOLDS);
    assert_eq!(
        gestures(repeating, &[(A, 100..4000), (B, 800..4000)]),
        [LongPress(A), Repeat(A), LongPress(AB)]
    );
}

#[test]
fn repeats_speed_up_to_the_fastest_and_start_slowly_again() {
    let gaps = |keypad: Keypad| {
        let events = timed_gestures(keypad, &[(A, 100..2400), (A, 3000..4300)]);
        let repeats = events.windows(2).filter(|pair| pair[1].1 == Repeat(A));
        repeats.map(|pair| pair[1].0 - pair[0].0).collect::<Vec<_>>()
    };
    let fastest = |ms| double_clicking().with_fastest_repeat_ms(ms);
    assert_eq!(
        gaps(fastest(100)),
        [200, 174, 152, 132, 115, 100, 100, 100, 100, 100, 100, 100, 200, 174]
    );
    for ms in [0, 200, 0xFFFF, 0x1_0001] {
        assert_eq!(gaps(fastest(ms)), [200; 9]);
    }
}

#[test]
fn only_the_chosen_keys_wait_for_a_double_click() {
    let new = || plain().with_double_click_keys(AB);
    let taps = |keys| [100, 300, 500, 700, 900].map(|start| (keys, start..start + 100));
    assert_eq!(
        timed_gestures(new(), &taps(C)),
        [225, 425, 625, 825, 1025].map(|ms| (ms, Click(C)))
    );
    assert_eq!(gestures(new(), &taps(A)), [DoubleClick(A), DoubleClick(A), Click(A)]);
    assert_eq!(gestures(new(), &taps(A | C)), [Click(A | C); 5]);
}

#[test]
fn the_idle_time_counts_from_when_a_key_was_last_down() {
    let idle_at = |script: &Script, ms| {
        let mut keypad = double_clicking().with_stuck_ms(5000);
        poll(&mut keypad, script, 0..=ms, 0_u32.wrapping_sub(150));
        keypad.idle_ms()
    };
    assert_eq!(
        [124, 125, 224, 225, 1199].map(|ms| idle_at(&[(A, 100..200)], ms)),
        [124, 0, 0, 26, 1000]
    );
    assert_eq!(idle_at(&[(A, 100..110)], 1000), 1000, "noise");
    assert_eq!(idle_at(&[(A, 0..9999)], 1000), 1000, "down since start-up");
    assert_eq!(idle_at(&[(A, 100..9999)], 6126), 1000, "stuck");

    // It goes on through failed reads, and stops at the longest time.
    let mut keypad = double_clicking();
    assert_eq!(keypad.cancel_at(7000).count() + poll(&mut keypad, &[], 7000..=7100, 0).len(), 0);
    assert_eq!(keypad.cancel_at(8000).count() + keypad.update(NONE, 9000).count(), 0);
    assert_eq!(keypad.idle_ms(), 2000);
    poll(&mut keypad, &[], (1..8).map(|step| step << 30), 0);
    assert_eq!(keypad.idle_ms(), u32::MAX);
}

#[test]
fn swallowed_keys_make_no_gesture() {
    let run = |script: &Script, swallow_ms| {
        let mut keypad = with_holds();
        let mut events = poll(&mut keypad, script, 0..=swallow_ms, 0);
        keypad.swallow();
        events.extend(poll(&mut keypad, script, swallow_ms + 1..6000, 0));
        events.into_iter().map(|(_, event)| event).collect::<Vec<_>>()
    };
    let (tap, click) = ([Press(A), Release(A)], [Press(A), Release(A), Click(A)]);
    // On its `Press`, or as soon as a scan has shown it.
    for (swallow_ms, tap) in [(100, &[][..]), (125, &tap)] {
        assert_eq!(run(&[(A, 100..200)], swallow_ms), tap);
        assert_eq!(run(&[(A, 100..5000)], swallow_ms), tap);
        assert_eq!(run(&[(A, 100..200), (A, 300..400)], swallow_ms), [tap, &click].concat());
        // The rest of the palm lands in the same scan or later, and lifts first or last.
        assert_eq!(run(&[(AB, 100..5000)], swallow_ms), tap);
        assert_eq!(run(&[(A, 100..300), (B, 150..250)], swallow_ms), tap);
        assert_eq!(run(&[(A, 100..200), (B, 190..900), (C, 800..3000)], swallow_ms), tap);
        // A chip that reports one key at a time goes straight from one to the next.
        assert_eq!(run(&[(A, 100..200), (B, 200..400), (A, 400..600)], swallow_ms), tap);
        assert_eq!(run(&[(A, 100..200), (B, 210..300)], swallow_ms).last(), Some(&Click(B)));
    }
    // With no key down it does nothing, and an earlier click is not lost.
    assert_eq!(run(&[(A, 100..200)], 99), click);
    assert_eq!(run(&[(A, 100..200), (A, 300..400)], 250).last(), Some(&DoubleClick(A)));
    assert_eq!(run(&[(A, 100..105), (A, 200..300)], 100), click);
    assert_eq!(run(&[(A, 100..200), (A, 300..400)], 325)[2..], [Press(A), Click(A), Release(A)]);
    assert_eq!(run(&[(C, 0..9000), (A, 100..200)], 50), click);
}

#[test]
fn a_failed_read_does_not_end_the_swallowing() {
    let script = [(A, 100..900), (B, 500..600), (B, 1000..1100)];
    let mut keypad = plain();
    poll(&mut keypad, &script, 0..200, 0);
    keypad.swallow();
    assert!(keypad.cancel_at(200).eq([Release(A)]));
    let events = poll(&mut keypad, &script, 201..2000, 0);
    assert_eq!(events, [(1025, Press(B)), (1125, Release(B)), (1125, Click(B))]);
}

#[test]
fn a_key_that_another_hid_at_power_up_does_nothing() {
    let script = [(A, 0..1000), (B, 1000..1300), (B, 1500..1600)];
    for keypad in [Keypad::for_chip(&Tm1637), Keypad::for_chip(&Tm1650)] {
        assert_eq!(
            timed(keypad, &script),
            [(1525, Press(B)), (1625, Release(B)), (1625, Click(B))]
        );
    }
}

#[test]
fn a_jammed_key_on_a_two_wire_chip_lets_the_panel_dim_even_after_a_failed_read() {
    let (mut keypad, script) = (Keypad::for_chip(&Tm1637), [(A, 0..50_000), (B, 50_000..50_100)]);
    poll(&mut keypad, &script, 0..=20_000, 0);
    assert_eq!(keypad.idle_ms(), 20_000);
    poll(&mut keypad, &script, 20_001..40_000, 0);
    assert_eq!(keypad.cancel_at(40_000).count(), 0);
    poll(&mut keypad, &script, 40_001..=45_000, 0);
    assert_eq!(keypad.idle_ms(), 45_000);
    assert_eq!(poll(&mut keypad, &script, 45_001..51_000, 0).last(), Some(&(50_125, Click(B))));
}

#[test]
fn a_hold_as_long_as_the_time_to_stuck_still_fires() {
    let keypad = no_repeat().with_long_press_for(&[(A, 30_000)]);
    let events = timed(keypad, &[(A, 100..70_000)]);
    assert_eq!(events[1..3], [(30_125, LongPress(A)), (60_125, Stuck(A))]);
}

#[test]
fn a_key_that_starts_to_come_up_is_still_swallowed() {
    let script = [(A, 100..200), (B, 190..300)];
    let mut keypad = double_clicking();
    poll(&mut keypad, &script, 0..210, 0);
    keypad.swallow();
    let events = poll(&mut keypad, &script, 210..2000, 0).into_iter().map(|(_, event)| event);
    assert_eq!(events.collect::<Vec<_>>(), [Release(A)]);
}

#[test]
fn only_a_key_that_is_down_gets_stuck_however_long_the_stall() {
    assert_eq!(poll(&mut double_clicking(), &[(A, 10..11)], [0, 10, 40_000].into_iter(), 0), []);

    let mut keypad = double_clicking().with_long_press_ms(0).with_stuck_ms(u32::MAX - 1);
    poll(&mut keypad, &[(A, 10..100)], 0..50, 0);
    let stalls = (1..=3).map(|count: u32| count.wrapping_mul(2_000_000_000));
    assert_eq!(stalls.flat_map(|now| keypad.update(A, now)).collect::<Vec<_>>(), [Stuck(A)]);
}

#[test]
fn a_stall_over_a_release_makes_no_double_click() {
    let run = |stall_from, resume, second: u32| {
        let script = [(A, 100..200), (A, second..second + 100)];
        let events =
            poll(&mut double_clicking(), &script, (0..stall_from).chain(resume..resume + 1000), 0);
        events.into_iter().filter(|(_, event)| *event == DoubleClick(A)).count()
    };
    assert_eq!([run(150, 5000, 5100), run(210, 5000, 5100)], [0, 0]);
    // Last seen down at 199, the key may be seen down again for the window and 100 ms.
    assert_eq!([run(200, 400, 598), run(200, 400, 599)], [1, 0]);
}

#[test]
fn a_tap_after_the_clock_steps_back_is_not_lost() {
    for back_ms in [1, 20, 21, 60, 200, 900, 999, 1000, 50_000] {
        let mut keypad = plain();
        poll(&mut keypad, &[], 0..10, back_ms);
        let events = poll(&mut keypad, &[(A, 10..70)], 9..2000, 0);
        assert_eq!(events.last().map(|last| last.1), Some(Click(A)), "{back_ms}");
    }
}

#[test]
fn time_that_the_clock_goes_over_twice_in_a_glitch_does_not_count() {
    let passed_ms = |readings: &[u32]| {
        let mut keypad = double_clicking();
        poll(&mut keypad, &[], readings.iter().copied(), 0);
        keypad.idle_ms()
    };
    assert_eq!(passed_ms(&[5000, 4001, 5010, 4110, 5020]), 20);
    assert_eq!(passed_ms(&[5000, 4500, 4001, 5000]), 0);
    assert_eq!(passed_ms(&[5000, 4500, 4000, 5000]), 1000, "set anew");
    assert_eq!(passed_ms(&[5000, 4980, 4985, 4990, 5003]), 3, "waited for");
    assert_eq!(passed_ms(&[5000, 4979, 4985, 4990, 5003]), 6 + 3, "followed at first");
}

#[test]
fn a_waiting_click_keeps_its_place_among_the_events_of_one_scan() {
    let at = |ms, stuck_ms, script: &Script| {
        let events = timed(double_clicking().with_stuck_ms(stuck_ms), script);
        events.into_iter().filter(|event| event.0 == ms).map(|event| event.1).collect::<Vec<_>>()
    };
    assert_eq!(at(1425, 200, &[(C, 100..1400), (A, 1000..1100)]), [Click(A), Release(C)]);
    assert_eq!(
        at(425, 0, &[(AB, 100..200), (A, 300..400), (C, 400..500)]),
        [Release(A), Click(AB), Click(A), Press(C)]
    );
    assert_eq!(
        at(525, 200, &[(AB, 100..200), (A, 300..999), (B, 500..999)]),
        [Press(B), Click(AB), Stuck(A)]
    );
    assert_eq!(
        at(1125, 1125, &[(C, 0..2000), (A, 100..200), (A, 300..2000)]),
        [Stuck(C), Click(A), LongPress(A)]
    );
}

#[test]
fn every_key_has_timers_of_its_own() {
    let script: Vec<_> =
        (100..).zip(Keys::all()).map(|(start, key)| (key, start..start + 500)).collect();
    let mut expected = Vec::new();
    for (event, delay_ms) in [(Press as fn(Keys) -> Event, 25), (Stuck, 125), (Release, 525)] {
        expected.extend(script.iter().map(|(key, when)| (when.start + delay_ms, event(*key))));
    }
    assert_eq!(timed(double_clicking().with_stuck_ms(100), &script), expected);

    let mut keypad = double_clicking().with_debounce_ms(0);
    assert_eq!(keypad.update(NONE, 0).count(), 0);
    let all_at_once = keypad.update(Keys::all(), 1);
    assert!(format!("{all_at_once:?}").starts_with("[Press(Keys(K0_KS1)), Press("));
    assert!(all_at_once.eq(Keys::all().iter().map(Press)));
}

#[test]
fn keys_have_an_order() {
    assert!([NONE, A, B, AB, C].is_sorted());
}
