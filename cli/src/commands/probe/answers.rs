//! The file that keeps the user's answers.
//!
//! It is a stored format: a header, and then each answer on a line as it was typed.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use crate::commands::files;

pub struct AnswersFile {
    path: PathBuf,
    /// The panel, as the header names it. It keeps one panel's answers from being used for another.
    subject: String,
}

impl AnswersFile {
    pub fn new(path: PathBuf, subject: &str) -> Self {
        Self { path, subject: subject.into() }
    }

    /// Fails if the file cannot be written, so that the user learns it before typing anything.
    pub fn load(&self) -> Result<Vec<String>> {
        let (name, subject) = (self.path.display(), &self.subject);
        let mut text = String::new();
        if self.path.exists() {
            // Saving replaces the file, which must not happen to a device.
            ensure!(self.path.is_file(), "{name} is not an ordinary file");
            text = files::read_text(&self.path)
                .with_context(|| format!("cannot read the answers in {name}"))?;
        }
        let mut lines = text.trim().lines().map(|line| line.trim().to_owned());
        ensure!(
            lines.next().is_none_or(|first| first == self.header()),
            "{name} has no answers for {subject}: use another --answers"
        );
        let answers: Vec<_> = lines.collect();
        self.save(&answers)?;
        Ok(answers)
    }

    /// Replaces the file in one step, so that a power cut cannot leave half of it.
    pub fn save(&self, answers: &[String]) -> Result<()> {
        let write = || {
            let mut file = NamedTempFile::new_in(self.path.parent().unwrap_or(Path::new(".")))?;
            for line in [&self.header()].into_iter().chain(answers) {
                writeln!(file, "{line}")?;
            }
            file.persist(&self.path).map(drop).map_err(|failure| failure.error)
        };
        write().with_context(|| format!("cannot save the answers in {}", self.path.display()))
    }

    pub fn how_to_resume(&self) -> String {
        format!("your answers are in {}; run the same command to go on", self.path.display())
    }

    fn header(&self) -> String {
        format!("# Answers to `tm16xx probe` for {}", self.subject)
    }
}
