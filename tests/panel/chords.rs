//! Which keys are a chord: rolling, listed chords, and chords that cannot be read.

use tm16xx_driver::Keys;
use tm16xx_driver::chip::{Tm1637, Tm1638, Tm1650};
use tm16xx_driver::keypad::Event::{self, *};
use tm16xx_driver::keypad::Keypad;

use crate::key_scripts::*;

const D: Keys = Keys::K2_KS10;
const AC: Keys = A.union(C);

#[test]
fn quick_taps_are_clicks_unless_double_clicks_are_asked_for() {
    let taps = [100, 250, 400, 550].map(|start| (A, start..start + 80));
    assert_eq!(gestures(plain(), &taps), [Click(A); 4]);
    for keypad in [plain().with_double_click_ms(200), plain().with_double_click_keys(A)] {
        assert_eq!(gestures(keypad, &taps), [DoubleClick(A); 2]);
    }
    let only_b = plain().with_double_click_keys(B).with_double_click_ms(200);
    assert_eq!(gestures(only_b, &taps), [Click(A); 4]);
}

#[test]
fn rolling_from_key_to_key_loses_no_tap() {
    let keypads = [
        plain(),
        double_clicking(),
        plain().without_diodes(),
        plain().with_chords(&[AB, AC]),
        plain().with_chords(&[]).without_diodes(),
    ];
    let order = [A, B, C, D, B, A];
    for keypad in keypads {
        for (tap_ms, period) in [(85, 1), (100, 10), (200, 10), (400, 20)] {
            let starts = (100..).step_by(tap_ms as usize - 40);
            let script: Vec<_> = order.into_iter().zip(starts.map(|at| at..at + tap_ms)).collect();
            let events = poll(&mut keypad.clone(), &script, (0..4000).step_by(period), 0);
            for kind in [Press as fn(Keys) -> Event, Release, Click] {
                let of_kind =
                    events.iter().map(|it| it.1).filter(|it| order.map(kind).contains(it));
                assert!(of_kind.eq(order.map(kind)), "{tap_ms} ms: {events:?}");
            }
            assert_eq!(events.len(), 3 * order.len());
        }
    }
}

#[test]
fn a_key_that_is_rolled_to_is_timed_from_its_own_press() {
    let script = [(A, 100..1000), (B, 960..1900)];
    let events = timed(plain(), &script);
    assert!(events.contains(&(925, LongPress(A))) && events.contains(&(1785, LongPress(B))));
    assert_eq!(gestures(plain(), &script).len(), 2);
}

#[test]
fn keys_that_go_down_together_or_are_held_together_are_a_chord() {
    for script in [
        [(A, 100..170), (B, 110..190)],
        [(A, 100..200), (B, 130..230)],
        [(A, 100..600), (B, 500..700)],
        [(A, 100..600), (B, 540..580)],
    ] {
        assert_eq!(gestures(plain(), &script), [Click(AB)], "{script:?}");
        assert_eq!(gestures(plain().with_chords(&[AB]), &script), [Click(AB)], "{script:?}");
    }
}

#[test]
fn keys_in_no_listed_chord_do_what_each_would_do_alone() {
    let mut rng = fastrand::Rng::with_seed(30);
    let keypad = || double_clicking().with_stuck_ms(2500).with_chords(&[const { B.union(D) }]);
    for _ in 0..100 {
        let keys = [A, B, C, Keys::K0_KS1];
        // No two go down in one scan, where the second's `Press` would come a scan later.
        let mut press = |index: usize| {
            let start = 4 * rng.u32(1..1000) + index as u32;
            let longest = rng.choice([40, 400, 3000]).unwrap();
            (keys[index], start..start + rng.u32(..longest))
        };
        let script: Vec<_> = (0..16).map(|count| press(count % 4)).collect();
        let together = poll(&mut keypad(), &script, 0..8000, 0);
        let alone =
            keys.map(|key| poll(&mut keypad().with_fitted(key | B | D), &script, 0..8000, 0));
        assert!(together.iter().all(|event| alone.iter().any(|it| it.contains(event))));
        assert!(alone.iter().flatten().all(|event| together.contains(event)));
    }
}

#[test]
fn a_listed_chord_works_beside_a_key_that_is_held() {
    let hob = || plain().with_repeat_ms(500).with_chords(&[AB]);
    assert_eq!(
        gestures(hob(), &[(C, 100..1700), (AB, 300..400), (A, 1000..1100)]),
        [Click(AB), LongPress(C), Click(A), Repeat(C)]
    );
    assert_eq!(gestures(hob(), &[(A, 100..2000), (B, 1000..2000)]), [LongPress(A), LongPress(AB)]);

    // Part of a chord is no chord, and the whole of it takes over from its keys.
    let three = || plain().with_chords(&[const { AB.union(C) }]);
    assert_eq!(gestures(three(), &[(AB, 100..200)]), [Click(A), Click(B)]);
    assert_eq!(gestures(three(), &[(AB, 100..500), (C, 300..500)]), [Click(AB | C)]);

    let with_hold = plain().with_chords(&[]).with_long_press_for(&[(AB, 3000)]);
    assert_eq!(gestures(with_hold, &[(AB, 100..3200)]), [LongPress(AB)]);
}

#[test]
fn a_chord_that_can_never_be_read_is_all_that_its_keypad_reports() {
    for mut keypad in [
        plain().without_diodes().with_long_press_for(&[(A, 400), (AC, 3000)]),
        plain().with_long_press_for(&[(AC, 3000)]).without_diodes(),
        plain().without_diodes().with_chords(&[AB, AC]),
        plain().with_chords(&[AC]).with_fitted(AB),
        // A TM1638 has no KS10.
        Keypad::for_chip(&Tm1638).with_chords(&[AC]),
        Keypad::for_chip(&Tm1637).with_chords(&[AC]),
        Keypad::for_chip(&Tm1650).with_chords(&[AC]),
    ] {
        let events = poll(&mut keypad, &[(A, 300..400)], 0..500, 0);
        assert!(events.into_iter().eq((0..500).map(|ms| (ms, ImpossibleChord(AC)))));
    }

    const KI1_AND_KI2: Keys = Keys::K2_KS1.union(Keys::K2_KS2);
    const ON_A_TM1650: Keypad = Keypad::for_chip(&Tm1650).with_chords(&[KI1_AND_KI2]);
    assert_eq!(gestures(ON_A_TM1650, &[(KI1_AND_KI2, 300..400)]), [Click(KI1_AND_KI2)]);
}
