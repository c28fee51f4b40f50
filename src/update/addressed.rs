//! The commands of the three-wire chips, the TM1637 and the TM1640: an address, then any number
//! of bytes.

use super::{Power, ScanStart, Update};
use crate::Frame;
use crate::transport::Packet;

pub(super) const READ_KEYS: u8 = 0x42;
const DISPLAY_CONTROL: u8 = 0x80;
const DISPLAY_ON: u8 = 0x08;
const ADDRESS: u8 = 0xC0;
/// Keeps a wrong mode number in a chip's table from turning into another command.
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
    if let Some(packet) = start_scan(&mut update.scan_start) {
        return Some(packet);
    }
    if let Some(start) = update.ram.first_dirty() {
        let end = update.ram.end_of_run(start);
        update.ram.mark_sent_below(end);
        return Some(Packet::of_ram(ADDRESS + start, update.ram.bytes, start.into()..end.into()));
    }
    let (power, brightness) = update.control.take()?;
    let switch = if power == Power::On { DISPLAY_ON } else { 0 };
    Some(Packet::command_only(DISPLAY_CONTROL | switch | brightness.level()))
}

fn start_scan(step: &mut ScanStart) -> Option<Packet<'static>> {
    let (packet, next) = match *step {
        ScanStart::Blank { ram_len } => (
            Packet::of_ram(ADDRESS, const { &Frame::new() }, 0..ram_len.into()),
            ScanStart::SwitchOn,
        ),
        ScanStart::SwitchOn => {
            (Packet::command_only(DISPLAY_CONTROL | DISPLAY_ON), ScanStart::SwitchOff)
        }
        ScanStart::SwitchOff => (Packet::command_only(DISPLAY_CONTROL), ScanStart::Done),
        ScanStart::Done => return None,
    };
    *step = next;
    Some(packet)
}
