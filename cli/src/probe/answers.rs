//! The user's answers so far, which are saved after each change.

use std::fs::File;
use std::io::{ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use tempfile::NamedTempFile;

/// Far more than any dialogue has.
const MOST_BYTES: u64 = 1 << 20;

pub struct Answers {
    pub lines: Vec<String>,
    path: Option<PathBuf>,
    /// The first line of the file. It keeps one panel's answers from being used for another.
    header: String,
}

impl Answers {
    pub fn open(path: Option<PathBuf>, subject: &str) -> anyhow::Result<Self> {
        let header = format!("# Answers to `tm16xx probe` for {subject}");
        let text = path.as_deref().map(read).transpose()?.unwrap_or_default();
        let mut lines = text.lines().map(String::from);
        if let (Some(path), Some(first)) = (&path, lines.next()) {
            let name = path.display();
            ensure!(first == header, "{name} has no answers for {subject}: use another --answers");
        }
        Ok(Self { lines: lines.collect(), path, header })
    }

    /// Replaces the file in one step, so that a power cut cannot leave half of it.
    pub fn save(&self) -> anyhow::Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        let write = || {
            let mut file = NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
            [&self.header]
                .into_iter()
                .chain(&self.lines)
                .try_for_each(|it| writeln!(file, "{it}"))?;
            file.persist(path).map(drop).map_err(|failure| failure.error)
        };
        write().with_context(|| format!("cannot save the answers in {}", path.display()))
    }
}

fn read(path: &Path) -> anyhow::Result<String> {
    let mut text = String::new();
    let name = path.display();
    // Saving replaces the file, which must not happen to a device.
    let is_special = path.metadata().is_ok_and(|metadata| !metadata.is_file());
    ensure!(!is_special, "{name} is not an ordinary file");
    match File::open(path).and_then(|file| file.take(MOST_BYTES).read_to_string(&mut text)) {
        Err(error) if error.kind() != ErrorKind::NotFound => {
            Err(error).with_context(|| format!("cannot read the answers in {name}"))
        }
        _ => Ok(text),
    }
}
