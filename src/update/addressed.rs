//! The commands of the three-wire chips, the TM1637 and the TM1640: an address, then any number
//! of bytes.

use super::{Ram, Update};
use crate::transport::Packet;

pub(super) const READ_KEYS: u8 = 0x42;
const DISPLAY_CONTROL: u8 = 0x80;
const DISPLAY_ON: u8 = 0x08;
const ADDRESS: u8 = 0xC0;
/// Keeps a wrong table from making another command of a display mode.
const MODE_MASK: u8 = 0x3F;

/// The next transfer, in the datasheets' start-up order: mode, data command, RAM, and display
/// control last, so that undefined RAM is never lit. `None` once all has been sent.
pub(super) fn next_packet<'a>(update: &mut Update<'a>) -> Option<Packet<'a>> {
    let command = if let Some(mode) = update.mode.take() {
        mode & MODE_MASK
    } else if let Some(addressing) = update.addressing.take() {
        addressing as u8
    } else if update.ram.dirty != 0 {
        return Some(next_run(&mut update.ram));
    } else {
        let (enabled, brightness) = update.control.take()?;
        DISPLAY_CONTROL + if enabled { DISPLAY_ON } else { 0 } + brightness.level()
    };
    Some(Packet::command_only(command))
}

/// The first run of dirty bytes, of which there must be one. A new transfer costs more than a
/// byte, so a run goes on over one unchanged byte and ends at two.
fn next_run<'a>(ram: &mut Ram<'a>) -> Packet<'a> {
    let mut dirty = u32::from(ram.dirty);
    let mut start = 0;
    while dirty & 1 == 0 {
        dirty >>= 1;
        start += 1;
    }
    let mut end = start;
    while dirty & 0b11 != 0 {
        dirty >>= 1;
        end += 1;
    }
    ram.dirty = (dirty << end) as u16;
    Packet::of_ram(ADDRESS + start as u8, ram.bytes, start..end)
}
