//! Gets the answer to a question: from those given before, or else from the user.

use std::time::{Duration, Instant};

use itertools::{EitherOrBoth, Itertools};
use tm16xx_driver::Keys;

use super::bench::Bench;
use super::question::{Parsed, Question};
use super::user::{Typed, User};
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

pub struct Dialogue<'a> {
    pub user: &'a mut dyn User,
    bench: Bench,
    /// An empty one has been taken back.
    answers: &'a mut Vec<String>,
    /// The index of the question that is being asked, or is next.
    index: usize,
    /// The saved answer that is asked for again after a resume.
    resume_at: Option<usize>,
    /// A failure of the bridge, held back until the line that was typed meanwhile is saved.
    failure: Option<anyhow::Error>,
}

impl<'a> Dialogue<'a> {
    pub fn new(
        bench: Bench,
        answers: &'a mut Vec<String>,
        user: &'a mut dyn User,
    ) -> anyhow::Result<Self> {
        // Asking the last question again keeps a finished file from passing for a new panel's.
        if let Some(last) = answers.last() {
            let count = answers.len();
            user.note(&format!("resuming at question {count}, which you answered \"{last}\""));
        }
        let resume_at = answers.len().checked_sub(1);
        user.say(&format!("{COMMANDS}\n"))?;
        Ok(Self { user, bench, answers, index: 0, resume_at, failure: None })
    }

    pub fn rewind(&mut self) {
        self.index = 0;
    }

    /// The index of the next question.
    pub fn index(&self) -> usize {
        self.index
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
        let saved = self.answers.get(self.index).filter(|line| !line.is_empty());
        let mut is_inserted = false;
        match saved.map(|line| (line, parse(line))) {
            Some((_, Ok(_))) if self.resume_at == Some(self.index) => {}
            Some((_, Ok(answer))) => {
                self.index += 1;
                return Ok(answer);
            }
            Some((_, Err(_))) if question.is_follow_up => is_inserted = true,
            Some((line, Err(_))) => self.user.note(&format!(
                "saved answer {}, \"{line}\", does not fit its question; the others are kept",
                self.index + 1
            )),
            None => {}
        }

        let (line, answer) = self.ask_the_user(&question, parse, contradiction)?;
        if is_inserted || self.index == self.answers.len() {
            self.answers.insert(self.index, line);
            self.resume_at = self.resume_at.map(|index| index + 1);
        } else {
            self.answers[self.index] = line;
        }
        self.resume_at.take_if(|index| *index <= self.index);
        self.index += 1;
        self.user.keep(self.answers)?;
        Ok(answer)
    }

    /// Forgets the answers from this index on.
    pub fn go_back_to<T>(&mut self, index: usize) -> Answer<T> {
        self.answers.truncate(index);
        self.resume_at = None;
        self.user.keep(self.answers)?;
        Err(Interruption::Back)
    }

    fn take_back_one<T>(&mut self) -> Answer<T> {
        let previous = self.index.saturating_sub(1);
        if self.answers.len() <= self.index + 1 {
            return self.go_back_to(previous);
        }
        // The user is repairing a saved file, whose later answers must stay.
        self.answers[previous].clear();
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
        let prompt =
            format!("\n{}{}", self.bench.present(question, self.user)?, self.wording(question));
        self.user.say(&prompt)?;
        let mut pressed = None;
        let mut doubted = None;
        loop {
            self.user.say("> ")?;
            let typed = self.wait(question, &mut pressed)?;
            let line = match typed.as_str() {
                "/back" => return self.take_back_one(),
                "/again" if doubted.is_some() => return self.go_back_to(question.series_start),
                "/restart" => return self.go_back_to(0),
                "/stop" => return Err(Interruption::Stop),
                command if command.is_empty() || command.starts_with('/') => {
                    self.user.say(&format!("{COMMANDS}\n"))?;
                    continue;
                }
                _ => with_pins_of_key(typed, pressed),
            };
            let answer = match parse(&line) {
                Ok(answer) => answer,
                Err(reason) => {
                    self.user.say(&format!("{reason} {COMMANDS}\n"))?;
                    continue;
                }
            };
            match contradiction(&answer).filter(|_| doubted.as_ref() != Some(&line)) {
                None => return Ok((line, answer)),
                Some(reason) => self.user.say(&format!(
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
        drawing.iter().zip_longest(text.lines()).map(beside).collect()
    }

    /// Polls the panel until a line is typed, which finds a pulled cable and the keys that go down.
    fn wait(&mut self, question: &Question, pressed: &mut Option<Keys>) -> Answer<String> {
        let start = Instant::now();
        loop {
            self.report_failure()?;
            let turn = start.elapsed().div_duration_f64(FRAME_PERIOD) as usize;
            let lit = question.frames[turn % question.frames.len()];
            let down = self.bench.poll(question.mode, lit, self.user).unwrap_or_else(|error| {
                self.failure = Some(error);
                Keys::empty()
            });
            let new_keys = question.known_keys.map_or(Keys::empty(), |known| down - known);
            if new_keys.iter().count() == 1 && *pressed != Some(new_keys) {
                *pressed = Some(new_keys);
                self.user
                    .say(&format!("{} was pressed. What is it called?\n> ", key_name(new_keys)))?;
            }
            match self.user.listen(POLL_PERIOD)? {
                Typed::Line(line) => return Ok(line),
                Typed::End => {
                    self.report_failure()?;
                    return Err(Interruption::Stop);
                }
                Typed::Nothing => {}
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
