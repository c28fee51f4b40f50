//! The user's answers so far, which are saved after each change.
//!
//! The file is a stored format: a header, and then each answer on a line as it was typed.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use crate::text_file;

pub struct Answers {
    /// An empty one has been taken back.
    pub lines: Vec<String>,
    path: Option<PathBuf>,
    /// The first line of the file. It keeps one panel's answers from being used for another.
    header: String,
}

impl Answers {
    /// Fails if the file cannot be written, so that the user learns it before typing anything.
    pub fn open(path: Option<PathBuf>, subject: &str) -> Result<Self> {
        let header = format!("# Answers to `tm16xx probe` for {subject}");
        let text = path.as_deref().map(read).transpose()?.unwrap_or_default();
        let mut lines = text.trim().lines().map(|line| line.trim().to_owned());
        if let (Some(path), Some(first)) = (&path, lines.next()) {
            let name = path.display();
            ensure!(first == header, "{name} has no answers for {subject}: use another --answers");
        }
        let answers = Self { lines: lines.collect(), path, header };
        answers.save()?;
        Ok(answers)
    }

    /// Replaces the file in one step, so that a power cut cannot leave half of it.
    pub fn save(&self) -> Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        let write = || {
            let mut file = NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
            for line in [&self.header].into_iter().chain(&self.lines) {
                writeln!(file, "{line}")?;
            }
            file.persist(path).map(drop).map_err(|failure| failure.error)
        };
        write().with_context(|| format!("cannot save the answers in {}", path.display()))
    }
}

fn read(path: &Path) -> Result<String> {
    let Ok(metadata) = path.metadata() else { return Ok(String::new()) };
    // Saving replaces the file, which must not happen to a device.
    ensure!(metadata.is_file(), "{} is not an ordinary file", path.display());
    text_file::read(path).with_context(|| format!("cannot read the answers in {}", path.display()))
}
