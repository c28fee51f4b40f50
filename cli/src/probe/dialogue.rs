//! Gets the answer to a question: from those given before, or else from the terminal.

use std::io::{self, BufRead, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Context;
use itertools::{EitherOrBoth, Itertools};
use tm16xx_driver::Keys;

use super::answers::Answers;
use super::bench::Bench;
use super::question::{Parsed, Question};
use crate::terminal::{self, printable};
use crate::wiring::key_name;

const POLL_PERIOD: Duration = Duration::from_millis(40);
const FRAME_PERIOD: Duration = Duration::from_millis(800);

const COMMANDS: &str = "Type /back for the last question, /restart for the first, or /stop.";

#[rustfmt::skip]
const SEGMENT_NAMES: [&str; 5] = [
    " -a- ",
    "f   b",
    " -g- ",
    "e   c",
    " -d- ",
];

/// Why a question has no answer.
pub enum Interruption {
    /// Some answers were taken back, so the questions must start again.
    Back,
    Stop,
    Failure(anyhow::Error),
}

impl From<anyhow::Error> for Interruption {
    fn from(error: anyhow::Error) -> Self {
        Self::Failure(error)
    }
}

pub type Answer<T> = Result<T, Interruption>;

pub struct Dialogue {
    bench: Bench,
    answers: Answers,
    /// The index of the question that is being asked, or is next.
    index: usize,
    /// The saved answer that is asked for again after a resume.
    resume_at: Option<usize>,
    typed: Receiver<String>,
    /// A failure of the bridge, held back until the line that was typed meanwhile is saved.
    failure: Option<anyhow::Error>,
}

impl Dialogue {
    pub fn new(bench: Bench, answers: Answers) -> Self {
        // Asking the last question again keeps a finished file from passing for a new panel's.
        if let Some(last) = answers.lines.last() {
            let count = answers.lines.len();
            terminal::note(format!("resuming at question {count}, which you answered \"{last}\""));
        }
        let resume_at = answers.lines.len().checked_sub(1);

        // The panel is polled while the user thinks, which finds keys and a pulled cable.
        let (sender, typed) = mpsc::sync_channel(0);
        thread::spawn(move || {
            let mut lines = io::stdin().lock().split(b'\n').map_while(Result::ok);
            lines.try_for_each(|line| {
                let line = String::from_utf8_lossy(&line);
                sender.send(line.trim_start_matches('\u{FEFF}').trim().to_owned())
            })
        });
        let _ = writeln!(io::stderr(), "{COMMANDS}");
        Self { bench, answers, index: 0, resume_at, typed, failure: None }
    }

    pub fn rewind(&mut self) {
        self.index = 0;
    }

    /// The index of the next question.
    pub fn index(&self) -> usize {
        self.index
    }

    pub fn has_answers(&self) -> bool {
        !self.answers.lines.is_empty()
    }

    pub fn ask<T>(&mut self, question: Question, parse: impl Fn(&str) -> Parsed<T>) -> Answer<T> {
        self.ask_and_check(question, parse, |_| None)
    }

    /// `contradiction` says why an answer cannot be true with the earlier ones. The user may still
    /// insist on it, since a panel that follows no pattern gives such answers.
    pub fn ask_and_check<T>(
        &mut self,
        question: Question,
        parse: impl Fn(&str) -> Parsed<T>,
        contradiction: impl Fn(&T) -> Option<String>,
    ) -> Answer<T> {
        let saved = self.answers.lines.get(self.index).filter(|line| !line.is_empty());
        let mut is_inserted = false;
        match saved.map(|line| (line, parse(line))) {
            Some((_, Ok(_))) if self.resume_at == Some(self.index) => {}
            Some((_, Ok(answer))) => {
                self.index += 1;
                return Ok(answer);
            }
            Some((_, Err(_))) if question.is_follow_up => is_inserted = true,
            Some((line, Err(_))) => terminal::note(format!(
                "saved answer {}, \"{line}\", does not fit its question; the others are kept",
                self.index + 1
            )),
            None => {}
        }

        let (line, answer) = self.ask_the_user(&question, parse, contradiction)?;
        if is_inserted || self.index == self.answers.lines.len() {
            self.answers.lines.insert(self.index, line);
            self.resume_at = self.resume_at.map(|index| index + 1);
        } else {
            self.answers.lines[self.index] = line;
        }
        self.resume_at.take_if(|index| *index <= self.index);
        self.index += 1;
        self.answers.save()?;
        Ok(answer)
    }

    /// Forgets the answers from this index on.
    pub fn go_back_to<T>(&mut self, index: usize) -> Answer<T> {
        self.answers.lines.truncate(index);
        self.resume_at = None;
        self.answers.save()?;
        Err(Interruption::Back)
    }

    fn take_back_one<T>(&mut self) -> Answer<T> {
        let previous = self.index.saturating_sub(1);
        if self.answers.lines.len() <= self.index + 1 {
            return self.go_back_to(previous);
        }
        // The user is repairing a saved file, whose later answers must stay.
        self.answers.lines[previous].clear();
        Err(Interruption::Back)
    }

    /// Returns the line to save, and what it means.
    fn ask_the_user<T>(
        &mut self,
        question: &Question,
        parse: impl Fn(&str) -> Parsed<T>,
        contradiction: impl Fn(&T) -> Option<String>,
    ) -> Answer<(String, T)> {
        self.report_failure()?;
        let prompt = format!("\n{}{}", self.bench.present(question)?, self.wording(question));
        say(&prompt)?;
        let mut pressed = None;
        let mut doubted = None;
        loop {
            say("> ")?;
            let typed = self.wait(question, &mut pressed)?;
            let line = match typed.as_str() {
                "/back" => return self.take_back_one(),
                "/again" if doubted.is_some() => return self.go_back_to(question.series_start),
                "/restart" => return self.go_back_to(0),
                "/stop" => return Err(Interruption::Stop),
                command if command.is_empty() || command.starts_with('/') => {
                    say(&format!("{COMMANDS}\n"))?;
                    continue;
                }
                _ => with_pins_of_key(typed, pressed),
            };
            let answer = match parse(&line) {
                Ok(answer) => answer,
                Err(reason) => {
                    say(&format!("{} {COMMANDS}\n", printable(&reason)))?;
                    continue;
                }
            };
            match contradiction(&answer).filter(|_| doubted.as_ref() != Some(&line)) {
                None => return Ok((line, answer)),
                Some(reason) => say(&format!(
                    "Your answers contradict each other: {reason}.\nLook once more, or type /again \
                     to start again at question {}. To keep your answer, repeat it.\n{prompt}",
                    question.series_start + 1
                ))?,
            }
            doubted = Some(line);
        }
    }

    fn wording(&self, question: &Question) -> String {
        let text = format!("{}. {}", self.index + 1, question.text);
        let drawing = if question.names_segments { &SEGMENT_NAMES[..] } else { &[] };
        let beside = |pair| match pair {
            EitherOrBoth::Both(drawing, text) => format!("  {drawing}    {text}\n"),
            EitherOrBoth::Left(drawing) => format!("  {drawing}\n"),
            EitherOrBoth::Right(text) => format!("{text}\n"),
        };
        drawing.iter().zip_longest(text.lines().map(printable)).map(beside).collect()
    }

    /// Keeps the panel lit until a line is typed, and notes the last new key that goes down.
    fn wait(&mut self, question: &Question, pressed: &mut Option<Keys>) -> Answer<String> {
        let start = Instant::now();
        loop {
            self.report_failure()?;
            let turn = start.elapsed().div_duration_f64(FRAME_PERIOD) as usize;
            let lit = question.frames[turn % question.frames.len()];
            let down = self.bench.poll(question.mode, lit).unwrap_or_else(|error| {
                self.failure = Some(error);
                Keys::empty()
            });
            let new_keys = question.known_keys.map_or(Keys::empty(), |known| down - known);
            if new_keys.iter().count() == 1 && *pressed != Some(new_keys) {
                *pressed = Some(new_keys);
                say(&format!("{} was pressed. What is it called?\n> ", key_name(new_keys)))?;
            }
            match self.typed.recv_timeout(POLL_PERIOD) {
                Ok(line) => {
                    if !io::stdin().is_terminal() {
                        say(&format!("{}\n", printable(&line)))?;
                    }
                    return Ok(line);
                }
                Err(RecvTimeoutError::Disconnected) => {
                    self.report_failure()?;
                    return Err(Interruption::Stop);
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    fn report_failure(&mut self) -> anyhow::Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }
}

/// The saved answer for a key is its pins and then its name. Only a bare `n` still means that there
/// are no more keys.
fn with_pins_of_key(typed: String, pressed: Option<Keys>) -> String {
    match pressed.map(|key| format!("{} ", key_name(key))) {
        Some(pins) if typed != "n" && !typed.starts_with(&pins) => pins + &typed,
        _ => typed,
    }
}

/// Standard output is kept for the wiring.
fn say(text: &str) -> anyhow::Result<()> {
    io::stderr().write_all(text.as_bytes()).context("cannot write to the terminal")
}
