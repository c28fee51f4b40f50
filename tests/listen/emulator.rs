//! The emulator, against the simulator's chip and as the chip of this crate's driver.

use std::cell::RefCell;
use std::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};
use embedded_hal_mock::eh1::delay::NoopDelay;
use fastrand::Rng;
use tm16xx_driver::chip::catalogue::Entry;
use tm16xx_driver::chip::{Chip, KeyScan, Tm1637, Tm1638, Tm1650};
use tm16xx_driver::listen::Emulator;
use tm16xx_driver::sim::{Framing, Line, Model, Sim};
use tm16xx_driver::transport::{ReadTransport, TwoWire};
use tm16xx_driver::{Driver, Frame, Keys, Tm16xx, with_any_chip};

use crate::support::*;

/// An emulator on an open-drain DIO, and what the host does with the lines.
pub struct Bus<C> {
    pub emulator: Emulator<C>,
    host: Levels,
    is_released: bool,
}

impl<C: Chip> Bus<C> {
    pub fn new(chip: C) -> Self {
        let mut bus = Self { emulator: Emulator::new(chip), host: IDLE, is_released: true };
        bus.drive(IDLE);
        bus
    }

    fn dio(&self) -> bool {
        self.host.dio && self.is_released
    }

    fn drive(&mut self, host: Levels) -> Levels {
        self.host = host;
        // The emulator's own answer is a change of the line too.
        for _ in 0..2 {
            self.is_released =
                self.emulator.sample(host.stb, host.clk, self.dio()) == PinState::High;
        }
        Levels { dio: self.dio(), ..host }
    }

    fn play(&mut self, host: &[Levels]) -> Vec<Levels> {
        host.iter().map(|&levels| self.drive(levels)).collect()
    }
}

pub struct HostPin<'a, C>(pub &'a RefCell<Bus<C>>, pub Line);

impl<C> ErrorType for HostPin<'_, C> {
    type Error = Infallible;
}

impl<C: Chip> OutputPin for HostPin<'_, C> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set_state(PinState::Low)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set_state(PinState::High)
    }

    fn set_state(&mut self, state: PinState) -> Result<(), Infallible> {
        let mut host = self.0.borrow().host;
        match self.1 {
            Line::Stb => host.stb = state.into(),
            Line::Clk => host.clk = state.into(),
            Line::Dio => host.dio = state.into(),
        }
        self.0.borrow_mut().drive(host);
        Ok(())
    }
}

impl<C: Chip> InputPin for HostPin<'_, C> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.borrow().dio())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0.borrow().dio())
    }
}

pub fn three_wire<C: Chip>(bus: &RefCell<Bus<C>>) -> impl ReadTransport<Error: std::fmt::Debug> {
    Tm16xx::new(
        HostPin(bus, Line::Stb),
        HostPin(bus, Line::Clk),
        HostPin(bus, Line::Dio),
        NoopDelay,
    )
}

pub fn two_wire<C: Chip>(bus: &RefCell<Bus<C>>) -> impl ReadTransport<Error: std::fmt::Debug> {
    TwoWire::new(HostPin(bus, Line::Clk), HostPin(bus, Line::Dio), NoopDelay)
}

fn serve<C: KeyScan + Copy>(
    (model, chip): (Model, C),
    bus: &RefCell<Bus<C>>,
    transport: impl ReadTransport<Error: std::fmt::Debug>,
) {
    let (mut driver, mut rng) = (Driver::new(chip, transport), Rng::with_seed(1637));
    let pins = Frame::from_iter(chip.address_map().leds());
    for _ in 0..20 {
        let frame = Frame::from_bytes(rng.u128(..).to_le_bytes());
        driver.show(&frame).unwrap();
        assert_eq!(*bus.borrow().emulator.frame(), frame & pins, "{}", model.name());
    }
    for key in Entry::of(model).unwrap().keys().iter() {
        assert_eq!(driver.read_keys().unwrap(), Keys::empty(), "{}", model.name());
        assert_eq!(bus.borrow_mut().emulator.set_keys(key), key, "{}", model.name());
        assert_eq!(driver.read_keys().unwrap(), key, "{}", model.name());
        assert_eq!(bus.borrow().emulator.listener().keys(), key, "{}", model.name());
        bus.borrow_mut().emulator.set_keys(Keys::empty());
    }
    assert_eq!(counts(bus.borrow().emulator.listener())[1..], [0, 0], "{}", model.name());
}

#[test]
fn the_driver_takes_it_for_any_chip() {
    for (model, chip) in chips() {
        with_any_chip!(chip.entry, chip.mode, |chip| {
            let bus = RefCell::new(Bus::new(chip));
            match model.framing() {
                Framing::ThreeWire => serve((model, chip), &bus, three_wire(&bus)),
                _ => serve((model, chip), &bus, two_wire(&bus)),
            }
        });
    }
}

/// A host that leaves DIO alone in each ninth clock, so that the chip's ACK shows.
fn releasing_host(framing: Framing, bytes: &[u8]) -> Vec<Levels> {
    let mut wave = waveform(framing, bytes);
    let falls: Vec<_> = (1..wave.len()).filter(|&at| wave[at - 1].clk && !wave[at].clk).collect();
    if matches!(framing, Framing::Tm1637 | Framing::Tm1650) {
        for clock in falls.windows(2).skip(8).step_by(9) {
            wave[clock[0]..clock[1]].iter_mut().for_each(|levels| levels.dio = true);
        }
    }
    wave
}

#[test]
fn it_does_with_dio_what_the_simulated_chip_does() {
    let mut rng = Rng::with_seed(1650);
    // The TM1651 ends its ACK early, which this host does not allow for.
    for (model, chip) in chips().filter(|&(model, _)| model != Model::TM1651) {
        let (entry, framing) = (chip.entry, model.framing());
        let read = [vec![read_command(model)], vec![0xFF; entry.reply_len()]].concat();
        let on = if framing == Framing::Tm1650 { vec![0x48, 0x01] } else { vec![0x8F] };
        let mut transfers = vec![on, vec![write_command(model, 1), 0x5A], vec![0xD0, 0x00]];
        transfers.extend(Some(read).filter(|read| read.len() > 1));

        let mut presses = vec![Keys::empty()];
        presses.extend(entry.keys().iter().flat_map(|key| [key, Keys::empty()]));
        if framing == Framing::ThreeWire {
            presses.extend((0..20).map(|_| Keys::from_bits_truncate(rng.u64(..))));
        }
        with_any_chip!(entry, chip.mode, |chip| {
            let (sim, mut bus) = (Sim::new(model), Bus::new(chip));
            for &keys in &presses {
                sim.release(Keys::all());
                sim.press(keys);
                sim.advance_ms(200);
                assert_eq!(bus.emulator.set_keys(keys), keys & entry.keys());
                for bytes in &transfers {
                    let host = releasing_host(framing, bytes);
                    let context = format!("{}, {keys:?}, {bytes:02X?}", model.name());
                    assert!(bus.play(&host) == play(&sim, &host), "{context}");
                }
            }
        });
    }
}

#[test]
fn beside_the_real_chip_only_a_press_that_is_sent_as_zeros_gets_through() {
    fn press_beside<C: KeyScan>(chip: C, model: Model) -> Keys {
        let (sim, mut bus) = (Sim::new(model), Bus::new(chip));
        bus.emulator.set_keys(Keys::K1_KS3);
        let mut read = vec![0xFF; 1 + Entry::of(model).unwrap().reply_len()];
        read[0] = read_command(model);
        bus.play(&play(&sim, &waveform(model.framing(), &read)));
        bus.emulator.listener().keys()
    }
    assert_eq!(press_beside(Tm1637, Model::TM1637), Keys::K1_KS3);
    assert_eq!(press_beside(Tm1638, Model::TM1638), Keys::empty());
    assert_eq!(press_beside(Tm1650, Model::TM1650), Keys::empty());
}

#[test]
fn set_keys_tells_which_keys_the_chip_can_report() {
    let chord = Keys::K1_KS1 | Keys::K1_KS2;
    assert_eq!(Emulator::new(Tm1638).set_keys(chord | Keys::K0_KS1), chord);
    assert_eq!(Emulator::new(Tm1650).set_keys(chord | Keys::K3_KS7), chord);
    let reported = Emulator::new(Tm1637).set_keys(chord);
    assert!(reported == Keys::K1_KS1 || reported == Keys::K1_KS2);
    assert_eq!(Emulator::new(Tm1637).set_keys(Keys::K3_KS1), Keys::empty());
}

#[test]
fn keys_that_change_during_a_reply_wait_for_the_next() {
    let read = waveform(Framing::ThreeWire, &[0x42, 0xFF, 0xFF, 0xFF, 0xFF]);
    let mut bus = Bus::new(Tm1638);
    bus.emulator.set_keys(Keys::K3_KS1);
    bus.play(&read[..read.len() / 2]);
    bus.emulator.set_keys(Keys::K3_KS8);
    bus.play(&read[read.len() / 2..]);
    assert_eq!(bus.emulator.listener().keys(), Keys::K3_KS1);
    bus.play(&read);
    assert_eq!(bus.emulator.listener().keys(), Keys::K3_KS8);
}

#[test]
fn a_raw_reply_goes_out_as_it_is() {
    let bus = RefCell::new(Bus::new(Tm1638));
    bus.borrow_mut().emulator.set_reply(&[0x88, 0xA5]);
    let mut reply = [0xFF; 3];
    three_wire(&bus).read(0x42, &mut reply).unwrap();
    assert_eq!(reply, [0x88, 0xA5, 0x00]);
}

#[test]
fn it_lets_go_of_dio_when_a_read_is_cut_short_or_levels_are_lost() {
    let read = waveform(Framing::ThreeWire, &[0x42, 0xFF]);
    let mut bus = Bus::new(Tm1638);
    assert!(!bus.play(&read[..read.len() - 6]).last().unwrap().dio);
    assert!(bus.drive(IDLE).dio);

    bus.play(&read[..read.len() - 6]);
    bus.emulator.mark_lost();
    assert!(bus.play(&read[read.len() - 6..]).iter().all(|levels| levels.dio));
}

#[test]
fn an_emulator_rests_at_its_idle_reply_and_presses_a_code() {
    const IDLE_REPLY: [u8; 2] = [0x1B, 0x1B];
    let mut bus = Bus::new(Tm1638);
    bus.emulator = Emulator::new(Tm1638).with_idle_reply(&IDLE_REPLY);
    let read = |bus: &mut Bus<_>| {
        bus.play(&waveform(Framing::ThreeWire, &[0x42, 0xFF, 0xFF]));
        bus.emulator.listener().reply().to_vec()
    };
    assert_eq!(read(&mut bus), IDLE_REPLY);
    bus.emulator.set_reply(&[0x08, 0x09]);
    assert_eq!(read(&mut bus), [0x08, 0x09]);
    bus.emulator.release();
    assert_eq!(read(&mut bus), IDLE_REPLY);

    // A key of the matrix adds its bit to those that are always set.
    assert_eq!(bus.emulator.set_keys(Keys::K1_KS1), Keys::K1_KS1);
    assert_eq!(read(&mut bus)[0] & 0x77, 0x17);
    assert_eq!(bus.emulator.set_keys(Keys::empty()), Keys::empty());
    assert_eq!(read(&mut bus), IDLE_REPLY);
}
