//! The user at the terminal.

use std::io::{self, BufRead, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};

use super::answers::AnswersFile;
use crate::commands::terminal;
use crate::escape::printable_lines;
use crate::probe::{Typed, User};

pub struct Console {
    lines: Receiver<String>,
    file: Option<AnswersFile>,
}

impl Console {
    pub fn new(file: Option<AnswersFile>) -> Self {
        // Standard input has no timeout, so a thread waits for it.
        let (sender, lines) = mpsc::sync_channel(0);
        thread::spawn(move || {
            let mut lines = io::stdin().lock().split(b'\n').map_while(Result::ok);
            lines.try_for_each(|line| sender.send(encoding_rs::UTF_8.decode(&line).0.trim().into()))
        });
        Self { lines, file }
    }
}

impl User for Console {
    /// Standard output is kept for the wiring.
    fn say(&mut self, text: &str) -> Result<()> {
        write!(io::stderr(), "{}", printable_lines(text)).context("cannot write to the terminal")
    }

    fn note(&mut self, text: &str) {
        terminal::note(text);
    }

    fn listen(&mut self, timeout: Duration) -> Result<Typed> {
        match self.lines.recv_timeout(timeout) {
            Ok(line) => {
                if !io::stdin().is_terminal() {
                    self.say(&format!("{line}\n"))?;
                }
                Ok(Typed::Line(line))
            }
            Err(RecvTimeoutError::Timeout) => Ok(Typed::Nothing),
            Err(RecvTimeoutError::Disconnected) => Ok(Typed::End),
        }
    }

    fn keep(&mut self, answers: &[String]) -> Result<()> {
        self.file.as_ref().map_or(Ok(()), |file| file.save(answers))
    }
}
