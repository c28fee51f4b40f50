//! The fryer, as its user meets it.

use std::collections::BTreeSet;

use tm16xx_driver::Brightness;
use tm16xx_driver::sim::{self, Model, Sim};

use crate::fryer::*;

/// A fryer that has just been switched on: its panel, and its main loop.
fn switch_on() -> (Sim, impl FnMut(u32)) {
    let sim = Sim::new(Model::TT1628);
    sim.set_history(false);
    let mut fryer = Fryer::new(sim.bus());
    let mut poll = move |now_ms| fryer.poll(now_ms).unwrap();
    sim.run(50, &mut poll);
    (sim, poll)
}

#[track_caller]
fn check(sim: &Sim, text: &str) {
    sim::assert_shows(&DIGITS, &sim.lit(), text);
    assert_eq!(sim.violations(), []);
}

/// All that the digits show in the next `ms`.
fn watch(sim: &Sim, ms: u32, mut poll: impl FnMut(u32)) -> Vec<String> {
    let mut seen = Vec::new();
    sim.run(ms, |now_ms| {
        poll(now_ms);
        seen.push(DIGITS.read(&sim.lit()).to_string());
    });
    seen.dedup();
    seen
}

#[test]
fn every_quick_tap_counts_and_the_digits_being_set_blink() {
    let (sim, mut poll) = switch_on();
    (0..5).for_each(|_| sim.tap(DOWN, &mut poll));
    assert_eq!(watch(&sim, 700, &mut poll), [" 5:00", "  :00", " 5:00"]);
    sim.tap(SET, &mut poll);
    assert_eq!(watch(&sim, 700, &mut poll), [" 180", " 18 ", " 180"]);
    assert!(sim.lit().get(CELSIUS_ICON));
}

#[test]
fn a_held_key_counts_ever_faster_without_blinking() {
    let (sim, mut poll) = switch_on();
    sim.tap(SET, &mut poll);
    sim.press(DOWN);
    let seconds = [(); 3].map(|()| watch(&sim, 1000, &mut poll));
    let steps = seconds.each_ref().map(|seen| seen.len() - 1);
    assert!(
        steps[0] <= 4 && steps[0] < steps[1] && steps[1] < steps[2] && steps[2] >= 20,
        "{steps:?}"
    );
    assert!(seconds.concat().iter().all(|text| !text.ends_with(' ')));
}

#[test]
fn it_counts_down_with_a_blinking_colon_and_a_turning_fan_to_the_end() {
    let (sim, mut poll) = switch_on();
    sim.hold(DOWN, 3000, &mut poll);
    sim.tap(START, &mut poll);
    sim.run(300, &mut poll);
    assert_eq!(watch(&sim, 1700, &mut poll), [" 1:00", " 100", " 0:59", " 059"]);

    let mut fans = BTreeSet::new();
    sim.run(500, |now_ms| {
        poll(now_ms);
        fans.insert(FAN.map(|led| sim.lit().get(led)));
    });
    assert!(fans.len() == 4 && sim.lit().get(HEAT_ICON));

    sim.run(58_000, &mut poll);
    check(&sim, "End");
    assert!(!sim.lit().get(HEAT_ICON));
}

#[test]
fn the_child_lock_takes_three_seconds_from_its_second_key() {
    let (sim, mut poll) = switch_on();
    sim.hold(CHILD_LOCK, 2900, &mut poll);
    assert!(!sim.lit().get(LOCK_ICON));
    sim.hold(CHILD_LOCK, 3100, &mut poll);
    sim.tap(UP, &mut poll);
    check(&sim, "10:00");
    assert!(sim.lit().get(LOCK_ICON));

    // A slow second finger, which lands after the first key has begun to repeat.
    sim.press(UP);
    sim.run(1000, &mut poll);
    sim.hold(CHILD_LOCK, 3100, &mut poll);
    sim.tap(UP, &mut poll);
    check(&sim, "11:00");
}

#[test]
fn it_dims_when_left_alone_and_the_key_that_wakes_it_does_nothing_else() {
    let (sim, mut poll) = switch_on();
    sim.run(19_000, &mut poll);
    assert_eq!(sim.brightness(), Some(Brightness::MAX));
    sim.run(1100, &mut poll);
    assert_eq!(sim.brightness(), Some(Brightness::MIN));

    sim.hold(UP, 1000, &mut poll);
    assert_eq!(sim.brightness(), Some(Brightness::MAX));
    check(&sim, "10:00");
    sim.tap(UP, &mut poll);
    check(&sim, "11:00");
}

#[test]
fn a_double_click_on_start_stops_it() {
    let (sim, mut poll) = switch_on();
    sim.tap(START, &mut poll);
    sim.run(5000, &mut poll);
    assert!(sim.lit().get(HEAT_ICON));
    (0..2).for_each(|_| sim.tap(START, &mut poll));
    check(&sim, "10:00");
    assert!(!sim.lit().get(HEAT_ICON));
}
