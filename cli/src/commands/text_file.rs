//! Reads the small text files that users keep and edit.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Result, ensure};
use encoding_rs::UTF_8;

/// Far more than any wiring or dialogue takes.
const MOST_BYTES: u64 = 1 << 20;

/// A byte order mark is honoured, and bytes that are not UTF-8 are replaced.
pub fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MOST_BYTES, "the file is over 1 MiB: is it the right one?");
    Ok(UTF_8.decode(&bytes).0.into_owned())
}
