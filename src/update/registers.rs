//! The commands of the TM1650 and its relatives: a register for each digit and one for control,
//! written one at a time.

use super::{Power, Update};
use crate::Brightness;
use crate::chip::Protocol;
use crate::transport::Packet;

pub(super) const READ_KEYS: u8 = 0x4F;
const CONTROL: u8 = 0x48;

/// The next transfer. `None` once all has been sent.
pub(super) fn next_packet<'a>(update: &mut Update<'a>) -> Option<Packet<'a>> {
    let protocol = update.protocol;
    let digit = update.ram.first_dirty();
    // Control goes last, so that undefined RAM is never lit; but the FD655 asks for it first.
    let control_is_next = digit.is_none() || protocol == Protocol::Fd655;
    if let Some((power, brightness)) = update.control.take_if(|_| control_is_next) {
        return Some(Packet::with_byte(CONTROL, control_byte(protocol, power, brightness)));
    }

    let digit = digit?;
    let byte = update.ram.bytes.as_bytes().get(usize::from(digit))?;
    update.ram.mark_sent_below(digit + 1);
    let first_digit = if protocol == Protocol::Tm1650 { 0x68 } else { 0x66 };
    Some(Packet::with_byte(first_digit + 2 * digit, byte))
}

/// No two of the chips count their levels alike.
fn control_byte(protocol: Protocol, power: Power, brightness: Brightness) -> &'static u8 {
    let dimmest_first = match (power, protocol) {
        (Power::Off, _) => return &0x00,
        // Only a chip that is also switched on wakes at a key.
        (Power::Asleep, _) => &[0x15, 0x25, 0x35, 0x45, 0x55, 0x65, 0x75, 0x05],
        (Power::On, Protocol::Fd6551) => &[0x0F, 0x0D, 0x0B, 0x09, 0x07, 0x05, 0x03, 0x01],
        (Power::On, Protocol::Fd655) => &[0x21, 0x21, 0x21, 0x41, 0x41, 0x41, 0x01, 0x01],
        (Power::On, _) => &[0x11, 0x21, 0x31, 0x41, 0x51, 0x61, 0x71, 0x01],
    };
    &dimmest_first[usize::from(brightness.level() % 8)]
}
