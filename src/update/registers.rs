//! The commands of the TM1650 and its relatives: a register for each digit and one for control,
//! written one at a time.

use super::Update;
use crate::Brightness;
use crate::chip::Protocol;
use crate::transport::Packet;

pub(super) const READ_KEYS: u8 = 0x4F;
const CONTROL: u8 = 0x48;

/// The control byte with the display off.
const OFF: u8 = 0x00;

/// The next transfer. `None` once all has been sent.
pub(super) fn next_packet<'a>(update: &mut Update<'a>) -> Option<Packet<'a>> {
    let protocol = update.protocol;
    let digit = update.ram.first_dirty();
    // Control goes last, so that undefined RAM is never lit; but the FD655 asks for it first.
    let control_is_next = digit.is_none() || protocol == Protocol::Fd655;
    if let Some((enabled, brightness)) = update.control.take_if(|_| control_is_next) {
        let control = if enabled { lit_at(protocol, brightness) } else { &OFF };
        return Some(Packet::with_byte(CONTROL, control));
    }

    let digit = digit?;
    let byte = update.ram.bytes.as_bytes().get(usize::from(digit))?;
    update.ram.mark_sent_below(digit + 1);
    let first_digit = if protocol == Protocol::Tm1650 { 0x68 } else { 0x66 };
    Some(Packet::with_byte(first_digit + 2 * digit, byte))
}

/// The control byte with the display on. No two of the chips count their levels alike.
fn lit_at(protocol: Protocol, brightness: Brightness) -> &'static u8 {
    let dimmest_first = match protocol {
        Protocol::Fd6551 => &[0x0F, 0x0D, 0x0B, 0x09, 0x07, 0x05, 0x03, 0x01],
        Protocol::Fd655 => &[0x21, 0x21, 0x21, 0x41, 0x41, 0x41, 0x01, 0x01],
        _ => &[0x11, 0x21, 0x31, 0x41, 0x51, 0x61, 0x71, 0x01],
    };
    &dimmest_first[usize::from(brightness.level() % 8)]
}
