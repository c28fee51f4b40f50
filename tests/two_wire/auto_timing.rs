//! `TwoWire::with_auto_timing`.

use tm16xx_driver::sim::{DelayKind, Line, Model, Sim};
use tm16xx_driver::{Driver, Error, Timing};

use crate::support::{Bus, Part, digits, modules};

const TICK_NS: u32 = 30_518;
const MICROSECOND_TICKS: [DelayKind; 4] = [
    DelayKind::Exact,
    DelayKind::Early { tick_ns: 1000 },
    DelayKind::Coarse { tick_ns: 1000 },
    DelayKind::RoundsDown { tick_ns: 1000 },
];

/// Each kind of delay, with the tick that the transport is told.
fn delays() -> impl Iterator<Item = (DelayKind, u32)> {
    let microseconds = MICROSECOND_TICKS.into_iter().flat_map(|kind| [(kind, 0), (kind, 1000)]);
    microseconds.chain([
        (DelayKind::Early { tick_ns: TICK_NS }, TICK_NS),
        (DelayKind::Coarse { tick_ns: TICK_NS }, TICK_NS),
        (DelayKind::RoundsDown { tick_ns: TICK_NS }, TICK_NS),
    ])
}

fn auto(sim: &Sim, model: Model, tick_ns: u32) -> Driver<Part, Bus> {
    let bus = sim.two_wire().with_timing(Timing::FAST.with_tick_ns(tick_ns)).with_auto_timing();
    Driver::new(Part::of(model), bus)
}

fn duration_ns<T>(sim: &Sim, call: impl FnOnce() -> T) -> u64 {
    let start_ns = sim.now_ns();
    call();
    sim.now_ns() - start_ns
}

/// How long a change of one digit takes on a display that is up to date.
fn one_digit_ns(sim: &Sim, display: &mut Driver<Part, Bus>) -> u64 {
    display.show(&digits(&[0x01])).unwrap();
    duration_ns(sim, || display.show(&digits(&[0x02])).unwrap())
}

#[test]
fn it_works_on_any_module_and_any_delay() {
    for model in [Model::TM1637, Model::TM1651, Model::TM1640, Model::TM1650] {
        for rise_ns in [0, 950, 1200, 1900, 12_000, 45_000, 120_000, 140_000] {
            for (kind, tick_ns) in delays() {
                for sim in modules(model, rise_ns, kind) {
                    let worked = Part::of(model).exercise(&sim, &mut auto(&sim, model, tick_ns));
                    let case = format!("{model:?}, {rise_ns} ns, {kind:?}, {tick_ns}");
                    assert_eq!((worked, sim.violations()), (true, vec![]), "{case}");
                    assert!(sim.now_ms() < 1000, "a delay hung: {case}");
                }
            }
        }
    }
}

#[test]
fn it_works_on_a_dio_that_is_too_slow_for_the_default() {
    let [_, sim] = modules(Model::TM1637, 400_000, DelayKind::Exact);
    assert!(Part::of(Model::TM1637).exercise(&sim, &mut auto(&sim, Model::TM1637, 0)));
}

#[test]
fn a_module_without_capacitors_is_quick() {
    for (kind, tick_ns) in delays().filter(|&(_, tick_ns)| tick_ns <= 1000) {
        let [sim, _] = modules(Model::TM1637, 1200, kind);
        let ns = one_digit_ns(&sim, &mut auto(&sim, Model::TM1637, tick_ns));
        assert!(ns < 300_000, "{kind:?}: {ns} ns");
    }
    let [sim, _] = modules(Model::TM1637, 1200, DelayKind::Exact);
    let mut display = auto(&sim, Model::TM1637, 0);
    display.refresh().unwrap();
    assert!(duration_ns(&sim, || display.read_keys().unwrap()) < 240_000);
}

#[test]
fn a_slow_module_can_be_plugged_in_after_the_first_call() {
    let sim = Sim::new(Model::TM1637);
    let mut display = auto(&sim, Model::TM1637, 0);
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
    let mut display = auto(&sim, Model::TM1637, 0);
    display.refresh().unwrap();
    sim.set_rise_time_ns(Line::Dio, 120_000);
    assert!(display.refresh().is_err());
    assert!(Part::of(Model::TM1637).exercise(&sim, &mut display));
}

#[test]
fn swapping_the_module_for_a_quick_one_speeds_it_up() {
    let [_, sim] = modules(Model::TM1637, 120_000, DelayKind::Exact);
    let mut display = auto(&sim, Model::TM1637, 0);
    display.refresh().unwrap();
    sim.unplug();
    assert!(display.refresh().is_err());
    sim.set_rise_time_ns(Line::Dio, 1200);
    sim.plug_in();
    assert!(one_digit_ns(&sim, &mut display) < 300_000);
}

#[test]
fn polling_an_absent_panel_is_no_slower_than_at_the_default() {
    for rise_ns in [0, 1200, 12_000, 24_000, 27_000, 45_000, 120_000] {
        for ((kind, tick_ns), has_pull_up) in delays().flat_map(|it| [(it, true), (it, false)]) {
            let longest_poll_ns = |is_auto: bool| {
                let [sim, _] = modules(Model::TM1637, rise_ns, kind);
                let bus = sim.two_wire().with_timing(Timing::DEFAULT.with_tick_ns(tick_ns));
                let bus = if is_auto { bus.with_auto_timing() } else { bus };
                let mut display = Driver::new(Part::of(Model::TM1637), bus);
                display.refresh().unwrap();
                sim.unplug();
                sim.set_pull_up(has_pull_up);
                // The first failure is at the timing that was measured with the panel there.
                display.read_keys().unwrap_err();
                (0..5).map(|_| duration_ns(&sim, || display.read_keys().unwrap_err())).max()
            };
            assert!(longest_poll_ns(true) <= longest_poll_ns(false), "{rise_ns} ns, {kind:?}");
        }
    }
}

#[test]
fn with_timing_goes_back_to_a_fixed_timing() {
    let sim = Sim::new(Model::TM1637);
    let bus = sim.two_wire().with_auto_timing().with_timing(Timing::DEFAULT);
    // Eighteen clocks, a start and a stop are forty phases of 160 µs.
    assert_eq!(one_digit_ns(&sim, &mut Driver::new(Part::of(Model::TM1637), bus)), 6_400_000);
}
