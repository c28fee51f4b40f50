//! The bytes of a capture, in a form that can be read more than once.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

use encoding_rs::UTF_8;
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

    /// The whole lines in the last `count` bytes of the file.
    pub(super) fn last_lines(&self, count: u64) -> io::Result<String> {
        let mut end = self.clone();
        end.position = end.seek(SeekFrom::End(0))?.saturating_sub(count).next_multiple_of(2);
        // The file's first two bytes carry its byte order mark, if it has one, to the decoder.
        let text = io::read_to_string(decoded(self.rewound().take(2).chain(end)))?;
        let from_line_end = text.trim_start().trim_start_matches(|c| c != '\r' && c != '\n');
        Ok(from_line_end.into())
    }

    /// The file as UTF-8.
    pub(super) fn text(&self) -> impl Read + use<> {
        Limited::lines(decoded(self.rewound()))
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

/// A byte order mark is honoured, and bytes that are no text are replaced.
fn decoded(bytes: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new().encoding(Some(UTF_8)).bom_override(true).build(bytes)
}

pub fn read_up_to(input: impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}
