//! Converts between keys and the bytes of a reply, using the chip's own decoder.

use crate::Keys;
use crate::chip::{KeyScan, Protocol};

/// The byte that a protocol's chips send while no key has been pressed.
pub(super) const fn resting_byte(protocol: Protocol) -> u8 {
    if protocol.all_ones_is_a_reply() {
        0xFF
    } else if protocol.is_i2c() {
        0x2E
    } else {
        0x00
    }
}

/// The reply in which `chip` reports `keys`, or as many of them as it can at once.
///
/// It is found by trying bytes on [`KeyScan::decode_keys`], which takes thousands of cycles. So
/// firmware that shares an [`Emulator`](super::Emulator) with an interrupt calls this first, and
/// only [`set_reply`](super::Emulator::set_reply) with the interrupt masked.
///
/// ```
/// use tm16xx_driver::{Keys, chip::Tm1637, listen::encode_keys};
///
/// assert_eq!(encode_keys(&Tm1637, Keys::K1_KS3), [0xF5]);
/// ```
pub fn encode_keys<C: KeyScan>(chip: &C, keys: Keys) -> C::Reply {
    let mut search = ReplySearch {
        chip,
        wanted: keys & C::KEYS,
        reply: resting_reply(chip),
        reported: Keys::empty(),
    };
    // Most chips have a bit for each key. The others have a code, which takes longer to find.
    let len = search.reply.as_mut().len();
    for bit in 0..8 * len {
        search.try_flipping(bit / 8, [1 << (bit % 8)]);
    }
    for index in 0..len {
        search.try_flipping(index, 1..=u8::MAX);
    }
    search.reply
}

/// The keys in the bytes that a host read, which may be fewer or more than the chip has.
pub(super) fn decode_keys<C: KeyScan>(chip: &C, bytes: &[u8]) -> Keys {
    let mut reply = resting_reply(chip);
    let mut last_byte = None;
    for (slot, &byte) in reply.as_mut().iter_mut().zip(bytes) {
        (*slot, last_byte) = (byte, Some(byte));
    }
    let is_pull_up_alone =
        last_byte == Some(0xFF) && !chip.address_map().protocol().all_ones_is_a_reply();
    if last_byte.is_none() || is_pull_up_alone { Keys::empty() } else { chip.decode_keys(reply) }
}

/// A reply with no key in it. It is the usual one, with any bits flipped that this chip inverts.
fn resting_reply<C: KeyScan>(chip: &C) -> C::Reply {
    let mut reply = C::Reply::default();
    for byte in reply.as_mut() {
        *byte = resting_byte(chip.address_map().protocol());
    }
    let mut reported = decode_flipped(chip, &mut reply, 0, 0);
    for bit in 0..8 * reply.as_mut().len() {
        if reported.is_empty() {
            break;
        }
        let (index, flips) = (bit / 8, 1 << (bit % 8));
        let keys = decode_flipped(chip, &mut reply, index, flips);
        if keys != reported && reported.contains(keys) {
            flip(reply.as_mut(), index, flips);
            reported = keys;
        }
    }
    reply
}

/// Changes a reply for as long as that adds wanted keys to it, and no others.
struct ReplySearch<'a, C: KeyScan> {
    chip: &'a C,
    wanted: Keys,
    reply: C::Reply,
    reported: Keys,
}

impl<C: KeyScan> ReplySearch<'_, C> {
    /// Flips the bits of one byte by the best of `patterns`, if any is an improvement.
    fn try_flipping(&mut self, index: usize, patterns: impl IntoIterator<Item = u8>) {
        let mut best = 0;
        for pattern in patterns {
            if self.reported == self.wanted {
                break;
            }
            let keys = decode_flipped(self.chip, &mut self.reply, index, pattern);
            if self.wanted.contains(keys) && count(keys) > count(self.reported) {
                (self.reported, best) = (keys, pattern);
            }
        }
        flip(self.reply.as_mut(), index, best);
    }
}

/// The keys in a copy of `reply` with some bits of one byte flipped. A reply need not be `Clone`.
fn decode_flipped<C: KeyScan>(chip: &C, reply: &mut C::Reply, index: usize, flips: u8) -> Keys {
    let mut copy = C::Reply::default();
    for (to, from) in copy.as_mut().iter_mut().zip(reply.as_mut()) {
        *to = *from;
    }
    flip(copy.as_mut(), index, flips);
    chip.decode_keys(copy)
}

fn flip(bytes: &mut [u8], index: usize, flips: u8) {
    if let Some(byte) = bytes.get_mut(index) {
        *byte ^= flips;
    }
}

fn count(keys: Keys) -> u32 {
    keys.bits().count_ones()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chip::{Tm1637, Tm1638, Tm1650, Tt1628, tt1628::Mode};

    #[test]
    fn replies_are_those_of_the_datasheets() {
        let tt1628 = Tt1628::new(Mode::Grids7);
        let keys = Keys::K1_KS1 | Keys::K2_KS2 | Keys::K2_KS10;
        assert_eq!(encode_keys(&tt1628, keys), [0x11, 0, 0, 0, 0x10]);
        assert_eq!(encode_keys(&Tm1638, Keys::K3_KS1 | Keys::K1_KS8), [0x01, 0, 0, 0x40]);
        assert_eq!(encode_keys(&Tm1637, Keys::K2_KS8), [0xE8]);
        assert_eq!(encode_keys(&Tm1637, Keys::empty()), [0xFF]);
        assert_eq!(encode_keys(&Tm1650, Keys::K2_KS5), [0x65]);
        assert_eq!(encode_keys(&Tm1650, Keys::K0_KS1 | Keys::K0_KS2), [0x7F]);
        assert_eq!(encode_keys(&Tm1650, Keys::empty()), [0x2E]);
    }

    #[test]
    fn a_host_may_read_too_few_or_too_many_bytes() {
        assert_eq!(decode_keys(&Tm1638, &[0x01]), Keys::K3_KS1);
        assert_eq!(decode_keys(&Tm1638, &[0x01, 0, 0, 0, 0xFF]), Keys::K3_KS1);
        assert_eq!(decode_keys(&Tm1638, &[]), Keys::empty());
    }

    #[test]
    fn the_pull_up_alone_is_no_key() {
        assert_eq!(decode_keys(&Tm1638, &[0xFF; 4]), Keys::empty());
        assert_eq!(decode_keys(&Tm1638, &[0xFF; 2]), Keys::empty());
    }
}
