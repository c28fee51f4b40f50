//! The text of a compile error.

/// A line of ASCII that can be put together in a `const`.
#[derive(Debug)]
pub struct Message {
    bytes: [u8; 80],
    len: usize,
}

impl Message {
    pub(super) const EMPTY: Self = Self { bytes: [0; 80], len: 0 };

    const fn byte(mut self, byte: u8) -> Self {
        if let Some((_, [free, ..])) = self.bytes.split_at_mut_checked(self.len) {
            *free = byte;
            self.len += 1;
        }
        self
    }

    pub(super) const fn text(mut self, text: &str) -> Self {
        let mut bytes = text.as_bytes();
        while let [byte, rest @ ..] = bytes {
            self = self.byte(*byte);
            bytes = rest;
        }
        self
    }

    /// Adds a pin's number, which is under 20.
    pub(super) const fn number(self, number: u8) -> Self {
        let tens = if number < 10 { self } else { self.byte(b'1') };
        tens.byte(b'0' + number % 10)
    }

    pub const fn as_str(&self) -> &str {
        let Some((bytes, _)) = self.bytes.split_at_checked(self.len) else { return "" };
        if let Ok(text) = core::str::from_utf8(bytes) { text } else { "" }
    }
}
