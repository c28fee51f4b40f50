//! A capture that arrives through a pipe, and so can be read only once.

use std::fs::File;
use std::io::{self, Cursor, Read, Write};

use anyhow::{Context, Result, ensure};

use super::format::Format;
use super::input::{Input, read_up_to};
use super::limited::Limited;
use super::limits;

/// Copies a pipe to a temporary file, unless its start shows that it is no capture.
pub fn spool(mut pipe: impl Read, max_gib: u32) -> Result<File> {
    let start = read_up_to(&mut pipe, limits::START_BYTES)?;
    let mut file = tempfile::tempfile().context("cannot make a temporary file")?;
    file.write_all(&start)?;
    let rest: Box<dyn Read> = match Format::of(&Input::new("", Cursor::new(start)))? {
        Format::Session => Box::new(pipe),
        _ => Box::new(Limited::lines(pipe)),
    };
    let most = u64::from(max_gib) << 30;
    ensure!(
        io::copy(&mut rest.take(most), &mut file)? < most,
        "the input is longer than the limit of {max_gib} GiB; --max-size raises it"
    );
    Ok(file)
}
