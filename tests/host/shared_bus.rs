//! Several chips on one CLK and one DIO.

use std::cell::{OnceCell, RefCell};
use std::convert::Infallible;
use std::rc::Rc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};
use embedded_hal_bus::spi::RefCellDevice;
use tm16xx_driver::chip::{Tt1628, Tt1629a, Tt1629bx, tt1628::Mode};
use tm16xx_driver::panel::{Digit, Field, Span};
use tm16xx_driver::sim::{DelayKind, Line, Model, Pin, Rule, Sim};
use tm16xx_driver::transport::{
    CriticalSectionBus, Packet, ReadTransport, SharedBus, SharedError, Spi, Transport,
};
use tm16xx_driver::{Driver, Frame, Grid, Keys, Timing};

use crate::support::FOUR;

const LETTERS: Field = Field::row(Digit::fourteen_segment(Grid::G1), 8);
const BOTH: Span<2> = Span::new([LETTERS, FOUR]);

fn two_chips() -> [Sim; 2] {
    let left = Sim::new(Model::TT1629BX);
    let right = left.attach(Model::TT1628);
    left.set_rise_time_ns(Line::Stb, 1200);
    left.press(Keys::K0_KS2);
    right.press(Keys::K2_KS9);
    left.advance_ms(8);
    [left, right]
}

/// Shows one text across both chips and reads both keypads, in turn, and retries after the one
/// error that the caller may have planted.
fn interleave([left, right]: &[Sim; 2], to_left: impl ReadTransport, to_right: impl ReadTransport) {
    let mut first = Driver::new(Tt1629bx, to_left);
    let mut second = Driver::new(Tt1628::new(Mode::Grids4), to_right);
    let mut frames = [Frame::new(); 2];

    // Each call must leave the other chip without a single clock.
    let alone = |deaf: &Sim, call: &mut dyn FnMut() -> bool| {
        deaf.advance_ms(1);
        deaf.clear_history();
        assert!(call() || call());
        assert_eq!(deaf.transfers(), []);
    };
    for text in ["FREEZER -18°", "FRIDGE   4.5°"] {
        BOTH.text(&mut frames, text).unwrap();
        alone(right, &mut || first.show(&frames[0]).is_ok());
        alone(left, &mut || {
            second.read_keys().inspect(|&keys| assert_eq!(keys, Keys::K2_KS9)).is_ok()
        });
        alone(right, &mut || {
            first.read_keys().inspect(|&keys| assert_eq!(keys, Keys::K0_KS2)).is_ok()
        });
        alone(left, &mut || second.show(&frames[1]).is_ok());
        assert_eq!(
            LETTERS.read(&left.lit()).to_string() + &FOUR.read(&right.lit()).to_string(),
            text
        );
    }
}

fn over_pins(chips @ [left, right]: &[Sim; 2]) {
    let bus = SharedBus::new([left.stb(), right.stb()], left.clk(), left.dio(), left.delay());
    let [to_left, to_right] = bus.ports();
    interleave(chips, to_left, to_right);
    assert_eq!([left.violations(), right.violations()], [[], []]);
}

fn over_spi(chips @ [left, _]: &[Sim; 2], failing: u64) {
    let bus = RefCell::new(left.spi(1_000_000));
    let [to_left, to_right] = chips.each_ref().map(|chip| {
        Spi::new(RefCellDevice::new(&bus, chip.stb(), chip.delay()).unwrap(), chip.delay())
    });
    left.fail_pin_call_after(failing);
    interleave(chips, to_left, to_right);
    // After a bus error, the device raises chip select without the wait that it was given.
    let violated: Vec<_> =
        chips.iter().flat_map(Sim::violations).map(|violation| violation.rule).collect();
    assert!(
        violated.is_empty() || failing != u64::MAX && violated == [Rule::ClockToStrobe],
        "{violated:?}"
    );
}

#[test]
fn no_chip_hears_another_whichever_pin_call_fails() {
    let clean = two_chips();
    over_pins(&clean);
    for failing in 0..clean[0].pin_calls() {
        let chips = two_chips();
        chips[0].fail_pin_call_after(failing);
        over_pins(&chips);
    }
}

#[test]
fn no_chip_hears_another_over_spi_whichever_call_fails() {
    let clean = two_chips();
    over_spi(&clean, u64::MAX);
    for failing in 0..clean[0].pin_calls() {
        over_spi(&two_chips(), failing);
    }
}

#[test]
fn a_strobe_that_was_handed_over_low_is_raised_before_any_clock() {
    let low = || {
        let chips = two_chips();
        chips.iter().for_each(|chip| chip.stb().set_low().unwrap());
        chips
    };
    let chips = low();
    chips[0].clk().set_low().unwrap();
    over_pins(&chips);
    over_spi(&low(), u64::MAX);
}

#[test]
fn nothing_is_clocked_while_another_strobe_cannot_be_raised() {
    let [left, right] = two_chips();
    right.stb().set_low().unwrap();
    // The bus tries twice, and each time the left strobe comes first.
    left.fail_pin_call_after(1);
    left.fail_pin_call_after(3);
    let bus = SharedBus::new([left.stb(), right.stb()], left.clk(), left.dio(), left.delay());
    let [to_left, _] = bus.ports();
    assert!(Driver::new(Tt1629bx, to_left).refresh().is_err());

    let ([_, mut stb], ..) = bus.release();
    stb.set_high().unwrap();
    assert_eq!([left.transfers(), right.transfers()], [[], []]);
}

#[test]
fn a_critical_section_bus_reads_and_writes() {
    let chips @ [left, right] = &two_chips();
    let pins = SharedBus::new([left.stb(), right.stb()], left.clk(), left.dio(), left.delay());
    let bus = CriticalSectionBus::new(pins);
    let [to_left, to_right] = bus.ports();
    interleave(chips, to_left, to_right);
    assert_eq!([left.violations(), right.violations()], [[], []]);
}

/// A pin or a delay that is `Send`: it passes its calls on, to be played on the simulator later.
struct Remote(Sender<(usize, u32)>, usize);

impl ErrorType for Remote {
    type Error = Infallible;
}

impl OutputPin for Remote {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.send((self.1, 0)).unwrap();
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.send((self.1, 1)).unwrap();
        Ok(())
    }
}

impl DelayNs for Remote {
    fn delay_ns(&mut self, ns: u32) {
        self.0.send((self.1, ns)).unwrap();
        if ns > 3000 {
            thread::yield_now();
        }
    }
}

#[test]
fn chips_on_a_critical_section_bus_can_live_in_different_threads() {
    let (sender, calls) = mpsc::channel();
    let [stb_0, stb_1, clk, dio, delay] = std::array::from_fn(|id| Remote(sender.clone(), id));
    let bus = CriticalSectionBus::new(SharedBus::new([stb_0, stb_1], clk, dio, delay));
    thread::scope(|tasks| {
        for (port, first) in bus.ports().into_iter().zip([0, 100]) {
            tasks.spawn(move || {
                let mut display = Driver::new(Tt1629a, port);
                (first..=first + 20)
                    .for_each(|byte| display.show(&Frame::from_bytes([byte; 16])).unwrap());
            });
        }
    });

    let left = Sim::new(Model::TT1629A);
    let right = left.attach(Model::TT1629A);
    let mut pins = [left.stb(), right.stb(), left.clk(), left.dio()];
    for (id, value) in calls.try_iter() {
        match pins.get_mut(id) {
            Some(pin) => pin.set_state((value == 1).into()).unwrap(),
            None => left.delay().delay_ns(value),
        }
    }
    assert_eq!([left.ram(), right.ram()], [[20; 16], [120; 16]]);
    assert_eq!([left.violations(), right.violations()], [[], []]);
}

/// A delay that tries to use its own bus.
struct Reentrant(Rc<OnceCell<SharedBus<Pin, Pin, Pin, Reentrant, 1>>>);

impl DelayNs for Reentrant {
    fn delay_ns(&mut self, _: u32) {
        let [mut port] = self.0.get().unwrap().ports();
        assert_eq!(port.write(Packet::new(0x80, &[]).unwrap()), Err(SharedError::Busy));
        assert_eq!(port.read(0x42, &mut []), Err(SharedError::Busy));
    }
}

#[test]
fn a_call_from_inside_a_transfer_is_an_error() {
    let (sim, cell) = (Sim::new(Model::TT1629BX), Rc::new(OnceCell::new()));
    let [mut port] = cell
        .get_or_init(|| SharedBus::new([sim.stb()], sim.clk(), sim.dio(), Reentrant(cell.clone())))
        .ports();
    assert_eq!(port.write(Packet::new(0x40, &[]).unwrap()), Ok(()));
}

#[test]
fn the_longest_critical_section_is_as_documented() {
    const TICK_NS: u32 = 30_518;
    for (timing, kind, documented_us) in [
        (Timing::FAST, DelayKind::Exact, 130..=140),
        (Timing::DEFAULT, DelayKind::Exact, 820..=830),
        (
            Timing::DEFAULT.with_tick_ns(TICK_NS),
            DelayKind::Coarse { tick_ns: TICK_NS },
            16_650..=16_750,
        ),
    ] {
        let sim = Sim::new(Model::TT1629A);
        sim.set_delay_kind(kind);
        let bus = SharedBus::new([sim.stb()], sim.clk(), sim.dio(), sim.delay());
        let bus = CriticalSectionBus::new(bus.with_timing(timing));
        let [mut port] = bus.ports();
        port.write(Packet::new(0x40, &[]).unwrap()).unwrap();

        let start_ns = sim.now_ns();
        port.write(Packet::new(0xC0, &[0; 16]).unwrap()).unwrap();
        let section_us = (sim.now_ns() - start_ns) / 1000;
        assert!(documented_us.contains(&section_us), "{timing:?}: {section_us} µs");
    }
}
