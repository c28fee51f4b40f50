//! The ways in which a number carries from digit to digit.

use crate::playback::MS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Notation {
    /// The positions, from 0 at the right, of the digits that go from 0 to 5. A colon stands left
    /// of each.
    sixes: &'static [usize],
}

/// The last time before a clock starts again, and the first after.
const ROLLOVERS: [(&str, &str); 6] = [
    ("2359", "0000"),
    ("1259", "0100"),
    ("1159", "0000"),
    ("235959", "000000"),
    ("125959", "010000"),
    ("115959", "000000"),
];

impl Notation {
    pub const DECIMAL: Self = Self { sixes: &[] };

    /// The notations of a number that steps once in `period`. Only the rate tells a stopwatch's
    /// 1:00.0 from a timer's 10:00.
    pub fn all(period: i64) -> Vec<Self> {
        let mut all: Vec<&[usize]> = vec![&[], &[1], &[1, 3]];
        if (90 * MS..110 * MS).contains(&period) {
            all.extend([&[2][..], &[2, 4]]);
        } else if period < 60 * MS {
            all.extend([&[3][..], &[3, 5]]);
        }
        all.into_iter().map(|sixes| Self { sixes }).collect()
    }

    /// Whether it is minutes and seconds, or hours and minutes, with no fraction.
    pub fn is_clock(self) -> bool {
        self.sixes.first() == Some(&1)
    }

    /// For each colon, how many digits are right of it.
    pub fn colons(self) -> impl Iterator<Item = usize> {
        self.sixes.iter().map(|six| six + 1)
    }

    /// How many values the digit at this position has.
    pub fn radix(self, position: usize) -> i64 {
        if self.sixes.contains(&position) { 6 } else { 10 }
    }

    /// Returns 1 if the step is a clock rolling over, as from 23:59 to 00:00, and -1 for the
    /// reverse. `digits` has each digit's value before and after the step, from the right. Unless
    /// `is_whole` is set, more digits may follow on the left.
    pub fn rollover(
        self,
        digits: impl ExactSizeIterator<Item = (u8, u8)> + Clone,
        is_whole: bool,
    ) -> Option<i64> {
        let goes = |from: &str, to: &str| {
            let wanted =
                from.bytes().zip(to.bytes()).rev().map(|(old, new)| (old - b'0', new - b'0'));
            let len = if is_whole { from.len() } else { digits.len() };
            digits.clone().eq(wanted.take(len))
        };
        if !self.is_clock() {
            return None;
        }
        let forward = ROLLOVERS.iter().any(|(last, first)| goes(last, first));
        let backward = || ROLLOVERS.iter().any(|(last, first)| goes(first, last));
        if forward { Some(1) } else { backward().then_some(-1) }
    }
}
