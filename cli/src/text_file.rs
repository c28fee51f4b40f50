//! Reads the small text files that users keep and edit.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use encoding_rs::{Encoding, UTF_8};

/// Far more than any wiring or dialogue takes.
const MOST_BYTES: u64 = 1 << 20;

/// Reads UTF-8, or UTF-16 as Windows PowerShell's `>` writes it. A byte order mark is dropped.
pub fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MOST_BYTES, "the file is over 1 MiB: is it the right one?");

    let encoding = Encoding::for_bom(&bytes).map_or(UTF_8, |(encoding, _)| encoding);
    let (text, is_malformed) = encoding.decode_with_bom_removal(&bytes);
    if is_malformed {
        let good_lines = text.lines().take_while(|line| !line.contains('\u{FFFD}')).count();
        bail!("line {} is not {}: save the file as UTF-8", good_lines + 1, encoding.name());
    }
    Ok(text.into_owned())
}
