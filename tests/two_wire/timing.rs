//! Slow modules, and each chip's top speed.

use std::collections::BTreeSet;

use embedded_hal::delay::DelayNs;
use tm16xx_driver::sim::{DelayKind, Framing, Line, Model, Rule, Sim};
use tm16xx_driver::transport::{SharedClock, TwoWire};
use tm16xx_driver::{Driver, Timing};

use crate::embassy_time::{EmbassyTime, TICK_NS};
use crate::support::{PARTS, Part, digits, modules, shortest_period_ns};

const EARLY: DelayKind = DelayKind::Early { tick_ns: 1000 };

#[track_caller]
fn assert_works(part: Part, sim: &Sim, timing: Timing) {
    let worked = part.exercise(sim, &mut part.on(sim, timing));
    assert_eq!((worked, sim.violations()), (true, vec![]), "{} at {timing:?}", part.name());
}

#[test]
fn each_setting_works_on_the_modules_that_it_promises() {
    for part in PARTS {
        for (timing, rise_ns, kind) in [
            (Timing::DEFAULT, 0, DelayKind::Exact),
            (Timing::DEFAULT, 140_000, EARLY),
            (Timing::DEFAULT, 140_000, DelayKind::Early { tick_ns: TICK_NS }),
            (Timing::DEFAULT, 140_000, DelayKind::RoundsDown { tick_ns: 1000 }),
            (Timing::SLOW, 350_000, EARLY),
            (Timing::DEFAULT.with_tick_ns(TICK_NS), 140_000, DelayKind::Early { tick_ns: TICK_NS }),
            (Timing::FAST.with_tick_ns(TICK_NS), 0, DelayKind::Early { tick_ns: TICK_NS }),
            (Timing::FAST.with_tick_ns(1000), 0, DelayKind::RoundsDown { tick_ns: 1000 }),
            (Timing::from_hz(999_999).unwrap(), 0, DelayKind::Exact),
        ] {
            for sim in modules(part.model, rise_ns, kind) {
                assert_works(part, &sim, timing);
                assert!(sim.now_ms() < 1000, "a delay hung");
            }
        }
        let rise_ns = if part.phase_ns == 125 { 50 } else { 100 };
        assert_works(part, &modules(part.model, rise_ns, DelayKind::Exact)[1], Timing::FAST);
    }
}

#[test]
fn the_default_and_slow_are_right_on_a_tick_that_they_are_not_told() {
    for part in PARTS {
        for (timing, rise_ns) in [(Timing::DEFAULT, 140_000), (Timing::SLOW, 350_000)] {
            for (seed, tick_ns) in (0..).zip([1000, 14_000, TICK_NS, 80_000, 160_000, 1_000_000]) {
                let [alone, shared] = modules(part.model, rise_ns, DelayKind::Exact);
                let delay = |sim| EmbassyTime::new(sim, tick_ns, seed);
                let bus = TwoWire::new(alone.clk(), alone.dio(), delay(&alone)).with_timing(timing);
                assert!(part.exercise(&alone, &mut Driver::new(part, bus)));
                let bus = SharedClock::new(shared.clk(), [shared.dio()], delay(&shared));
                let bus = bus.with_timing(timing);
                let [port] = bus.ports();
                assert!(part.exercise(&shared, &mut Driver::new(part, port)));
                assert_eq!([alone.violations(), shared.violations()], [[], []], "{tick_ns}");
            }
        }
    }
}

#[test]
fn a_clock_that_is_too_fast_for_the_module_is_an_error_and_not_a_blank_display() {
    for sim in modules(Model::TM1637, 120_000, DelayKind::Exact) {
        assert!(Part::of(Model::TM1637).on(&sim, Timing::FAST).refresh().is_err());
    }
}

#[test]
fn fast_is_each_chips_top_speed() {
    for part in PARTS {
        let sim = Sim::new(part.model);
        let mut display = part.on(&sim, Timing::FAST);
        display.refresh().unwrap();
        assert_eq!(shortest_period_ns(&sim), 2 * part.phase_ns, "{}", part.name());

        // One digit is two bytes. A start, a stop's two phases and the idle time take a phase each.
        let clocks = if part.has_ack() { 18 } else { 16 };
        let ack_pulses_ns = if part.model == Model::FD6551 { 2 * 500 } else { 0 };
        let start_ns = sim.now_ns();
        display.show(&digits(&[1])).unwrap();
        assert_eq!(sim.now_ns() - start_ns, (2 * clocks + 4) * part.phase_ns + ack_pulses_ns);

        if part.has_keys() {
            sim.clear_history();
            display.read_keys().unwrap();
            let allowed =
                if part.model.framing() == Framing::Tm1637 { 4001..4100 } else { 250..251 };
            assert!(allowed.contains(&shortest_period_ns(&sim)), "{}", part.name());
        }
    }
}

#[test]
fn the_default_holds_dio_after_clk_falls_and_samples_keys_late() {
    let sim = Sim::new(Model::TM1637);
    let waits = Recorder(sim.clone(), BTreeSet::new());
    let bus = TwoWire::new(sim.clk(), sim.dio(), waits).with_timing(Timing::DEFAULT);
    let mut display = Driver::new(Part::of(Model::TM1637), bus);
    display.read_keys().unwrap();
    // A lead-in, and the rest of: the two parts of a low phase, a phase, and a key bit's high phase.
    let (.., Recorder(_, waits)) = display.release().release();
    assert_eq!(Vec::from_iter(waits), [1000, 14_000, 144_000, 159_000, 319_000]);
}

/// A delay that notes what it is asked for.
struct Recorder(Sim, BTreeSet<u32>);

impl DelayNs for Recorder {
    fn delay_ns(&mut self, ns: u32) {
        self.1.insert(ns);
        self.0.delay().delay_ns(ns);
    }
}

#[test]
fn from_hz_is_never_faster_than_it_says() {
    let sim = Sim::new(Model::TM1650);
    Part::of(Model::TM1650).on(&sim, Timing::from_hz(100_000).unwrap()).refresh().unwrap();
    assert_eq!(shortest_period_ns(&sim), 10_000);
}

#[test]
fn a_push_pull_dio_is_reported_as_contention() {
    let sim = Sim::new(Model::TM1637);
    sim.set_push_pull(Line::Dio, true);
    Part::of(Model::TM1637).on(&sim, Timing::DEFAULT).refresh().unwrap();
    let violation = sim.violations()[0];
    assert_eq!(violation.rule, Rule::Contention);
    assert!(violation.to_string().contains("drives DIO high"));
}
