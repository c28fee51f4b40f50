//! Slow modules, each chip's top speed, and measuring the rise time.

use std::collections::BTreeSet;

use embedded_hal::delay::DelayNs;
use tm16xx_driver::sim::{DelayKind, Framing, Line, Model, PinFault, Rule, Sim};
use tm16xx_driver::transport::{TwoWire, TwoWireError};
use tm16xx_driver::{Driver, Timing};

use crate::support::{PARTS, Part, digits, modules, rising_edges};

const EARLY: DelayKind = DelayKind::Early { tick_ns: 1000 };
const TICK_NS: u32 = 30_518;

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
fn a_clock_that_is_too_fast_for_the_module_is_an_error_and_not_a_blank_display() {
    for sim in modules(Model::TM1637, 120_000, DelayKind::Exact) {
        assert!(Part::of(Model::TM1637).on(&sim, Timing::FAST).refresh().is_err());
    }
}

fn shortest_period_ns(sim: &Sim) -> u64 {
    let edges = rising_edges(sim);
    sim.clear_history();
    edges.windows(2).map(|pair| pair[1].0 - pair[0].0).min().unwrap()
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
    let mut display =
        Driver::new(Part::of(Model::TM1637), TwoWire::new(sim.clk(), sim.dio(), waits));
    display.read_keys().unwrap();
    // The two parts of a low phase, a phase, and the high phase of a key bit.
    let (.., Recorder(_, waits)) = display.release().release();
    assert_eq!(Vec::from_iter(waits), [15_000, 145_000, 160_000, 320_000]);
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
fn calibrating_finds_a_safe_timing_and_sends_nothing() {
    for part in [Model::TM1637, Model::TM1651, Model::TM1640, Model::TM1650].map(Part::of) {
        for rise_ns in [0, 1200, 12_000, 45_000, 120_000, 260_000, 900_000] {
            for (tick_ns, kind) in [
                (0, DelayKind::Exact),
                (0, EARLY),
                (TICK_NS, DelayKind::Early { tick_ns: TICK_NS }),
                (TICK_NS, DelayKind::Coarse { tick_ns: TICK_NS }),
            ] {
                for sim in modules(part.model, rise_ns, kind) {
                    let mut bus = sim.two_wire().with_timing(Timing::DEFAULT.with_tick_ns(tick_ns));
                    let timing = bus.calibrate().unwrap();
                    assert_eq!(sim.transfers(), []);
                    let worked = part.exercise(&sim, &mut Driver::new(part, bus));
                    assert_eq!((worked, sim.violations()), (true, vec![]), "{rise_ns} {timing:?}");
                }
            }
        }
    }
}

#[test]
fn calibrating_allows_three_rise_times_or_else_the_default() {
    for (rise_ns, least_phase_ns) in
        [(0, 4_000), (1200, 7_000), (12_000, 39_000), (100_000, 160_000), (400_000, 500_000)]
    {
        let [_, sim] = modules(Model::TM1637, rise_ns, DelayKind::Exact);
        let mut display = Part::of(Model::TM1637).on(&sim, Timing::DEFAULT);
        display.transport_mut().calibrate().unwrap();
        sim.clear_history();
        display.refresh().unwrap();
        let phase_ns = shortest_period_ns(&sim) / 2;
        assert!(
            (least_phase_ns..least_phase_ns * 8 / 7).contains(&phase_ns),
            "{rise_ns}: {phase_ns}"
        );
    }
}

/// A delay that an interrupt stretches now and then.
struct Interrupted(Sim, u32);

impl DelayNs for Interrupted {
    fn delay_ns(&mut self, ns: u32) {
        self.1 += 1;
        self.0.delay().delay_ns(if self.1 % 7 == 0 { ns + 200_000 } else { ns });
    }
}

#[test]
fn interrupts_do_not_make_a_slow_line_look_fast() {
    let [_, sim] = modules(Model::TM1637, 120_000, DelayKind::Exact);
    let timing = TwoWire::new(sim.clk(), sim.dio(), Interrupted(sim.clone(), 0)).calibrate();
    assert_works(Part::of(Model::TM1637), &sim, timing.unwrap());
}

#[test]
fn calibrating_allows_for_a_delay_that_was_two_ticks_long() {
    let sim = Sim::new(Model::TM1637);
    let mut display = Part::of(Model::TM1637).on(&sim, Timing::DEFAULT.with_tick_ns(1_000_000));
    display.transport_mut().calibrate().unwrap();
    sim.clear_history();
    display.refresh().unwrap();
    // Two phases of 1.25 × 2 ms, and a tick on each of the three waits in a period.
    assert_eq!(shortest_period_ns(&sim) / 100_000, 80);
}

#[test]
fn a_failed_calibration_keeps_the_timing() {
    let (part, sim) = (Part::of(Model::TM1637), Sim::new(Model::TM1637));
    let mut display = part.on(&sim, Timing::FAST);
    display.refresh().unwrap();
    sim.set_rise_time_ns(Line::Dio, 1_200_000);
    assert_eq!(display.transport_mut().calibrate(), Err(TwoWireError::DioLow));
    sim.set_rise_time_ns(Line::Dio, 0);
    sim.advance_ms(3);
    sim.fail_pin_call_after(1);
    assert_eq!(display.transport_mut().calibrate(), Err(TwoWireError::Clk(PinFault(Line::Clk))));

    sim.clear_history();
    assert!(part.exercise(&sim, &mut display));
    assert_eq!(shortest_period_ns(&sim), 2000);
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
