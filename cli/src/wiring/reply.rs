//! The bytes with which a chip answers a key read.

use std::fmt;

use itertools::Itertools;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reply {
    bytes: [u8; Self::LONGEST],
    len: usize,
}

impl Reply {
    /// No chip has more.
    pub const LONGEST: usize = 5;

    /// Leaves out what a host has read past the end of any chip's reply.
    pub fn new(bytes: &[u8]) -> Self {
        let mut reply = Self { len: bytes.len().min(Self::LONGEST), ..Self::default() };
        reply.bytes[..reply.len].copy_from_slice(&bytes[..reply.len]);
        reply
    }

    /// The reverse of `{}`. The bytes may also have `0x` before them, and commas between.
    pub fn parse(text: &str) -> Option<Self> {
        let words = text.split([' ', ',']).filter(|word| !word.is_empty());
        let byte = |word: &str| u8::from_str_radix(word.trim_start_matches("0x"), 16).ok();
        let bytes: Vec<_> = words.map(byte).collect::<Option<_>>()?;
        (1..=Self::LONGEST).contains(&bytes.len()).then(|| Self::new(&bytes))
    }

    /// A wiring file may give only the start of a reply.
    pub fn starts_with(&self, start: &Self) -> bool {
        self.bytes().starts_with(start.bytes())
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02X}", self.bytes().iter().format(" "))
    }
}
