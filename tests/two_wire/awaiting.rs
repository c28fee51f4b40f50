//! `asynch::TwoWire`, which awaits every wait.

use tm16xx_driver::chip::Tm1640;
use tm16xx_driver::sim::{DelayKind, Model, Sim};
use tm16xx_driver::{Driver, Error, Frame, Keys, Timing, asynch, transport};

use crate::polling::{edges, finish, poll_at_most};
use crate::support::{KEY, NEW, OLD, PARTS, Part, assert_shows, modules, one_of_each_kind};

/// A fixed timing, or `None` for the automatic one, and the rise time of the module.
const SET_UPS: [(Option<Timing>, u32); 4] =
    [(Some(Timing::FAST), 0), (Some(Timing::DEFAULT), 120_000), (None, 1200), (None, 120_000)];

fn awaiting(
    part: Part,
    sim: &Sim,
    timing: Option<Timing>,
) -> asynch::Driver<Part, impl asynch::ReadTransport<Error: PartialEq> + use<>> {
    let bus = asynch::TwoWire::new(sim.clk(), sim.dio(), sim.delay());
    asynch::Driver::new(part, if let Some(timing) = timing { bus.with_timing(timing) } else { bus })
}

#[test]
fn it_makes_the_edges_of_the_blocking_transport_at_the_same_times() {
    for part in PARTS {
        for (timing, rise_ns) in SET_UPS {
            let [blocked, awaited] = [(); 2].map(|()| {
                let [sim, _] = modules(part.model, rise_ns, DelayKind::Exact);
                sim.press(KEY);
                sim.advance_ms(100);
                sim
            });

            let bus = blocked.two_wire();
            let bus = if let Some(timing) = timing { bus.with_timing(timing) } else { bus };
            let mut display = Driver::new(part, bus);
            display.show(&OLD).unwrap();
            let keys = part.has_keys().then(|| display.read_keys().unwrap());
            display.show(&NEW).unwrap();

            let mut display = awaiting(part, &awaited, timing);
            finish(&awaited, display.show(&OLD)).unwrap();
            assert_eq!(
                part.has_keys().then(|| finish(&awaited, display.read_keys()).unwrap()),
                keys
            );
            finish(&awaited, display.show(&NEW)).unwrap();

            assert_shows(part, &awaited, &NEW, timing);
            assert!(edges(&awaited) == edges(&blocked), "{} at {timing:?}", part.name());
        }
    }
}

#[test]
fn a_tm1640_needs_only_outputs() {
    let [blocked, awaited] = [Model::TM1640; 2].map(Sim::new);
    let bus = transport::TwoWire::write_only(blocked.clk(), blocked.dio(), blocked.delay());
    Driver::new(Tm1640, bus).show(&NEW).unwrap();
    let bus = asynch::TwoWire::write_only(awaited.clk(), awaited.dio(), awaited.delay());
    finish(&awaited, asynch::Driver::new(Tm1640, bus).show(&NEW)).unwrap();

    assert_eq!(awaited.lit(), NEW);
    assert!(edges(&awaited) == edges(&blocked));
}

/// The chip hears no bit that was not meant, so there is no violation of any kind to excuse.
#[test]
fn a_call_dropped_at_any_await_point_does_no_harm() {
    for part in one_of_each_kind() {
        for (timing, rise_ns) in &SET_UPS[..3] {
            for polls in 1.. {
                let [sim, _] = modules(part.model, *rise_ns, DelayKind::Exact);
                sim.set_history(false);
                let mut display = awaiting(part, &sim, *timing);
                finish(&sim, display.show(&OLD)).unwrap();
                // Its code is mostly zeros, so the chip holds DIO for as long as it can.
                sim.press(Keys::K1_KS7);
                sim.advance_ms(80);

                let finished = poll_at_most(&sim, polls, async {
                    display.show(&NEW).await.unwrap();
                    if part.has_keys() {
                        display.read_keys().await.unwrap();
                    }
                    display.set_enabled(false).await.unwrap();
                });
                finish(&sim, display.set_enabled(true)).unwrap();
                assert_shows(part, &sim, &NEW, polls);
                assert_eq!(sim.violations(), [], "{} after {polls}, {timing:?}", part.name());
                if finished.is_some() {
                    assert!(polls > 100);
                    break;
                }
            }
        }
    }
}

#[test]
fn the_recovery_and_the_measurement_can_be_dropped_too() {
    let mut rng = fastrand::Rng::with_seed(1);
    for part in one_of_each_kind() {
        for (timing, rise_ns) in SET_UPS {
            let [sim, _] = modules(part.model, rise_ns, DelayKind::Exact);
            let mut display = awaiting(part, &sim, timing);
            finish(&sim, display.show(&OLD)).unwrap();
            for round in 0..100 {
                let frame = Frame::from_bytes(std::array::from_fn(|_| rng.u8(..)));
                for most_polls in [200, 8, 8, 40, 8] {
                    let polls = rng.usize(1..most_polls);
                    if part.has_keys() && rng.bool() {
                        poll_at_most(&sim, polls, display.read_keys()).transpose().unwrap();
                    } else {
                        poll_at_most(&sim, polls, display.show(&frame)).transpose().unwrap();
                    }
                }
                finish(&sim, display.show(&frame)).unwrap();
                assert_shows(part, &sim, &frame, round);
                assert_eq!(sim.violations(), [], "{} in {round}, {timing:?}", part.name());
            }
        }
    }
}

#[test]
fn a_missing_chip_is_named_after_a_write_as_after_a_read() {
    let sim = Sim::new(Model::TM1637);
    let mut display = awaiting(Part::of(Model::TM1637), &sim, None);
    sim.unplug();
    assert_eq!(finish(&sim, display.show(&NEW)), Err(Error::NoReply));
    assert_eq!(finish(&sim, display.read_keys()), Err(Error::NoReply));
}
