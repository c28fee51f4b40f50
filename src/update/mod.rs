//! The transfers that bring a chip up to date, in the chip's own commands.
//!
//! The family has two command sets, and each has a file here.

mod addressed;
mod ram;
mod registers;

pub(crate) use ram::Ram;

use crate::Brightness;
use crate::chip::Protocol;
use crate::transport::Packet;

/// How the chip steps through its RAM during a write. The values are the data commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Addressing {
    Incrementing = 0x40,
    Fixed = 0x44,
}

/// What display control makes of the chip.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Power {
    On,
    Off,
    /// Off until a key is pressed. Only the TM1650 has this.
    Asleep,
}

/// The next of the transfers that start the key scan of an FD628 or FD620 that is to stay dark.
#[derive(Clone, Copy)]
pub(crate) enum ScanStart {
    Blank { ram_len: u8 },
    SwitchOn,
    SwitchOff,
    Done,
}

/// What is still to be sent. A command set leaves out the parts that its chips do not have.
pub(crate) struct Update<'a> {
    pub(crate) protocol: Protocol,
    pub(crate) mode: Option<u8>,
    pub(crate) addressing: Option<Addressing>,
    pub(crate) scan_start: ScanStart,
    pub(crate) ram: Ram<'a>,
    pub(crate) control: Option<(Power, Brightness)>,
}

impl<'a> Iterator for Update<'a> {
    type Item = Packet<'a>;

    fn next(&mut self) -> Option<Packet<'a>> {
        if self.protocol.is_i2c() {
            registers::next_packet(self)
        } else {
            addressed::next_packet(self)
        }
    }
}

/// The command that makes the chip send its keys.
pub(crate) const fn read_command(protocol: Protocol) -> u8 {
    if protocol.is_i2c() { registers::READ_KEYS } else { addressed::READ_KEYS }
}
