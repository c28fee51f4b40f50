//! Generated files that a later export can tell from the user's own, and from edited ones.

use std::path::PathBuf;

const SIGNATURE: &str = "Written by `tm16xx export`, which replaces it unless it is edited. Check:";

pub struct SignedFile {
    /// Within the output folder.
    pub path: PathBuf,
    pub text: String,
}

impl SignedFile {
    /// `comment` begins a line comment in the file's language.
    pub fn new(path: PathBuf, comment: &str, body: &str) -> Self {
        Self { path, text: format!("{comment} {}\n{body}", signature(body)) }
    }
}

/// Whether an export wrote `text`, and nobody has changed it since.
pub fn is_untouched(text: &str) -> bool {
    text.split_once('\n').is_some_and(|(first, body)| first.trim_end().ends_with(&signature(body)))
}

/// The first line of a generated file. Its checksum leaves out line ends, which git may change.
fn signature(body: &str) -> String {
    let mut hasher = crc32fast::Hasher::new();
    body.lines().for_each(|line| hasher.update(line.as_bytes()));
    format!("{SIGNATURE} {:08X}", hasher.finalize())
}
