//! Folds repeats in a stream, in constant memory.
//!
//! A panel polls its keys many times between refreshes, and the whole pattern repeats too. So the
//! stream passes through several stages, each of which folds the output of the one before.

mod run;
mod stage;

pub use run::{Body, Run};
use stage::Stage;

/// The longest group that each stage looks for.
const STAGES: [usize; 3] = [1, 40, 40];

pub struct Folder<T> {
    stages: Vec<Stage<T>>,
}

impl<T: PartialEq> Default for Folder<T> {
    fn default() -> Self {
        Self { stages: STAGES.map(Stage::new).into() }
    }
}

impl<T: PartialEq> Folder<T> {
    /// Takes an item that ends at `until`, and returns the runs that are now complete.
    pub fn push(&mut self, item: T, until: i128) -> Vec<Run<T>> {
        let run = Run::once(Body::Item(item), until);
        self.stages.iter_mut().fold(vec![run], |runs, stage| stage.take(runs))
    }

    /// Returns the rest.
    pub fn finish(&mut self) -> Vec<Run<T>> {
        self.stages.iter_mut().fold(Vec::new(), |runs, stage| stage.finish(runs))
    }
}

#[cfg(test)]
mod tests {
    use super::{Body, Folder, Run};

    fn fold(letters: &str) -> Vec<Run<char>> {
        let mut folder = Folder::default();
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
            match (run.fewest, run.most) {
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
            for time in 1..=run.most {
                starts = match &run.body {
                    Body::Item(letter) => starts
                        .iter()
                        .filter(|&&at| letters.get(at) == Some(&(*letter as u8)))
                        .map(|at| at + 1)
                        .collect(),
                    Body::Group(parts) => ends(parts, letters, starts),
                };
                reached.extend(starts.iter().filter(|_| time >= run.fewest));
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
