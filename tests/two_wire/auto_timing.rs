//! The timing that `TwoWire::new` finds by itself.

use std::cell::Cell;

use embedded_hal::delay::DelayNs;
use tm16xx_driver::sim::{DelayKind, Line, Model, Sim};
use tm16xx_driver::transport::{ReadTransport, TwoWire};
use tm16xx_driver::{Driver, Error, Timing};

use crate::embassy_time::{EmbassyTime, TICK_NS};
use crate::support::{Bus, Part, digits, modules, shortest_period_ns};

const MODELS: [Model; 4] = [Model::TM1637, Model::TM1651, Model::TM1640, Model::TM1650];
const RISES_NS: [u32; 9] = [0, 950, 1200, 1900, 5000, 12_000, 45_000, 120_000, 140_000];
const MICROSECOND_TICKS: [DelayKind; 4] = [
    DelayKind::Exact,
    DelayKind::Early { tick_ns: 1000 },
    DelayKind::Coarse { tick_ns: 1000 },
    DelayKind::RoundsDown { tick_ns: 1000 },
];
/// Eighteen clocks, a start and a stop are forty phases of 160 µs.
const SLOW_DIGIT_NS: u64 = 6_400_000;
const QUICK_DIGIT_NS: u64 = 450_000;

/// Each kind of delay, with the tick that the transport is told.
fn delays() -> impl Iterator<Item = (DelayKind, u32)> {
    let microseconds = MICROSECOND_TICKS.into_iter().flat_map(|kind| [(kind, 0), (kind, 1000)]);
    microseconds.chain([
        (DelayKind::Early { tick_ns: TICK_NS }, 0),
        (DelayKind::Early { tick_ns: TICK_NS }, TICK_NS),
        (DelayKind::Coarse { tick_ns: TICK_NS }, 0),
        (DelayKind::RoundsDown { tick_ns: TICK_NS }, TICK_NS),
    ])
}

fn auto(sim: &Sim, tick_ns: u32) -> Bus {
    sim.two_wire().with_timing(Timing::FAST.with_tick_ns(tick_ns)).with_auto_timing()
}

fn tm1637(sim: &Sim) -> Driver<Part, Bus> {
    Driver::new(Part::of(Model::TM1637), sim.two_wire())
}

#[track_caller]
fn assert_works(model: Model, sim: &Sim, bus: impl ReadTransport, case: impl std::fmt::Debug) {
    let part = Part::of(model);
    let worked = part.exercise(sim, &mut Driver::new(part, bus));
    assert_eq!((worked, sim.violations()), (true, vec![]), "{}: {case:?}", model.name());
}

fn duration_ns<T>(sim: &Sim, call: impl FnOnce() -> T) -> u64 {
    let start_ns = sim.now_ns();
    call();
    sim.now_ns() - start_ns
}

/// How long a change of one digit takes on a display that is up to date.
fn one_digit_ns(sim: &Sim, display: &mut Driver<Part, impl ReadTransport>) -> u64 {
    display.show(&digits(&[0x01])).unwrap();
    duration_ns(sim, || display.show(&digits(&[0x7F])).unwrap())
}

#[test]
fn it_works_on_any_module_and_any_delay() {
    for (model, rise_ns) in MODELS.into_iter().flat_map(|model| RISES_NS.map(|ns| (model, ns))) {
        for (kind, tick_ns) in delays() {
            for sim in modules(model, rise_ns, kind) {
                assert_works(model, &sim, auto(&sim, tick_ns), (rise_ns, kind, tick_ns));
                assert!(sim.now_ms() < 1000, "a delay hung: {kind:?}");
            }
        }
    }
}

#[test]
fn it_works_on_a_tick_of_any_length_with_interrupts() {
    for (model, rise_ns) in MODELS.into_iter().flat_map(|model| RISES_NS.map(|ns| (model, ns))) {
        for (seed, tick_ns) in
            (0..).zip([125, 1000, 2500, 4000, 10_000, TICK_NS, 70_000, 1_000_000])
        {
            for sim in modules(model, rise_ns, DelayKind::Exact) {
                let bus = TwoWire::new(sim.clk(), sim.dio(), EmbassyTime::new(&sim, tick_ns, seed));
                assert_works(model, &sim, bus, (rise_ns, tick_ns));
            }
        }
    }
}

#[test]
fn a_delay_that_wakes_late_hides_no_rise_up_to_120_us() {
    for late_ns in [0, 2000, 10_000, 50_000, 92_000] {
        for rise_ns in (0..=120_000).step_by(1000) {
            for sim in modules(Model::TM1637, rise_ns, DelayKind::Late { late_ns }) {
                assert_works(Model::TM1637, &sim, sim.two_wire(), (rise_ns, late_ns));
            }
        }
    }
}

#[test]
fn it_suits_a_processor_of_any_threshold() {
    for (threshold, late_ns) in [(0.35, 0), (0.35, 10_000), (0.7, 0), (0.7, 50_000)] {
        for rise_ns in (0..=120_000).step_by(3000) {
            let [sim, _] = modules(Model::TM1637, rise_ns, DelayKind::Late { late_ns });
            sim.set_host_threshold(threshold);
            assert_works(Model::TM1637, &sim, sim.two_wire(), (rise_ns, threshold, late_ns));
        }
    }
}

/// A delay that is late by whatever its closure says.
struct Late<F>(Sim, F);

impl<F: FnMut() -> u32> DelayNs for Late<F> {
    fn delay_ns(&mut self, ns: u32) {
        self.0.delay().delay_ns(ns + self.1());
    }
}

#[test]
fn an_executor_that_is_busy_only_during_the_measurement_garbles_nothing() {
    let part = Part::of(Model::TM1637);
    for rise_ns in [12_000, 45_000, 120_000] {
        let [_, sim] = modules(part.model, rise_ns, DelayKind::Exact);
        let late_ns = Cell::new(200_000);
        let delay = Late(sim.clone(), || late_ns.get());
        let mut display = Driver::new(part, TwoWire::new(sim.clk(), sim.dio(), delay));
        display.refresh().unwrap();
        late_ns.set(0);
        for _ in 0..4 {
            assert_eq!((part.exercise(&sim, &mut display), sim.violations()), (true, vec![]));
        }
    }
}

#[test]
fn interrupts_do_not_make_a_slow_line_look_fast() {
    for sim in modules(Model::TM1637, 120_000, DelayKind::Exact) {
        let mut lateness = [0, 0, 0, 0, 0, 0, 200_000].into_iter().cycle();
        let delay = Late(sim.clone(), || lateness.next().unwrap());
        assert_works(Model::TM1637, &sim, TwoWire::new(sim.clk(), sim.dio(), delay), ());
    }
}

#[test]
fn under_lateness_that_varies_the_timing_settles_on_a_speed_that_works() {
    let part = Part::of(Model::TM1637);
    let rises_ns = [1200, 12_000, 45_000, 120_000];
    for (seed, most_late_ns) in (0..40).zip([5000, 20_000, 200_000].into_iter().cycle()) {
        let (sim, mut rng) = (Sim::new(part.model), fastrand::Rng::with_seed(seed));
        for line in [Line::Clk, Line::Dio] {
            sim.set_rise_time_ns(line, rng.choice(rises_ns).unwrap());
        }
        let delay = Late(sim.clone(), || rng.u32(..most_late_ns));
        let mut display = Driver::new(part, TwoWire::new(sim.clk(), sim.dio(), delay));
        let frames = (0..=255).map(|byte| digits(&[byte, !byte]));
        let failures = frames.filter(|frame| display.show(frame).is_err() || sim.lit() != *frame);
        assert!(failures.count() <= 5, "seed {seed}");
    }
}

#[test]
fn a_clk_that_rises_more_slowly_than_dio_gets_the_slow_timing() {
    for model in MODELS {
        for clk_rise_ns in (0..12_000).step_by(250).chain([20_000, 60_000, 120_000]) {
            let (part, sim) = (Part::of(model), Sim::new(model));
            sim.set_rise_time_ns(Line::Clk, clk_rise_ns);
            let mut display = Driver::new(part, sim.two_wire());
            display.refresh().unwrap();
            // Only the one transfer that tries the measured timing may be too fast for CLK.
            sim.clear_violations();
            let worked = part.exercise(&sim, &mut display);
            assert_eq!((worked, sim.violations()), (true, vec![]), "{clk_rise_ns}");
        }
    }
    let sim = Sim::new(Model::TM1637);
    sim.set_rise_time_ns(Line::Clk, 120_000);
    assert_eq!(one_digit_ns(&sim, &mut tm1637(&sim)), SLOW_DIGIT_NS);
    assert_eq!(sim.violations(), []);
}

#[test]
fn a_tm1650_stays_under_100_khz() {
    for (kind, tick_ns) in delays() {
        let [sim, _] = modules(Model::TM1650, 0, kind);
        assert_works(Model::TM1650, &sim, auto(&sim, tick_ns), kind);
        assert!(shortest_period_ns(&sim) > 10_000, "{kind:?}");
    }
}

#[test]
fn it_works_on_a_dio_that_is_too_slow_for_the_default() {
    let [_, sim] = modules(Model::TM1637, 400_000, DelayKind::Exact);
    assert!(Part::of(Model::TM1637).exercise(&sim, &mut tm1637(&sim)));
}

#[test]
fn a_module_without_capacitors_is_quick_and_one_with_10_nf_no_slower_than_the_default() {
    for kind in MICROSECOND_TICKS {
        let [sim, _] = modules(Model::TM1637, 1200, kind);
        let ns = one_digit_ns(&sim, &mut tm1637(&sim));
        assert!(ns < QUICK_DIGIT_NS, "{kind:?}: {ns} ns");
    }
    let [sim, _] = modules(Model::TM1637, 120_000, DelayKind::Exact);
    assert_eq!(one_digit_ns(&sim, &mut tm1637(&sim)), SLOW_DIGIT_NS);
}

#[test]
fn a_slow_module_can_be_plugged_in_after_the_first_call() {
    let sim = Sim::new(Model::TM1637);
    let mut display = tm1637(&sim);
    sim.unplug();
    assert_eq!(display.read_keys(), Err(Error::NoReply));

    sim.set_rise_time_ns(Line::Dio, 120_000);
    sim.plug_in();
    assert!(Part::of(Model::TM1637).exercise(&sim, &mut display));
    assert_eq!(sim.violations(), []);
}

#[test]
fn swapping_the_module_for_a_slow_one_costs_one_call() {
    let sim = Sim::new(Model::TM1637);
    let mut display = tm1637(&sim);
    display.refresh().unwrap();
    sim.set_rise_time_ns(Line::Clk, 120_000);
    sim.set_rise_time_ns(Line::Dio, 120_000);
    assert!(display.refresh().is_err());
    assert!(Part::of(Model::TM1637).exercise(&sim, &mut display));
}

#[test]
fn swapping_the_module_for_a_quick_one_speeds_it_up() {
    for slow_line in [Line::Clk, Line::Dio] {
        let sim = Sim::new(Model::TM1637);
        sim.set_rise_time_ns(slow_line, 120_000);
        let mut display = tm1637(&sim);
        display.refresh().unwrap();
        sim.unplug();
        assert_eq!([display.refresh(), display.refresh()], [Err(Error::NoReply); 2]);
        sim.set_rise_time_ns(slow_line, 1200);
        sim.plug_in();
        assert!(one_digit_ns(&sim, &mut display) < QUICK_DIGIT_NS);
    }
}

#[test]
fn polling_an_absent_panel_is_no_slower_than_at_the_default() {
    for rise_ns in [0, 1200, 12_000, 24_000, 27_000, 45_000, 120_000] {
        for (kind, has_pull_up) in
            MICROSECOND_TICKS.into_iter().flat_map(|it| [(it, true), (it, false)])
        {
            let longest_poll_ns = |set_up: fn(Bus) -> Bus| {
                let [sim, _] = modules(Model::TM1637, rise_ns, kind);
                let mut display = Driver::new(Part::of(Model::TM1637), set_up(sim.two_wire()));
                display.refresh().unwrap();
                sim.unplug();
                sim.set_pull_up(has_pull_up);
                // The first failure is at the measured timing, and the second recovers from it.
                assert!(display.read_keys().is_err() && display.read_keys().is_err());
                (0..5).map(|_| duration_ns(&sim, || display.read_keys().unwrap_err())).max()
            };
            let fixed = longest_poll_ns(|bus| bus.with_timing(Timing::DEFAULT));
            assert!(longest_poll_ns(|bus| bus) <= fixed, "{rise_ns} ns, {kind:?}");
        }
    }
}

#[test]
fn with_timing_fixes_the_timing() {
    let sim = Sim::new(Model::TM1637);
    assert_eq!(
        one_digit_ns(&sim, &mut Part::of(Model::TM1637).on(&sim, Timing::DEFAULT)),
        SLOW_DIGIT_NS
    );
}
