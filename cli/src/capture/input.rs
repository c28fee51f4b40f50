//! The bytes of a capture, in a form that can be read more than once.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use anyhow::{Context, Result, ensure};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::limited::Limited;
use super::{CaptureArgs, Progress};

/// A file that moves the progress bar as it is read.
pub struct Input {
    file: File,
    position: u64,
    progress: Progress,
}

impl Input {
    pub fn open(args: &CaptureArgs, progress: &Progress) -> Result<Self> {
        let file = if args.file.as_os_str() == "-" {
            save(io::stdin().lock(), args.max_size)?
        } else {
            let file = File::open(&args.file)?;
            if file.metadata()?.is_file() { file } else { save(file, args.max_size)? }
        };
        progress.set_length(file.metadata()?.len());
        Ok(Self { file, position: 0, progress: progress.clone() })
    }

    /// Up to `count` bytes from the start of the file.
    pub fn first_bytes(&mut self, count: u64) -> io::Result<Vec<u8>> {
        self.rewind()?;
        read_up_to(self, count)
    }

    /// Up to `count` bytes from the end of the file.
    pub fn last_bytes(&mut self, count: u64) -> io::Result<Vec<u8>> {
        let length = self.seek(SeekFrom::End(0))?;
        self.seek(SeekFrom::Start(length.saturating_sub(count)))?;
        read_up_to(self, count)
    }

    /// The file from its start, without a byte order mark, and converted if it is UTF-16.
    pub fn text(&mut self) -> io::Result<impl Read + '_> {
        self.rewind()?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        Ok(Limited::lines(decoder.utf8_passthru(true).strip_bom(true).build(self)))
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.position += count as u64;
        self.progress.set_position(self.position);
        Ok(count)
    }
}

impl Seek for Input {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(position)?;
        Ok(self.position)
    }
}

pub fn read_up_to(input: impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn is_zip(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

/// Copies a pipe to a temporary file.
fn save(mut pipe: impl Read, max_gib: u32) -> Result<File> {
    let start = read_up_to(&mut pipe, 4)?;
    let rest: Box<dyn Read> =
        if is_zip(&start) { Box::new(pipe) } else { Box::new(Limited::lines(pipe)) };
    let mut file = tempfile::tempfile().context("cannot make a temporary file")?;
    file.write_all(&start)?;
    let most = u64::from(max_gib) << 30;
    let copied = io::copy(&mut rest.take(most), &mut file)?;
    ensure!(
        copied < most,
        "the input is longer than the limit of {max_gib} GiB; --max-size raises it"
    );
    Ok(file)
}
