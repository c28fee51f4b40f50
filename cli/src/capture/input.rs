//! The bytes of a capture, in a form that can be read more than once.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::limited::Limited;

trait Bytes: Read + Seek + Send {}

impl<T: Read + Seek + Send> Bytes for T {}

/// One file of a capture. Each clone has a position of its own.
#[derive(Clone)]
pub struct Input {
    /// What messages call it.
    pub(super) name: String,
    bytes: Arc<Mutex<dyn Bytes>>,
    position: u64,
}

impl Input {
    pub fn new(name: &str, bytes: impl Read + Seek + Send + 'static) -> Self {
        Self { name: name.into(), bytes: Arc::new(Mutex::new(bytes)), position: 0 }
    }

    /// Up to `count` bytes from the start of the file.
    pub(super) fn first_bytes(&self, count: u64) -> io::Result<Vec<u8>> {
        read_up_to(self.rewound(), count)
    }

    /// The text in about `count` bytes at the end of the file, decoded as [`Self::text`] does.
    pub(super) fn last_text(&self, count: u64) -> io::Result<String> {
        let encoding = Encoding::for_bom(&self.first_bytes(3)?).map_or(UTF_8, |(it, _)| it);
        let mut input = self.clone();
        input.position = input.seek(SeekFrom::End(0))?.saturating_sub(count).next_multiple_of(2);
        Ok(encoding.decode_without_bom_handling(&read_up_to(input, count)?).0.into_owned())
    }

    /// The file as UTF-8. A byte order mark is honoured, and bytes that are no text are replaced.
    pub(super) fn text(&self) -> impl Read + use<> {
        let mut decoder = DecodeReaderBytesBuilder::new();
        Limited::lines(decoder.encoding(Some(UTF_8)).bom_override(true).build(self.rewound()))
    }

    fn rewound(&self) -> Self {
        Self { position: 0, ..self.clone() }
    }

    /// Runs `action` on the shared bytes, from this clone's position.
    fn with_bytes<T>(&self, action: impl FnOnce(&mut dyn Bytes) -> io::Result<T>) -> io::Result<T> {
        let mut bytes = self.bytes.lock().unwrap_or_else(PoisonError::into_inner);
        bytes.seek(SeekFrom::Start(self.position))?;
        action(&mut *bytes)
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.with_bytes(|bytes| bytes.read(buffer))?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Input {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.position = self.with_bytes(|bytes| bytes.seek(position))?;
        Ok(self.position)
    }
}

pub fn read_up_to(input: impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}
