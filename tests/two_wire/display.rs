//! What goes on the wires, against the datasheets' flow charts and other drivers' sequences.

use embassy_futures::block_on;
use embedded_hal::digital::{ErrorType, OutputPin, PinState};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use tm16xx_driver::chip::{Chip, Tm1637, Tm1640, Tm1650};
use tm16xx_driver::sim::{Line, Model, Pin, PinFault, Sim};
use tm16xx_driver::transport::{I2c, Packet, ReadTransport, Transport, TwoWire};
use tm16xx_driver::{Brightness, Driver, Error, Frame, Keys, Timing, asynch};

use crate::support::{PARTS, Part, digits, heard, rising_edges};

const DIGITS_1234: [u8; 4] = [0x06, 0x5B, 0x4F, 0x66];

#[test]
fn the_first_call_sends_everything_and_later_ones_only_changes() {
    for (model, start_up, one_digit) in [
        (Model::TM1637, "(40) (C0 06 5B 4F 66 00 00) (8F)", "(C2 7F)"),
        (Model::TM1636, "(40) (C0 06 5B 4F 66) (8F)", "(C2 7F)"),
        (Model::TM1651, "(40) (C0 06 5B 4F 66) (8F)", "(C2 7F)"),
        (Model::HBS658, "(40) (C0 06 5B 4F 66 00) (8F)", "(C2 7F)"),
        (
            Model::TM1640,
            "(40) (C0 06 5B 4F 66 00 00 00 00 00 00 00 00 00 00 00 00) (8F)",
            "(C2 7F)",
        ),
        (Model::TM1650, "(68 06) (6A 5B) (6C 4F) (6E 66) (48 01)", "(6C 7F)"),
        (Model::FD6551, "(66 06) (68 5B) (6A 4F) (6C 66) (6E 00) (48 01)", "(6A 7F)"),
        (Model::FD655, "(48 01) (66 06) (68 5B) (6A 4F) (6C 66) (6E 00)", "(6A 7F)"),
    ] {
        let sim = Sim::new(model);
        let mut display = Part::of(model).on(&sim, Timing::DEFAULT);
        display.show(&digits(&DIGITS_1234)).unwrap();
        assert_eq!((heard(&sim).as_str(), sim.lit()), (start_up, digits(&DIGITS_1234)));
        for expected in [one_digit, ""] {
            display.show(&digits(&[0x06, 0x5B, 0x7F, 0x66])).unwrap();
            assert_eq!(heard(&sim), expected);
        }
        assert_eq!(sim.violations(), []);
    }
}

#[test]
fn dio_has_the_datasheets_level_at_each_rising_edge() {
    for (model, command, data, expected) in [
        (Model::TM1637, 0x40, &[][..], "00000010 0 0"),
        (Model::TM1637, 0x42, &[], "01000010 0 10101111 0 0"),
        (Model::TM1640, 0xC0, &[0x06], "00000011 01100000 0"),
        (Model::TM1650, 0x48, &[0x01], "01001000 0 00000001 0 0"),
        // The power-on code, and a NACK.
        (Model::TM1650, 0x4F, &[], "01001111 0 00101110 1 0"),
    ] {
        let sim = Sim::new(model);
        sim.press(Keys::K1_KS3);
        sim.advance_ms(10);
        let mut bus = sim.two_wire().with_timing(Timing::DEFAULT);
        bus.set_protocol(Part::of(model).address_map().protocol());
        match command {
            0x42 | 0x4F => assert_eq!(bus.read(command, &mut [0]), Ok(PinState::High)),
            _ => bus.write(Packet::new(command, data).unwrap()).unwrap(),
        }
        let level = |&(_, dio): &(u64, PinState)| if dio == PinState::High { '1' } else { '0' };
        let levels: String = rising_edges(&sim).iter().map(level).collect();
        assert_eq!(levels, expected.replace(' ', ""), "{} {command:02X}", model.name());
    }
}

#[test]
fn brightness_runs_from_dimmest_to_brightest() {
    for (model, levels, off) in [
        (Model::TM1637, "(88) (89) (8A) (8B) (8C) (8D) (8E) (8F)", "(87)"),
        (Model::TM1640, "(88) (89) (8A) (8B) (8C) (8D) (8E) (8F)", "(87)"),
        (
            Model::TM1650,
            "(48 11) (48 21) (48 31) (48 41) (48 51) (48 61) (48 71) (48 01)",
            "(68 00) (6A 00) (6C 00) (6E 00) (48 01)",
        ),
        (
            Model::FD6551,
            "(48 0F) (48 0D) (48 0B) (48 09) (48 07) (48 05) (48 03) (48 01)",
            "(48 00)",
        ),
        (
            Model::FD655,
            "(48 21) (48 21) (48 21) (48 41) (48 41) (48 41) (48 01) (48 01)",
            "(48 00)",
        ),
    ] {
        let sim = Sim::new(model);
        let mut display = Part::of(model).on(&sim, Timing::FAST);
        display.refresh().unwrap();
        sim.clear_history();
        let seen = (0..8).map(|level| {
            display.set_brightness(Brightness::new(level).unwrap()).unwrap();
            sim.brightness().unwrap().level()
        });
        let steps =
            if model == Model::FD655 { [2, 2, 2, 5, 5, 5, 7, 7] } else { [0, 1, 2, 3, 4, 5, 6, 7] };
        assert_eq!((seen.collect::<Vec<_>>(), heard(&sim).as_str()), (steps.to_vec(), levels));
        display.set_enabled(false).unwrap();
        assert_eq!((heard(&sim).as_str(), sim.lit()), (off, Frame::new()));
    }
}

#[test]
fn only_the_chips_that_ask_for_it_are_set_up_again_when_switched_on() {
    for (model, expected) in [
        (Model::TM1637, "(8F)"),
        (Model::FD6551, "(48 01)"),
        (Model::TM1650, "(68 00) (6A 00) (6C 00) (6E 00) (48 01)"),
        (Model::FD655, "(48 01) (66 00) (68 00) (6A 00) (6C 00) (6E 00)"),
    ] {
        let sim = Sim::new(model);
        let mut display = Part::of(model).on(&sim, Timing::FAST);
        display.set_enabled(false).unwrap();
        sim.clear_history();
        for enabled in [false, true, true] {
            display.set_enabled(enabled).unwrap();
        }
        assert_eq!(heard(&sim), expected);
    }
}

#[test]
fn raw_writes_use_the_chips_own_addresses() {
    for (model, expected) in [
        (Model::TM1651, "(44) (C2 4F) (40) (C1 40 40 40)"),
        (Model::TM1650, "(6C 4F) (6A 40) (6C 40) (6E 40)"),
    ] {
        let sim = Sim::new(model);
        let mut display = Part::of(model).on(&sim, Timing::FAST);
        display.refresh().unwrap();
        sim.clear_history();
        display.write_fixed(2, 0x4F).unwrap();
        display.write(1, &[0x40; 3]).unwrap();
        let outside = Error::OutsideRam { address: 2, len: 3, ram_len: 4 };
        assert_eq!(display.write(2, &[0; 3]), Err(outside));
        assert_eq!(
            (heard(&sim).as_str(), *display.frame()),
            (expected, digits(&[0, 0x40, 0x40, 0x40]))
        );
    }
}

#[test]
fn random_calls_leave_every_chip_right() {
    for (seed, part) in (0..).zip(PARTS) {
        let (mut rng, sim) = (fastrand::Rng::with_seed(seed), Sim::new(part.model));
        let mut display = part.on(&sim, Timing::FAST);
        let mut ram = vec![0; part.grids];
        for _ in 0..300 {
            let (address, byte) = (rng.usize(..part.grids), rng.u8(..));
            match rng.u8(..5) {
                0 if part.has_keys() => assert_eq!(display.read_keys(), Ok(Keys::empty())),
                1 => {
                    sim.scramble();
                    display.refresh().unwrap();
                }
                2 => {
                    display.write_fixed(address as u8, byte).unwrap();
                    ram[address] = byte & part.segs;
                }
                _ => {
                    let bytes = display
                        .frame()
                        .as_bytes()
                        .map(|old| if rng.bool() { old } else { rng.u8(..) });
                    display.show(&Frame::from_bytes(bytes)).unwrap();
                    ram = part.ram_for(&Frame::from_bytes(bytes));
                }
            }
            assert_eq!((sim.ram(), sim.lit()), (ram.clone(), *display.frame()), "{}", part.name());
        }
        assert_eq!(sim.violations(), [], "{}", part.name());
    }
}

/// A pin that cannot be read.
struct Output(Pin);

impl ErrorType for Output {
    type Error = PinFault;
}

impl OutputPin for Output {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.0.set_low()
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.0.set_high()
    }
}

#[test]
fn a_tm1640_works_on_push_pull_outputs_with_no_pull_up() {
    let sim = Sim::new(Model::TM1640);
    sim.set_push_pull(Line::Dio, true);
    sim.set_pull_up(false);
    let bus = TwoWire::write_only(Output(sim.clk()), Output(sim.dio()), sim.delay());
    let frame = Frame::from_bytes(std::array::from_fn(|index| 17 * index as u8));
    Driver::new(Tm1640, bus.with_timing(Timing::FAST)).show(&frame).unwrap();
    assert_eq!((sim.lit(), sim.violations()), (frame, vec![]));
}

#[test]
fn i2c_gets_the_commands_as_addresses() {
    let digits_then_control = (0x34..).zip(DIGITS_1234).chain([(0x24, 0x01)]);
    let writes = digits_then_control.map(|(address, byte)| Transaction::write(address, vec![byte]));
    let transcript: Vec<_> = writes.chain([Transaction::read(0x27, vec![0x65])]).collect();

    let mut blocking = Driver::new(Tm1650, I2c::new(Mock::new(&transcript)));
    blocking.show(&digits(&DIGITS_1234)).unwrap();
    assert_eq!(blocking.read_keys(), Ok(Keys::K2_KS5));
    blocking.release().release().done();

    let mut awaited = asynch::Driver::new(Tm1650, I2c::new(Mock::new(&transcript)));
    block_on(awaited.show(&digits(&DIGITS_1234))).unwrap();
    assert_eq!(block_on(awaited.read_keys()), Ok(Keys::K2_KS5));
    awaited.release().release().done();
}

#[test]
fn two_wires_work_under_the_async_driver() {
    let sim = Sim::new(Model::TM1637);
    let mut display = asynch::Driver::new(Tm1637, sim.two_wire());
    block_on(display.show(&digits(&DIGITS_1234))).unwrap();
    assert_eq!(sim.lit(), digits(&DIGITS_1234));
    sim.unplug();
    assert_eq!(block_on(display.read_keys()), Err(Error::NoReply));
}
