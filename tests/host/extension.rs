//! A chip and transports that the crate does not know, as a user would add them.

use std::convert::Infallible;

use embassy_futures::block_on;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};
use tm16xx_driver::chip::{AddressMap, Chip, KeyLayout, KeyScan, Tt1629a, Tt1629bx};
use tm16xx_driver::sim::{DelayKind, Model, Pin, PinFault, Sim};
use tm16xx_driver::transport::{Packet, ReadTransport, Transport};
use tm16xx_driver::{Driver, Error, Frame, Grid, Keys, Timing, Tm16xx, assert_wiring, asynch};

use crate::support::{FOUR, FULL, frame_of};

/// Five grids × nine segments, with keys on K1 × KS1–4.
struct Salvaged;

impl Salvaged {
    const fn address_map(&self) -> AddressMap {
        AddressMap::new(Grid::G5, 0x01FF)
    }
}

impl Chip for Salvaged {
    fn address_map(&self) -> AddressMap {
        Salvaged::address_map(self)
    }
}

impl KeyScan for Salvaged {
    type Reply = [u8; 2];
    const KEYS: Keys = KeyLayout::Triples.decode([0xFF; 2], [0x09; 2]);

    fn decode_keys(&self, reply: [u8; 2]) -> Keys {
        KeyLayout::Triples.decode(reply, [0x09; 2])
    }
}

assert_wiring!(Salvaged, field(FOUR), keys(&[Keys::K1_KS4]));

#[test]
fn a_chip_from_outside_runs_on_the_simulator() {
    let sim = Sim::new(Model::new("salvaged", 5, &[1..=9]).with_keys(4, &[(1, 0, 3)]));
    let mut display = Driver::new(Salvaged, sim.bus());
    display.show(&FULL).unwrap();
    assert_eq!(sim.ram(), [0xFF, 0x01].repeat(5));

    sim.press(Keys::K1_KS4 | Keys::K2_KS4);
    sim.advance_ms(8);
    assert_eq!(display.read_keys(), Ok(Keys::K1_KS4));
    assert_eq!(sim.violations(), []);
}

#[test]
fn a_wrong_table_cannot_shrink_the_ram_below_its_grids() {
    assert_eq!(AddressMap::new(Grid::G6, 0xFF).in_mode(0, Grid::G4).ram_len(), 12);
}

/// Drives DIO both ways while it sends, and turns it into an input for the reply. It takes its
/// waits from a `Timing`.
struct Switching(Sim, Timing);

impl Switching {
    fn transfer(&self, command: u8, data: &[u8], reply: &mut [u8]) -> Result<(), PinFault> {
        let Self(sim, timing) = self;
        let exchange = |byte: u8, first_wait_ns: u32| {
            (0..8).try_fold(0, |heard, bit| {
                sim.delay().delay_ns(if bit == 0 { first_wait_ns } else { timing.phase_ns() });
                sim.clk().set_low()?;
                sim.dio().set_state((byte >> bit & 1 == 1).into())?;
                sim.delay().delay_ns(timing.phase_ns());
                sim.clk().set_high()?;
                Ok(heard | u8::from(sim.dio().is_high()?) << bit)
            })
        };
        sim.stb().set_low()?;
        for &byte in [command].iter().chain(data) {
            exchange(byte, timing.phase_ns())?;
        }
        for slot in reply {
            *slot = exchange(0xFF, timing.reply_wait_ns())?;
        }
        sim.delay().delay_ns(timing.strobe_ns());
        sim.stb().set_high()?;
        sim.delay().delay_ns(timing.strobe_ns());
        Ok(())
    }
}

impl Transport for Switching {
    type Error = PinFault;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), PinFault> {
        self.transfer(packet.command(), packet.data(), &mut [])
    }
}

impl ReadTransport for Switching {
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, PinFault> {
        self.transfer(command, &[], reply).map(|()| PinState::High)
    }
}

#[test]
fn a_transport_from_outside_writes_and_reads() -> Result<(), Error<PinFault>> {
    let sim = Sim::new(Model::TT1629BX);
    let mut display = Driver::new(Tt1629bx, Switching(sim.clone(), Timing::FAST));
    let mut frame = Frame::new();
    // `?` takes drawing, write and read errors alike.
    FOUR.text(&mut frame, "12.34")?;
    display.show(&frame)?;
    sim.press(Keys::K0_KS5);
    sim.advance_ms(5);
    assert_eq!(display.read_keys()?, Keys::K0_KS5);
    assert_eq!((FOUR.read(&sim.lit()).to_string(), sim.violations()), ("12.34".into(), vec![]));
    Ok(())
}

#[test]
fn a_blocking_transport_from_outside_works_under_the_async_driver() {
    let sim = Sim::new(Model::TT1629BX);
    sim.set_delay_kind(DelayKind::Early { tick_ns: 4000 });
    let bus = Switching(sim.clone(), Timing::FAST.with_tick_ns(4000));
    let mut display = asynch::Driver::new(Tt1629bx, asynch::Blocking(bus));
    block_on(display.show(&frame_of(&FOUR, "12"))).unwrap();
    sim.press(Keys::K0_KS5);
    sim.advance_ms(5);
    assert_eq!(block_on(display.read_keys()), Ok(Keys::K0_KS5));
    assert_eq!((FOUR.read(&sim.lit()).to_string(), sim.violations()), ("12  ".into(), vec![]));
}

#[test]
fn a_timing_gives_the_datasheets_waits_plus_one_tick() {
    let waits = |timing: Timing| [timing.phase_ns(), timing.strobe_ns(), timing.reply_wait_ns()];
    assert_eq!(waits(Timing::FAST), [500, 1000, 2000]);
    assert_eq!(waits(Timing::FAST.with_tick_ns(7).with_tick_ns(30)), [530, 1030, 2030]);
    assert_eq!(waits(Timing::from_hz(1).unwrap().with_tick_ns(u32::MAX)), [u32::MAX; 3]);
    assert_eq!(Timing::from_hz(1_000_000), Some(Timing::FAST));
}

#[test]
fn using_the_transport_directly_makes_the_next_call_send_everything() {
    let sim = Sim::new(Model::TT1629A);
    let mut display = Driver::new(Tt1629a, Switching(sim.clone(), Timing::FAST));
    display.show(&FULL).unwrap();
    assert_eq!(display.transport().1, Timing::FAST);
    display.transport_mut().write(Packet::new(0x80, &[]).unwrap()).unwrap();
    assert_eq!(sim.lit(), Frame::new());
    display.show(&FULL).unwrap();
    assert_eq!(sim.lit(), FULL);

    let mut display = asynch::Driver::new(Tt1629a, Fifo(vec![]));
    block_on(display.show(&FULL)).unwrap();
    let first = std::mem::take(&mut display.transport_mut().0);
    block_on(display.show(&FULL)).unwrap();
    assert_eq!(display.transport().0, first);
}

/// A write-only queue, as a PIO state machine has.
struct Fifo(Vec<Vec<u8>>);

impl asynch::Transport for Fifo {
    type Error = Infallible;

    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Infallible> {
        self.0.push(packet.bytes().collect());
        Ok(())
    }
}

#[test]
fn an_async_transport_from_outside_needs_no_read() {
    let mut display = asynch::Driver::new(Tt1629a, Fifo(vec![]));
    block_on(display.show(&FULL)).unwrap();
    assert_eq!(
        display.release().0,
        [vec![0x40], [vec![0xC0], vec![0xFF; 16]].concat(), vec![0x8F]]
    );
}

/// A pin that can neither read nor fail.
struct OutputOnly(Pin);

impl ErrorType for OutputOnly {
    type Error = Infallible;
}

impl OutputPin for OutputOnly {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.set_low().map_err(|fault| panic!("{fault}"))
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.set_high().map_err(|fault| panic!("{fault}"))
    }
}

#[test]
fn a_tt1629a_works_with_output_only_pins_of_any_error_types() {
    let sim = Sim::new(Model::TT1629A);
    let [stb, clk, dio] = [sim.stb(), sim.clk(), sim.dio()].map(OutputOnly);
    let mut display = Driver::new(Tt1629a, Tm16xx::new(stb, clk, dio, sim.delay()));
    display.show(&FULL).unwrap();
    assert_eq!(sim.lit(), FULL);

    let (stb, _, dio, delay) = display.release().release();
    Driver::new(Tt1629a, Tm16xx::new(stb, sim.clk(), dio, delay))
        .show(&frame_of(&FOUR, "8"))
        .unwrap();
    assert_eq!(FOUR.read(&sim.lit()).to_string(), "8   ");
}
