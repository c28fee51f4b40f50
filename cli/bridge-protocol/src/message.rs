//! What host and bridge send each other.

use crc::{CRC_16_IBM_3740, Crc};
use tm16xx_driver::chip::Protocol;
use tm16xx_driver::transport::Packet;

/// The kinds of request.
pub mod request {
    /// The reply's body is [`GREETING`](super::GREETING).
    pub const HELLO: u8 = 0x01;
    /// The body is a protocol, a command and its data.
    pub const WRITE: u8 = 0x02;
    /// The body is a protocol, a command and how many bytes to read. The reply's body is those.
    pub const READ: u8 = 0x03;
}

/// The kinds of reply. None is also a request, so an echo does not pass for a reply.
pub mod reply {
    /// The request was carried out.
    pub const DONE: u8 = 0x80;
    /// The chip did not acknowledge.
    pub const NO_ACK: u8 = 0x81;
    /// Something holds DIO low.
    pub const DIO_LOW: u8 = 0x82;
    /// The request was garbled or unknown, or a pin failed.
    pub const FAILED: u8 = 0x83;
}

/// The number in it changes whenever host and bridge must be updated together.
pub const GREETING: &[u8] = b"tm16xx bridge 1";

/// A protocol is sent as its index here.
pub const PROTOCOLS: [Protocol; 7] = [
    Protocol::ThreeWire,
    Protocol::Tm1637,
    Protocol::Hbs658,
    Protocol::Tm1640,
    Protocol::Tm1650,
    Protocol::Fd6551,
    Protocol::Fd655,
];

/// The length of the longest body: a protocol and a whole packet.
pub const MAX_BODY: usize = 1 + Packet::MAX_LEN;
const MAX_BYTES: usize = 2 + MAX_BODY + 2;
const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);

/// A request or a reply.
#[derive(Clone, Copy, Debug)]
pub struct Message {
    bytes: [u8; MAX_BYTES],
    len: usize,
}

impl Message {
    /// A message with its CRC.
    ///
    /// # Panics
    ///
    /// If `body` is longer than [`MAX_BODY`].
    pub fn new(sequence: u8, kind: u8, body: &[u8]) -> Self {
        let mut bytes = [0; MAX_BYTES];
        let end = 2 + body.len();
        bytes[..2].copy_from_slice(&[sequence, kind]);
        bytes[2..end].copy_from_slice(body);
        let crc = CRC.checksum(&bytes[..end]);
        bytes[end..end + 2].copy_from_slice(&crc.to_be_bytes());
        Self { bytes, len: end + 2 }
    }

    /// The number that ties a reply to its request.
    pub fn sequence(&self) -> u8 {
        self.bytes[0]
    }

    /// One of the constants in [`request`] or [`reply`].
    pub fn kind(&self) -> u8 {
        self.bytes[1]
    }

    /// The bytes between the kind and the CRC.
    pub fn body(&self) -> &[u8] {
        &self.bytes[2..self.len - 2]
    }

    /// The bytes to send.
    pub fn line(self) -> impl Iterator<Item = u8> {
        let nibbles =
            self.bytes.into_iter().take(self.len).flat_map(|byte| [byte >> 4, byte & 0xF]);
        nibbles.map(|nibble| b"0123456789ABCDEF"[usize::from(nibble)]).chain(*b"\n")
    }
}

/// A line that is no message.
#[derive(Clone, Copy, Debug)]
pub struct Garbled;

/// Gathers messages from received bytes.
#[derive(Debug, Default)]
pub struct Receiver {
    bytes: [u8; MAX_BYTES],
    nibbles: usize,
    is_garbled: bool,
}

impl Receiver {
    /// Returns what the line held, if `byte` ends one that is not empty.
    pub fn push(&mut self, byte: u8) -> Option<Result<Message, Garbled>> {
        if byte != b'\n' {
            match (char::from(byte).to_digit(16), self.bytes.get_mut(self.nibbles / 2)) {
                (Some(nibble), Some(byte)) => {
                    *byte = *byte << 4 | nibble as u8;
                    self.nibbles += 1;
                }
                _ => self.is_garbled = true,
            }
            return None;
        }
        let Self { bytes, nibbles, is_garbled } = core::mem::take(self);
        let len = nibbles / 2;
        // A message's CRC, taken over the CRC too, is zero.
        let is_whole = nibbles % 2 == 0 && len >= 4 && CRC.checksum(&bytes[..len]) == 0;
        match (is_garbled, nibbles) {
            (false, 0) => None,
            (false, _) if is_whole => Some(Ok(Message { bytes, len })),
            _ => Some(Err(Garbled)),
        }
    }
}
