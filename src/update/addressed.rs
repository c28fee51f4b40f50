//! The commands of the three-wire chips, the TM1637 and the TM1640: an address, then any number
//! of bytes.

use super::Update;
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
    if let Some(mode) = update.mode.take() {
        return Some(Packet::command_only(mode & MODE_MASK));
    }
    if let Some(addressing) = update.addressing.take() {
        return Some(Packet::command_only(addressing as u8));
    }
    if let Some(start) = update.ram.first_dirty() {
        let end = update.ram.end_of_run(start);
        update.ram.mark_sent_below(end);
        return Some(Packet::of_ram(ADDRESS + start, update.ram.bytes, start.into()..end.into()));
    }
    let (enabled, brightness) = update.control.take()?;
    let switch = if enabled { DISPLAY_ON } else { 0 };
    Some(Packet::command_only(DISPLAY_CONTROL | switch | brightness.level()))
}
