//! The bytes of a capture, in a form that can be read more than once.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, ensure};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::limited::Limited;
use super::{CaptureArgs, Progress, limits};

/// A file that moves the progress bar as it is read. Each clone has a position of its own.
#[derive(Clone)]
pub struct Input {
    file: Arc<Mutex<File>>,
    position: u64,
    progress: Progress,
}

impl Input {
    /// A pipe is copied to a temporary file, if `check` accepts its start.
    pub fn open(
        args: &CaptureArgs,
        progress: &Progress,
        check: fn(&mut Self) -> Result<()>,
    ) -> Result<Self> {
        let of = |file| Self {
            file: Arc::new(Mutex::new(file)),
            position: 0,
            progress: progress.clone(),
        };
        let temporary = || tempfile::tempfile().context("cannot make a temporary file").map(of);
        let input = if args.file.as_os_str() == "-" {
            temporary()?.filled_from(io::stdin().lock(), args.max_size, check)?
        } else {
            match File::open(&args.file)? {
                file if file.metadata()?.is_file() => of(file),
                pipe => temporary()?.filled_from(pipe, args.max_size, check)?,
            }
        };
        progress.set_length(input.file().metadata()?.len());
        Ok(input)
    }

    fn filled_from(
        mut self,
        mut pipe: impl Read,
        max_gib: u32,
        check: fn(&mut Self) -> Result<()>,
    ) -> Result<Self> {
        let start = read_up_to(&mut pipe, limits::START_BYTES)?;
        self.file().write_all(&start)?;
        check(&mut self)?;
        self.seek(SeekFrom::End(0))?;
        let rest: Box<dyn Read> =
            if is_zip(&start) { Box::new(pipe) } else { Box::new(Limited::lines(pipe)) };
        let most = u64::from(max_gib) << 30;
        let copied = io::copy(&mut rest.take(most), &mut *self.file())?;
        ensure!(
            copied < most,
            "the input is longer than the limit of {max_gib} GiB; --max-size raises it"
        );
        Ok(self)
    }

    fn file(&self) -> MutexGuard<'_, File> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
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
    pub fn text(&self) -> io::Result<impl Read + use<>> {
        let mut input = self.clone();
        // Without a byte order mark, UTF-16 shows in the zeros of its ASCII characters.
        let encoding = match input.first_bytes(4)?[..] {
            [1..0x80, 0, _, 0] => Some(UTF_16LE),
            [0, 1..0x80, 0, _] => Some(UTF_16BE),
            _ => None,
        };
        input.rewind()?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        Ok(Limited::lines(
            decoder.encoding(encoding).utf8_passthru(true).strip_bom(true).build(input),
        ))
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file();
        file.seek(SeekFrom::Start(self.position))?;
        let count = file.read(buffer)?;
        drop(file);
        self.position += count as u64;
        self.progress.set_position(self.position);
        Ok(count)
    }
}

impl Seek for Input {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        let mut file = self.file();
        file.seek(SeekFrom::Start(self.position))?;
        let position = file.seek(position)?;
        drop(file);
        self.position = position;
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
