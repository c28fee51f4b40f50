//! Several chips on one CLK, each with its own DIO.

use std::cell::Cell;

use embassy_futures::block_on;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use tm16xx_driver::chip::{Tm1637, Tm1640};
use tm16xx_driver::sim::{Line, Model, Pin, PinFault, Rule, Sim};
use tm16xx_driver::transport::{SharedClock, SharedError, TwoWireError, WriteOnly};
use tm16xx_driver::{Driver, Error, Keys, Timing, asynch};

use crate::polling::edges;
use crate::support::{KEY, NEW, OLD, Part, assert_shows, one_of_each_kind};

fn pair(first: Model, second: Model) -> [Sim; 2] {
    let sim = Sim::new(first);
    let other = sim.attach_on_clk(second);
    [sim, other]
}

#[test]
fn chips_of_every_kind_share_a_clock_and_hear_only_their_own_bytes() {
    for (timing, rise_ns) in [(Timing::FAST, 0), (Timing::DEFAULT, 120_000)] {
        let parts = one_of_each_kind();
        let first = Sim::new(parts[0].model);
        let sims: [Sim; 6] = std::array::from_fn(|chip| match chip {
            0 => first.clone(),
            _ => first.attach_on_clk(parts[chip].model),
        });
        for sim in &sims {
            sim.set_rise_time_ns(Line::Clk, rise_ns);
            sim.set_rise_time_ns(Line::Dio, rise_ns);
        }
        let bus = SharedClock::new(first.clk(), sims.each_ref().map(Sim::dio), first.delay())
            .with_timing(timing);

        for (chip, port) in bus.ports().into_iter().enumerate() {
            first.clear_history();
            assert!(parts[chip].exercise(&sims[chip], &mut Driver::new(parts[chip], port)));
            for (other, sim) in sims.iter().enumerate() {
                assert_eq!(sim.transfers().is_empty(), other != chip);
                assert_eq!(sim.violations(), []);
            }
        }
    }
}

#[test]
fn tm1640s_need_only_outputs_and_the_trace_names_each_dio() {
    let [left, right] = pair(Model::TM1640, Model::TM1640);
    let bus = SharedClock::new(left.clk(), [left.dio(), right.dio()].map(WriteOnly), left.delay());
    let [a, b] = bus.ports();
    Driver::new(Tm1640, a).show(&OLD).unwrap();
    block_on(asynch::Driver::new(Tm1640, b).show(&NEW)).unwrap();
    assert_eq!([left.lit(), right.lit()], [OLD, NEW]);

    let (vcd, _) = edges(&left);
    let names: Vec<_> =
        vcd.lines().filter_map(|line| line.strip_prefix("$var ")?.split(' ').nth(3)).collect();
    assert_eq!(names, ["CLK", "DIO", "DIO2"]);
}

/// Whichever pin call fails, and whether or not the processor is then reset.
#[test]
fn a_fault_on_one_port_garbles_no_chip() {
    let second = Part::of(Model::TM1637);
    for first in one_of_each_kind() {
        for (failing, after_reset) in (0..).flat_map(|call| [(call, false), (call, true)]) {
            let [sim, other] = pair(first.model, second.model);
            let new_bus = || {
                SharedClock::new(sim.clk(), [other.dio(), sim.dio()], sim.delay())
                    .with_timing(Timing::FAST)
            };
            let (bus, bus_after_reset) = (new_bus(), new_bus());
            let [b, a] = bus.ports();
            let mut display = Driver::new(first, a);
            display.show(&OLD).unwrap();
            Driver::new(second, b).show(&OLD).unwrap();
            sim.press(Keys::K1_KS7);
            sim.advance_ms(80);

            sim.fail_pin_call_after(failing);
            let read = !first.has_keys() || display.read_keys().is_ok();
            if read && display.show(&NEW).is_ok() {
                assert!(failing > 100);
                break;
            }
            assert_shows(second, &other, &OLD, failing);

            let [b, a] = if after_reset { &bus_after_reset } else { &bus }.ports();
            sim.clear_history();
            Driver::new(second, b).show(&NEW).unwrap();
            assert_shows(second, &other, &NEW, failing);
            assert_eq!(other.violations(), []);
            // The cut transfer has ended, and took in none of the other chip's 90 clocks.
            assert!(sim.transfers().iter().all(|transfer| transfer.bytes().len() <= 9));
            Driver::new(first, a).show(&OLD).unwrap();
            assert_shows(first, &sim, &OLD, failing);

            // After a reset, a 1 ends the broken byte, as it does on pins of the chip's own.
            let mut violations = sim.violations();
            violations
                .retain(|it| !(after_reset && matches!(it.rule, Rule::UnusedBits | Rule::Command)));
            assert_eq!(violations, [], "{} at {failing}, reset: {after_reset}", first.name());
        }
    }
}

#[test]
fn an_unplugged_module_neither_stops_nor_slows_the_rest() {
    let part = Part::of(Model::TM1637);
    for (has_pull_up, error) in [(true, Error::NoReply), (false, Error::DioLow)] {
        let [gone, there] = pair(part.model, part.model);
        gone.unplug();
        gone.set_pull_up(has_pull_up);
        there.press(KEY);
        let bus = SharedClock::new(gone.clk(), [gone.dio(), there.dio()], gone.delay());
        let [mut a, mut b] = bus.ports().map(|port| Driver::new(part, port));
        b.show(&OLD).unwrap();

        for _ in 0..3 {
            assert_eq!(a.show(&NEW), Err(error));
            assert_eq!(a.read_keys(), Err(error));
            let start_ns = there.now_ns();
            assert_eq!(b.read_keys(), Ok(KEY));
            // As on pins of its own: 48 phases of 160 µs.
            assert_eq!(there.now_ns() - start_ns, 7_680_000);
        }

        gone.set_pull_up(true);
        gone.plug_in();
        a.read_keys().unwrap();
        assert_shows(part, &gone, &NEW, "the end");
        assert_shows(part, &there, &OLD, "the end");
        assert_eq!([gone.violations(), there.violations()], [[], []]);
    }
}

/// A pin that works for so many calls, and then fails for good, as on a dead port expander.
struct Mortal<'a>(Pin, &'a Cell<u32>);

impl Mortal<'_> {
    fn call(&mut self) -> Result<&mut Pin, PinFault> {
        self.1.set(self.1.get().checked_sub(1).ok_or(PinFault(Line::Dio))?);
        Ok(&mut self.0)
    }
}

impl ErrorType for Mortal<'_> {
    type Error = PinFault;
}

impl OutputPin for Mortal<'_> {
    fn set_low(&mut self) -> Result<(), PinFault> {
        self.call()?.set_low()
    }

    fn set_high(&mut self) -> Result<(), PinFault> {
        self.call()?.set_high()
    }
}

impl InputPin for Mortal<'_> {
    fn is_high(&mut self) -> Result<bool, PinFault> {
        self.call()?.is_high()
    }

    fn is_low(&mut self) -> Result<bool, PinFault> {
        self.call()?.is_low()
    }
}

#[test]
fn a_dio_pin_that_fails_for_good_does_not_stop_the_rest() {
    for calls in 0..60 {
        let [sim, other] = pair(Model::TM1637, Model::TM1637);
        let (short_life, long_life) = (Cell::new(calls), Cell::new(u32::MAX));
        let dio = [Mortal(sim.dio(), &short_life), Mortal(other.dio(), &long_life)];
        let bus = SharedClock::new(sim.clk(), dio, sim.delay());
        let [mut a, mut b] = bus.ports().map(|port| Driver::new(Tm1637, port));
        b.show(&OLD).unwrap();

        let failed = Error::Bus(SharedError::Pin(TwoWireError::Dio(PinFault(Line::Dio))));
        assert_eq!(a.show(&OLD), Err(failed));
        b.show(&NEW).unwrap();
        assert_shows(Part::of(Model::TM1637), &other, &NEW, calls);
        assert_eq!(other.violations(), []);
    }
}
