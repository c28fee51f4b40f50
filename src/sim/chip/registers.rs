//! What a chip does with whole bytes.

use super::{Control, DigitCommand, Family, Framing, Model, Rule};
use crate::{Brightness, Frame};

/// A rule, what was measured, and the limit.
type Fault = (Rule, usize, usize);

const READ: u8 = 0x02;
const FIXED: u8 = 0x04;
const TEST: u8 = 0x08;
const ON: u8 = 0x08;

#[derive(Debug)]
pub(in crate::sim) struct Registers {
    pub(in crate::sim) model: Model,
    ram: [u8; 16],
    /// Which bytes hold what the host wrote, and not junk.
    written: [bool; 16],
    /// `None` for a chip without modes, or while a capture has not shown it.
    mode: Option<u8>,
    data_command: u8,
    /// The mode and data command that the host sent. The host's writes are checked against these,
    /// since it cannot know that the chip has been scrambled.
    sent_mode: Option<u8>,
    sent_data_command: u8,
    control: u8,
    /// Whether a TM1650 sleeps. If display control has it on, a key wakes it.
    sleeps: bool,
    /// Whether the display has been on since power-on or the last change of mode.
    has_been_on: bool,
    address: usize,
    saw_power_on: bool,
    noise: u32,
}

/// What a host seldom changes, so that a damaged transfer is taken to have left it alone.
#[derive(Clone, Copy, Debug)]
pub(in crate::sim) struct Settings {
    pub mode: Option<u8>,
    control: u8,
}

impl Registers {
    pub(in crate::sim) fn at_power_on(model: Model) -> Self {
        let mode = model.modes.last().map(|&(mode, ..)| mode);
        let mut registers = Self {
            mode,
            sent_mode: mode,
            control: 0x80,
            has_been_on: false,
            saw_power_on: true,
            ..Self::running(model)
        };
        registers.fill_with_junk();
        registers
    }

    /// A chip that was set up before anyone watched: taken to be lit and ready for a write.
    pub(in crate::sim) fn running(model: Model) -> Self {
        Self {
            model,
            ram: [0; 16],
            written: [false; 16],
            mode: None,
            data_command: 0x40,
            sent_mode: None,
            sent_data_command: 0x40,
            control: 0x8F,
            sleeps: false,
            has_been_on: true,
            address: 0,
            saw_power_on: false,
            noise: 0x1629,
        }
    }

    pub(in crate::sim) fn settings(&self) -> Settings {
        Settings { mode: self.mode, control: self.control }
    }

    /// Forgets everything, and goes back to these settings.
    pub(in crate::sim) fn forget(&mut self, Settings { mode, control }: Settings) {
        *self = Self { mode, sent_mode: mode, control, ..Self::running(self.model) };
    }

    pub(in crate::sim) fn ram(&self) -> &[u8] {
        &self.ram[..self.model.ram_len()]
    }

    /// The RAM, with `None` for bytes that were not seen being written.
    pub(in crate::sim) fn known_ram(&self) -> impl Iterator<Item = Option<u8>> {
        self.ram().iter().zip(self.written).map(|(&byte, written)| written.then_some(byte))
    }

    /// The LEDs whose bytes of RAM were not seen being written.
    pub(in crate::sim) fn unknown_leds(&self) -> Frame {
        self.frame_of(|address| {
            let is_unknown = address < self.model.ram_len() && !self.written[address];
            if is_unknown { 0xFF } else { 0 }
        })
    }

    pub(in crate::sim) fn has_fixed_address(&self) -> bool {
        self.data_command & FIXED != 0
    }

    pub(in crate::sim) fn mode(&self) -> Option<u8> {
        self.mode
    }

    pub(in crate::sim) fn brightness(&self) -> Option<Brightness> {
        Brightness::new(self.control & 7).filter(|_| self.control & ON != 0 && !self.sleeps)
    }

    pub(in crate::sim) fn is_asleep(&self) -> bool {
        self.sleeps
    }

    pub(in crate::sim) fn wake(&mut self) {
        self.sleeps = false;
    }

    /// Whether it looks at its keys. A TM1650 that sleeps looks only for one that wakes it.
    pub(in crate::sim) fn is_scanning(&self) -> bool {
        match self.model.family {
            Family::Tm1650 => self.control & ON != 0,
            _ => self.has_been_on || !self.model.scans_only_once_on,
        }
    }

    pub(in crate::sim) fn lit(&self) -> Frame {
        if self.brightness().is_none() {
            return Frame::new();
        }
        self.frame_of(|address| self.ram[address] & self.model.wired_bits(self.mode, address))
    }

    fn frame_of(&self, byte_at: impl Fn(usize) -> u8) -> Frame {
        Frame::from_bytes(core::array::from_fn(|index| byte_at(self.model.address_of(index))))
    }

    /// Takes byte number `index` of a transfer that began with `command`.
    pub(super) fn take(&mut self, command: u8, index: usize, byte: u8) -> Result<(), Fault> {
        let family = self.model.family;
        let allow_data = |bytes: usize| ensure(index <= bytes, (Rule::Length, index, bytes));
        if family.framing() == Framing::Tm1650 {
            return match (DigitCommand::of(family, command), index) {
                (None, _) => Err((Rule::Command, command.into(), 0)),
                (Some(DigitCommand::Digit(address)), 0) => {
                    self.address = address;
                    Ok(())
                }
                // Only the FD6551 steps its address.
                (Some(DigitCommand::Digit(_)), _) if index == 1 || family == Family::Fd6551 => {
                    self.data(byte)
                }
                (Some(DigitCommand::Control), 1) => self.control_byte(byte),
                _ => allow_data(1),
            };
        }
        match index {
            0 => self.command(byte),
            _ if command >= 0xC0 => self.data(byte),
            _ => allow_data(if family.is_read(command) { self.model.key_bytes() } else { 0 }),
        }
    }

    /// Takes the first byte of a transfer.
    fn command(&mut self, byte: u8) -> Result<(), Fault> {
        match byte {
            0x00..=0x3F => self.set_mode(byte),
            0x40..=0x7F => self.set_data_command(byte),
            0x80..=0xBF => self.set_control(byte),
            0xC0..=0xFF => {
                self.address = usize::from(byte & 0x3F);
                self.check_address()
            }
        }
    }

    fn set_data_command(&mut self, byte: u8) -> Result<(), Fault> {
        let fault = |rule, allowed: u8| (rule, byte.into(), (byte & allowed).into());
        ensure(byte & 0x01 == 0, fault(Rule::DataCommand, 0x40 | FIXED | READ))?;
        let can_read = self.model.family != Family::Tm1640;
        ensure(byte & READ == 0 || can_read, fault(Rule::DataCommand, 0x40 | FIXED))?;
        self.data_command = byte;
        self.sent_data_command = byte;
        ensure(byte & TEST == 0, fault(Rule::TestMode, 0x40 | FIXED | READ))
    }

    /// Takes a byte that follows an address.
    fn data(&mut self, byte: u8) -> Result<(), Fault> {
        let sent = self.sent_data_command;
        ensure(sent & READ == 0, (Rule::WriteAfterRead, sent.into(), 0x40))?;
        self.check_address()?;
        let wired = self.model.wired_bits(self.sent_mode, self.address);
        if self.data_command & READ == 0 {
            self.ram[self.address] = byte;
            self.written[self.address] = true;
        }
        if !self.has_fixed_address() {
            self.address += 1;
        }
        let unwired = byte & !wired;
        ensure(
            unwired == 0 || self.data_command != sent,
            (Rule::UnusedBits, byte.into(), wired.into()),
        )
    }

    /// Changes the RAM, the mode, the addressing and display control, as interference does.
    pub(in crate::sim) fn scramble(&mut self) {
        self.fill_with_junk();
        let noise = self.junk();
        let others =
            self.model.modes.iter().map(|&(mode, ..)| mode).filter(|&mode| Some(mode) != self.mode);
        self.mode = others.cycle().nth(usize::from(noise % 3)).or(self.mode);
        if self.model.framing() != Framing::Tm1650 {
            self.data_command = 0x40 | if self.data_command & FIXED == 0 { FIXED } else { READ };
        }
        // At least the lowest bit of the brightness changes.
        self.control ^= (noise & 0x0F) | 0x01;
    }

    /// Takes the control byte of a TM1650 or a relative.
    fn control_byte(&mut self, byte: u8) -> Result<(), Fault> {
        let Control { is_on, sleeps, wakes_at_a_key, level, defined_bits, .. } =
            Control::of(self.model.family, byte);
        self.sleeps = sleeps;
        self.set_control(0x80 | if is_on || wakes_at_a_key { ON } else { 0 } | level)?;
        ensure(byte & !defined_bits == 0, (Rule::UnusedBits, byte.into(), defined_bits.into()))
    }

    fn set_control(&mut self, byte: u8) -> Result<(), Fault> {
        self.control = byte;
        self.has_been_on |= byte & ON != 0;
        let (written, len) = (self.known_ram().flatten().count(), self.model.ram_len());
        // The FD655's datasheet has it switched on first.
        let must_be_written = self.saw_power_on && self.model.family != Family::Fd655;
        ensure(byte & ON == 0 || written == len || !must_be_written, (Rule::StartUp, written, len))
    }

    fn set_mode(&mut self, byte: u8) -> Result<(), Fault> {
        let (mode, modes) = (byte & 3, self.model.modes);
        ensure(
            modes.iter().any(|&(known, ..)| known == mode),
            (Rule::DisplayMode, byte.into(), modes.len()),
        )?;
        self.sent_mode = Some(mode);
        if self.mode.replace(mode).is_some_and(|old| old != mode) {
            self.control &= !ON;
            self.has_been_on = false;
            self.written = [false; 16];
            self.fill_with_junk();
        }
        Ok(())
    }

    fn check_address(&self) -> Result<(), Fault> {
        let len = self.model.ram_len();
        ensure(self.address < len, (Rule::Address, self.address, len.saturating_sub(1)))
    }

    fn fill_with_junk(&mut self) {
        for address in 0..self.ram.len() {
            self.ram[address] ^= self.junk().max(1);
        }
    }

    /// The same junk in every run, so that tests repeat.
    fn junk(&mut self) -> u8 {
        self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.noise.to_be_bytes()[0]
    }
}

fn ensure(kept: bool, fault: Fault) -> Result<(), Fault> {
    if kept { Ok(()) } else { Err(fault) }
}
