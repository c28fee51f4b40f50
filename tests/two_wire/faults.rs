//! Missing chips, failed pins, resets and dropped futures.

use std::pin::pin;
use std::task::{Context, Waker};

use embassy_futures::block_on;
use embedded_hal::i2c::ErrorKind;
use tm16xx_driver::chip::Tm1650;
use tm16xx_driver::sim::{Line, Model, PinFault, Rule, Sim};
use tm16xx_driver::transport::{I2c, ReadTransport, SharedClock, TwoWire, TwoWireError};
use tm16xx_driver::{Driver, Error, Keys, Timing, asynch};

use crate::meddler::Meddler;
use crate::polling::poll_at_most;
use crate::support::{KEY, NEW, OLD, PARTS, Part, assert_shows, digits, one_of_each_kind};

/// Whichever pin call fails, in a write or in a read of a key whose code is mostly zeros.
#[test]
fn the_next_call_recovers_from_any_pin_fault_and_so_does_a_new_driver() {
    // `None` is the automatic timing.
    let ways = [(Some(Timing::FAST), 0), (Some(Timing::DEFAULT), 120_000), (None, 12_000)];
    for (part, (timing, rise_ns)) in
        one_of_each_kind().into_iter().flat_map(|part| ways.map(|way| (part, way)))
    {
        for (failing, after_reset) in (0..).flat_map(|call| [(call, false), (call, true)]) {
            let sim = Sim::new(part.model);
            sim.set_rise_time_ns(Line::Clk, rise_ns);
            sim.set_rise_time_ns(Line::Dio, rise_ns);
            let new_driver = || match timing {
                Some(timing) => part.on(&sim, timing),
                None => Driver::new(part, sim.two_wire()),
            };
            let mut display = new_driver();
            display.show(&OLD).unwrap();
            sim.press(Keys::K1_KS7);
            sim.advance_ms(80);

            let failing_call = sim.pin_calls() + failing;
            sim.fail_pin_call_after(failing);
            let read = if part.has_keys() { display.read_keys().map(drop) } else { Ok(()) };
            let outcome = read.and_then(|()| display.show(&NEW)).and_then(|()| display.refresh());
            let Err(error) = outcome else {
                assert!(sim.pin_calls() <= failing_call, "failure {failing} was swallowed");
                break;
            };
            let pins =
                [TwoWireError::Clk(PinFault(Line::Clk)), TwoWireError::Dio(PinFault(Line::Dio))];
            assert!(pins.map(Error::Bus).contains(&error), "{error}");

            if after_reset {
                display = new_driver();
            }
            display.show(&OLD).unwrap();
            assert_shows(part, &sim, &OLD, failing);
            // The 1 that ends a broken byte may land on a SEG pin that the chip lacks, or make an
            // I²C address that it does not answer to. It never makes a forbidden command.
            let mut violations = sim.violations();
            violations.retain(|it| match it.rule {
                Rule::UnusedBits => it.measured & !it.limit != 0x80,
                Rule::Command => it.measured % 2 == 0,
                _ => true,
            });
            assert_eq!(violations, [], "{} at {failing}, {timing:?}", part.name());
        }
    }
}

#[test]
fn a_missing_chip_is_an_error_and_any_call_restores_the_display() {
    for part in PARTS.into_iter().filter(Part::has_ack) {
        let sim = Sim::new(part.model);
        let mut display = part.on(&sim, Timing::FAST);
        display.show(&OLD).unwrap();
        sim.unplug();
        assert_eq!(display.show(&NEW), Err(Error::NoReply));
        sim.plug_in();
        display.show(&NEW).unwrap();
        assert_shows(part, &sim, &NEW, "a write");

        if part.has_keys() {
            sim.unplug();
            assert_eq!([(); 2].map(|()| display.read_keys()), [Err(Error::NoReply); 2]);
            sim.plug_in();
            assert_eq!(display.read_keys(), Ok(Keys::empty()));
            assert_shows(part, &sim, &NEW, "a read");
        }
        assert_eq!(sim.violations(), []);
    }
}

#[test]
fn a_dio_that_stays_low_is_an_error_and_not_an_ack() {
    for part in PARTS.into_iter().filter(Part::has_ack) {
        let sim = Sim::new(part.model);
        let mut display = part.on(&sim, Timing::FAST);
        display.show(&OLD).unwrap();
        sim.unplug();
        sim.set_pull_up(false);
        assert_eq!(display.show(&NEW), Err(Error::DioLow));
        if part.has_keys() {
            assert_eq!(display.read_keys(), Err(Error::DioLow));
        }
        sim.set_pull_up(true);
        sim.plug_in();
        display.show(&NEW).unwrap();
        assert_shows(part, &sim, &NEW, "the end");
    }
}

#[test]
fn a_panel_that_comes_or_goes_at_any_moment_gives_no_false_key_and_ends_right() {
    let lose_the_pull_up = |sim: &Sim| sim.set_pull_up(false);
    for part in [Model::TM1637, Model::TM1650].map(Part::of) {
        let actions =
            [(true, Sim::plug_in as fn(&Sim)), (false, Sim::unplug), (false, lose_the_pull_up)];
        for (moment, (starts_unplugged, action)) in
            (1..1500).flat_map(|at| actions.map(|it| (at, it)))
        {
            let sim = Sim::new(part.model);
            sim.press(KEY);
            if starts_unplugged {
                sim.unplug();
            }
            let delay = Meddler { sim: sim.clone(), countdown: moment, action };
            let mut display = Driver::new(part, TwoWire::new(sim.clk(), sim.dio(), delay));
            let mut false_keys = 0;
            for _ in 0..16 {
                let _ = display.show(&OLD);
                sim.advance_ms(80);
                false_keys += usize::from(!KEY.contains(display.read_keys().unwrap_or_default()));
            }
            // A TM1650 does not acknowledge its key byte, so leaving in the middle of it can give
            // one bad scan, which `Keypad` ignores.
            assert!(
                false_keys <= usize::from(part.model == Model::TM1650),
                "{} at {moment}",
                part.name()
            );
            sim.plug_in();
            sim.set_pull_up(true);
            display.show(&OLD).unwrap();
            assert_shows(part, &sim, &OLD, moment);
        }
    }
}

#[test]
fn i2c_reports_a_missing_chip_and_recovers_from_any_failed_byte() {
    let (part, sim) = (Part::of(Model::TM1650), Sim::new(Model::TM1650));
    let mut display = Driver::new(Tm1650, I2c::new(sim.i2c(100_000)));
    sim.unplug();
    assert_eq!(
        (display.show(&OLD), display.read_keys()),
        (Err(Error::NoReply), Err(Error::NoReply))
    );
    sim.plug_in();

    // Five writes and a read, of two bytes each.
    for failing in 0..12 {
        sim.fail_pin_call_after(failing);
        display.transport_mut();
        assert_eq!(display.read_keys(), Err(Error::Bus(ErrorKind::Bus)));
        sim.scramble();
        display.show(&NEW).unwrap();
        assert_shows(part, &sim, &NEW, failing);
    }
    assert_eq!(sim.violations(), []);
}

#[test]
fn an_i2c_call_dropped_at_any_await_point_does_no_harm() {
    for part in [Model::TM1650, Model::FD6551, Model::FD655].map(Part::of) {
        for polls in 1.. {
            let sim = Sim::new(part.model);
            let mut display = asynch::Driver::new(part, I2c::new(sim.i2c(100_000)));
            block_on(display.show(&OLD)).unwrap();
            let frame = digits(&[1, 2, 3, 4]);
            let finished = {
                let mut calls = pin!(async {
                    display.show(&frame).await.unwrap();
                    if part.has_keys() {
                        display.read_keys().await.unwrap();
                    }
                });
                let mut context = Context::from_waker(Waker::noop());
                (0..polls).any(|_| calls.as_mut().poll(&mut context).is_ready())
            };
            block_on(display.set_enabled(true)).unwrap();
            assert_shows(part, &sim, &frame, polls);
            assert_eq!(sim.violations(), []);
            if finished {
                assert!(polls > 64);
                break;
            }
        }
    }
}

#[test]
fn i2c_reports_an_sda_that_is_held_low_at_any_moment() {
    let lost = ErrorKind::ArbitrationLoss;
    // A read has an await point before each of its sixteen bits.
    for polls in 0..=16 {
        let (part, sim) = (Part::of(Model::TM1650), Sim::new(Model::TM1650));
        let mut display = asynch::Driver::new(Tm1650, I2c::new(sim.i2c(100_000)));
        block_on(display.show(&OLD)).unwrap();
        {
            let mut read = pin!(display.read_keys());
            assert_eq!(poll_at_most(&sim, polls, &mut read), None);
            sim.set_pull_up(false);
            assert_eq!(block_on(read), Err(Error::Bus(lost)), "after {polls}");
        }
        assert_eq!(block_on(display.show(&NEW)), Err(Error::Bus(lost)));
        sim.set_pull_up(true);
        block_on(display.show(&NEW)).unwrap();
        assert_shows(part, &sim, &NEW, polls);
    }
}

#[test]
fn a_missing_chip_is_no_reply_from_every_call_on_every_transport() {
    fn check(mut transport: impl ReadTransport) {
        let mut awaiting = asynch::Driver::new(Tm1650, asynch::Blocking(&mut transport));
        let awaited = [block_on(awaiting.show(&NEW)), block_on(awaiting.write(0, &[1]))];
        let mut display = Driver::new(Tm1650, transport);
        let results = [
            display.show(&NEW),
            display.set_brightness(1),
            display.set_enabled(false),
            display.refresh(),
            display.write(0, &[1]),
            display.write_fixed(0, 1),
            display.sleep(),
            display.read_keys().map(drop),
        ];
        for result in results.into_iter().chain(awaited) {
            assert!(matches!(result, Err(Error::NoReply)), "{result:?}");
        }
    }

    let sim = Sim::new(Model::TM1650);
    sim.unplug();
    check(sim.two_wire());
    check(I2c::new(sim.i2c(100_000)));
    let shared = SharedClock::new(sim.clk(), [sim.dio()], sim.delay());
    shared.ports().into_iter().for_each(check);
    let mut awaiting = asynch::Driver::new(Tm1650, I2c::new(sim.i2c(100_000)));
    assert_eq!(block_on(awaiting.refresh()), Err(Error::NoReply));
}
