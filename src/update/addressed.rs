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
    if let Some(mode) = update.mode.take() {
        return Some(Packet::command_only(mode & MODE_MASK));
    }
    if let Some(addressing) = update.addressing.take() {
        return Some(Packet::command_only(addressing as u8));
    }
    if let Some(start) = update.ram.first_dirty() {
        return Some(take_run(&mut update.ram, start));
    }
    let (enabled, brightness) = update.control.take()?;
    let switch = if enabled { DISPLAY_ON } else { 0 };
    Some(Packet::command_only(DISPLAY_CONTROL | switch | brightness.level()))
}

/// The run of dirty bytes from `start`. A new transfer costs more than a byte, so a run goes on
/// over one unchanged byte and ends at two.
fn take_run<'a>(ram: &mut Ram<'a>, start: u8) -> Packet<'a> {
    let mut end = start;
    while ram.is_dirty(end) || ram.is_dirty(end + 1) {
        ram.mark_sent(end);
        end += 1;
    }
    Packet::of_ram(ADDRESS + start, ram.bytes, usize::from(start)..usize::from(end))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chip::AddressMap;
    use crate::{Frame, Grid};

    #[test]
    fn a_run_bridges_one_unchanged_byte_but_not_two() {
        let (frame, mut buffer) = (Frame::new(), Frame::new());
        let dirty = 0b1100_0000_0010_0101;
        let mut ram = Ram::new(AddressMap::new(Grid::G8, 0xFFFF), &frame, dirty, &mut buffer);
        for expected in [(0xC0, 3), (0xC5, 1), (0xCE, 2)] {
            let start = ram.first_dirty().unwrap();
            let packet = take_run(&mut ram, start);
            assert_eq!((packet.command(), packet.data().len()), expected);
        }
        assert_eq!(ram.first_dirty(), None);
    }
}
