//! One level of folding.

use std::collections::VecDeque;

use super::run::{Body, Run};

pub struct Stage<T> {
    /// The most parts in a group.
    longest: usize,
    /// What has come since the last whole repeat.
    waiting: VecDeque<Run<T>>,
    /// The run that may go on, and how many parts one repeat has.
    repeating: Option<(Run<T>, usize)>,
}

impl<T: PartialEq> Stage<T> {
    pub fn new(longest: usize) -> Self {
        Self { longest, waiting: VecDeque::new(), repeating: None }
    }

    /// Takes the last runs, and returns all that is left.
    pub fn finish(&mut self, runs: Vec<Run<T>>) -> Vec<Run<T>> {
        let mut done = self.take(runs);
        done.extend(self.repeating.take().map(|(run, _)| run));
        done.extend(self.waiting.drain(..));
        done
    }

    /// Returns the runs that are now complete.
    pub fn take(&mut self, runs: Vec<Run<T>>) -> Vec<Run<T>> {
        let mut done = Vec::new();
        for run in runs {
            self.waiting.push_back(run);
            if !self.goes_on() {
                done.extend(self.repeating.take().map(|(run, _)| run));
                self.look_for_repeat(&mut done);
            }
        }
        done
    }

    /// Whether the latest run is the next part of the one that is repeating.
    fn goes_on(&mut self) -> bool {
        let Some((repeating, length)) = &mut self.repeating else { return false };
        let latest = self.waiting.len() - 1;
        let expected = match &repeating.body {
            Body::Group(parts) if *length > 1 => &parts[latest],
            _ => &*repeating,
        };
        let goes_on = expected.matches(&self.waiting[latest]);
        if goes_on && self.waiting.len() == *length {
            repeating.repeat(self.waiting.drain(..).collect());
        }
        goes_on
    }

    /// Starts a repeating run if what is waiting ends with the same thing twice.
    fn look_for_repeat(&mut self, done: &mut Vec<Run<T>>) {
        let waiting = &mut self.waiting;
        let end = waiting.len();
        let repeats = |&length: &usize| {
            (end - length..end).rev().all(|at| waiting[at].matches(&waiting[at - length]))
        };
        let Some(length) = (1..=self.longest.min(end / 2)).find(repeats) else {
            // Anything older can no longer start a repeat.
            done.extend(waiting.drain(..end.saturating_sub(2 * self.longest - 1)));
            return;
        };
        done.extend(waiting.drain(..end - 2 * length));
        let mut first: Vec<_> = waiting.drain(..length).collect();
        let until = first[length - 1].until;
        let mut run =
            if length == 1 { first.remove(0) } else { Run::once(Body::Group(first), until) };
        run.repeat(waiting.drain(..).collect());
        self.repeating = Some((run, length));
    }
}
