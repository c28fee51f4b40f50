//! Folds repeats in a stream, in constant memory.
//!
//! A panel polls its keys many times between refreshes, and the whole pattern repeats too. So the
//! stream passes through several stages, each of which folds the output of the one before.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The longest group that each stage looks for.
const STAGES: [usize; 3] = [1, 40, 40];

/// An item or a group, and how often it comes in a row.
#[derive(Debug)]
pub struct Run<T> {
    pub body: Body<T>,
    /// The fewest and the most times. They differ if the run is in a group that repeats.
    pub times: (u64, u64),
    /// When its last repeat ends.
    pub until: i128,
    /// A hash of the body, without the counts, that makes most comparisons quick.
    shape: u64,
}

#[derive(Debug)]
pub enum Body<T> {
    Item(T),
    Group(Vec<Run<T>>),
}

impl<T: PartialEq> Run<T> {
    /// Whether the two are the same, apart from how often their parts repeat.
    fn matches(&self, other: &Self) -> bool {
        self.shape == other.shape
            && match (&self.body, &other.body) {
                (Body::Item(a), Body::Item(b)) => a == b,
                (Body::Group(a), Body::Group(b)) => {
                    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.matches(b))
                }
                _ => false,
            }
    }

    /// Widens the counts of the parts so that they cover those of a matching body.
    fn cover(&mut self, other: Body<T>) {
        let (Body::Group(parts), Body::Group(others)) = (&mut self.body, other) else { return };
        for (part, other) in parts.iter_mut().zip(others) {
            part.times = (part.times.0.min(other.times.0), part.times.1.max(other.times.1));
            part.cover(other.body);
        }
    }

    /// Takes in one more repeat, given as its parts.
    fn repeat(&mut self, mut parts: Vec<Self>) {
        self.until = parts[parts.len() - 1].until;
        if parts.len() == 1 {
            let same = parts.remove(0);
            self.times = (self.times.0 + same.times.0, self.times.1 + same.times.1);
            self.cover(same.body);
        } else {
            self.times = (self.times.0 + 1, self.times.1 + 1);
            self.cover(Body::Group(parts));
        }
    }

    fn group(parts: Vec<Self>) -> Self {
        let shape = hash(&parts.iter().map(|part| part.shape).collect::<Vec<_>>());
        Self { until: parts[parts.len() - 1].until, body: Body::Group(parts), times: (1, 1), shape }
    }
}

pub struct Folder<T> {
    stages: Vec<Stage<T>>,
}

impl<T: PartialEq + Hash> Folder<T> {
    pub fn new() -> Self {
        let stage = |longest| Stage { longest, waiting: VecDeque::new(), repeating: None };
        Self { stages: STAGES.map(stage).into() }
    }

    /// Takes an item that ends at `until`, and returns the runs that are now complete.
    pub fn push(&mut self, item: T, until: i128) -> Vec<Run<T>> {
        let run = Run { shape: hash(&item), body: Body::Item(item), times: (1, 1), until };
        self.stages.iter_mut().fold(vec![run], |runs, stage| stage.take(runs))
    }

    /// Returns the rest.
    pub fn finish(&mut self) -> Vec<Run<T>> {
        self.stages.iter_mut().fold(Vec::new(), |runs, stage| {
            let mut done = stage.take(runs);
            done.extend(stage.repeating.take().map(|(run, _)| run));
            done.extend(stage.waiting.drain(..));
            done
        })
    }
}

struct Stage<T> {
    longest: usize,
    /// What has come since the last whole repeat.
    waiting: VecDeque<Run<T>>,
    /// The run that may go on, and how many parts one repeat has.
    repeating: Option<(Run<T>, usize)>,
}

impl<T: PartialEq> Stage<T> {
    fn take(&mut self, runs: Vec<Run<T>>) -> Vec<Run<T>> {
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
        let (waiting, count) = (&mut self.waiting, self.longest);
        let end = waiting.len();
        let repeats = |&length: &usize| {
            (end - length..end).rev().all(|at| waiting[at].matches(&waiting[at - length]))
        };
        let Some(length) = (1..=count.min(end / 2)).find(repeats) else {
            return done.extend(waiting.drain(..end.saturating_sub(2 * count - 1)));
        };
        done.extend(waiting.drain(..end - 2 * length));
        let mut first: Vec<_> = waiting.drain(..length).collect();
        let mut run = if length == 1 { first.remove(0) } else { Run::group(first) };
        run.repeat(waiting.drain(..).collect());
        self.repeating = Some((run, length));
    }
}

fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::{Body, Folder, Run};

    fn fold(letters: &str) -> Vec<Run<char>> {
        let mut folder = Folder::new();
        let mut runs: Vec<_> =
            (0..).zip(letters.chars()).flat_map(|(at, letter)| folder.push(letter, at)).collect();
        runs.extend(folder.finish());
        runs
    }

    fn show(runs: &[Run<char>]) -> String {
        let show_one = |run: &Run<char>| {
            let body = match &run.body {
                Body::Item(letter) => letter.to_string(),
                Body::Group(parts) => format!("({})", show(parts)),
            };
            match run.times {
                (1, 1) => body,
                (fewest, most) if fewest == most => format!("{body}{most}"),
                (fewest, most) => format!("{body}{fewest}-{most}"),
            }
        };
        runs.iter().map(show_one).collect()
    }

    /// The places in `letters` at which `runs` can end, if they start at one of `starts`.
    fn ends(runs: &[Run<char>], letters: &[u8], mut starts: Vec<usize>) -> Vec<usize> {
        for run in runs {
            let mut reached = Vec::new();
            for time in 1..=run.times.1 {
                starts = match &run.body {
                    Body::Item(letter) => starts
                        .iter()
                        .filter(|&&at| letters.get(at) == Some(&(*letter as u8)))
                        .map(|at| at + 1)
                        .collect(),
                    Body::Group(parts) => ends(parts, letters, starts),
                };
                reached.extend(starts.iter().filter(|_| time >= run.times.0));
            }
            reached.sort_unstable();
            reached.dedup();
            starts = reached;
        }
        starts
    }

    #[test]
    fn repeats_groups_and_groups_of_groups_are_folded() {
        for (letters, folded) in [
            ("abc", "abc"),
            ("aaabcc", "a3bc2"),
            ("xabcabcabcaby", "x(abc)3aby"),
            ("wkkkwkkkkwkkk", "(wk3-4)3"),
            ("wabababwababwababx", "(w(ab)2-3)3x"),
        ] {
            assert_eq!(show(&fold(letters)), folded);
        }
    }

    #[test]
    fn the_folded_stream_always_describes_the_original() {
        let mut rng = fastrand::Rng::with_seed(14);
        for _ in 0..500 {
            let words = std::iter::repeat_with(|| {
                let word: String = (0..rng.usize(1..5)).map(|_| rng.char('a'..='c')).collect();
                word.repeat(rng.usize(1..5))
            });
            let letters: String = words.take(20).collect();
            let mut at = 0;
            for run in fold(&letters) {
                let end = run.until as usize + 1;
                assert!(ends(&[run], letters.as_bytes(), vec![at]).contains(&end), "{letters}");
                at = end;
            }
            assert_eq!(at, letters.len());
        }
    }
}
