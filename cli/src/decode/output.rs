//! Standard output for a long listing.

use std::io::{self, Write};

use crate::capture::Progress;

const BUFFER_BYTES: usize = 1 << 13;

/// It writes whole lines, so that the progress bar never splits one, and it has colours only on a
/// terminal. It must be flushed.
pub struct Output {
    buffer: Vec<u8>,
    progress: Progress,
}

impl Output {
    pub fn new(progress: Progress) -> Self {
        Self { buffer: Vec::new(), progress }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= BUFFER_BYTES && bytes.ends_with(b"\n") {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let written = self.progress.suspend(|| anstream::stdout().write_all(&self.buffer));
        self.buffer.clear();
        written
    }
}
