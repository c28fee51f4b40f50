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
    /// How many questions have been answered since the start.
    asked: usize,
    typed: Receiver<String>,
}

impl Dialogue {
    pub fn new(bench: Bench, mut answers: Answers) -> Self {
        // Asking the last question again keeps a finished file from passing for a new panel's.
        if let Some(last) = answers.lines.pop() {
            let count = answers.lines.len() + 1;
            terminal::note(format!("resuming at question {count}, which you answered \"{last}\""));
        }
        // The panel is polled while the user thinks, which finds keys and a pulled cable.
        let (sender, typed) = mpsc::sync_channel(0);
        thread::spawn(move || {
            let mut lines = io::stdin().lock().split(b'\n').map_while(Result::ok);
            lines.try_for_each(|line| sender.send(String::from_utf8_lossy(&line).trim().to_owned()))
        });
        let _ = writeln!(io::stderr(), "{COMMANDS}");
        Self { bench, answers, asked: 0, typed }
    }

    pub fn rewound(&mut self) -> &mut Self {
        self.asked = 0;
        self
    }

    pub fn has_answers(&self) -> bool {
        !self.answers.lines.is_empty()
    }

    pub fn ask<T>(&mut self, question: Question, parse: impl Fn(&str) -> Parsed<T>) -> Answer<T> {
        self.asked += 1;
        match self.answers.lines.get(self.asked - 1).map(|line| parse(line)) {
            Some(Ok(answer)) => return Ok(answer),
            Some(Err(_)) => terminal::note(format!("saved answer {} does not fit", self.asked)),
            None => {}
        }
        let drawings = self.bench.present(&question)?;
        say(format!("\n{drawings}{}", self.wording(&question)))?;
        let mut pressed = None;
        loop {
            say("> ".into())?;
            let typed = self.wait(&question, &mut pressed)?;
            let line = match (typed.as_str(), pressed) {
                ("/back", _) => return self.keep(self.asked.saturating_sub(2)),
                ("/restart", _) => return self.keep(0),
                ("/stop", _) => return Err(Interruption::Stop),
                (command, _) if command.is_empty() || command.starts_with('/') => {
                    say(format!("{COMMANDS}\n"))?;
                    continue;
                }
                (name, Some(key)) if parse(name).is_err() => format!("{} {name}", key_name(key)),
                _ => typed,
            };
            match parse(&line) {
                Ok(answer) => {
                    self.answers.lines.truncate(self.asked - 1);
                    self.answers.lines.push(line);
                    self.answers.save()?;
                    return Ok(answer);
                }
                Err(reason) => say(format!("{} {COMMANDS}\n", printable(&reason)))?,
            }
        }
    }

    fn keep<T>(&mut self, count: usize) -> Answer<T> {
        self.answers.lines.truncate(count);
        self.answers.save()?;
        Err(Interruption::Back)
    }

    fn wording(&self, question: &Question) -> String {
        let text = format!("{}. {}", self.asked, question.text);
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
            let turn = start.elapsed().div_duration_f64(FRAME_PERIOD) as usize;
            let lit = question.frames[turn % question.frames.len()];
            let down = self.bench.poll(question.mode, lit)?;
            let new =
                question.known_keys.and_then(|known| (down - known).iter().exactly_one().ok());
            if let Some(key) = new.filter(|&key| *pressed != Some(key)) {
                *pressed = Some(key);
                say(format!("{} was pressed. What is it called?\n> ", key_name(key)))?;
            }
            match self.typed.recv_timeout(POLL_PERIOD) {
                Ok(line) if io::stdin().is_terminal() => return Ok(line),
                Ok(line) => return Ok(say(printable(&line) + "\n").map(|()| line)?),
                Err(RecvTimeoutError::Disconnected) => return Err(Interruption::Stop),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }
}

/// Standard output is kept for the module.
fn say(text: String) -> anyhow::Result<()> {
    io::stderr().write_all(text.as_bytes()).context("cannot write to the terminal")
}
