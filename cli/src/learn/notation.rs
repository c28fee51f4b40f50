//! The ways in which a number carries from digit to digit.

use super::timeline::MS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Notation {
    /// The digits that go from 0 to 5, counted from the units. A colon stands left of each.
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

    /// The notations of a number that steps every `period` nanoseconds. Only the rate tells a
    /// stopwatch's 1:00.0 from a timer's 10:00.
    pub fn all(period: i64) -> Vec<Self> {
        let mut all: Vec<&[usize]> = vec![&[], &[1], &[1, 3]];
        if (90 * MS..110 * MS).contains(&period) {
            all.extend([&[2][..], &[2, 4]]);
        } else if (9 * MS..11 * MS).contains(&period) {
            all.extend([&[3][..], &[3, 5]]);
        }
        all.into_iter().map(|sixes| Self { sixes }).collect()
    }

    /// Whether it is minutes and seconds, or the like, with no fraction.
    pub fn is_clock(self) -> bool {
        self.sixes.first() == Some(&1)
    }

    /// For each colon, how many digits are right of it.
    pub fn colons(self) -> impl Iterator<Item = usize> {
        self.sixes.iter().map(|six| six + 1)
    }

    /// Whether digits, from the units leftwards, may change so in one step. Each is its value
    /// before and after, and nothing can be said from the first that is not known.
    pub fn allows(self, up: bool, digits: &[Option<(u8, u8)>]) -> bool {
        let known = || digits.iter().map_while(|digit| *digit);
        let mut carry = true;
        let counts = known().enumerate().all(|(position, (old, new))| {
            let top = if self.sixes.contains(&position) { 5 } else { 9 };
            let wanted;
            (wanted, carry) = match (carry, up) {
                (false, _) => (old, false),
                (true, true) if old == top => (0, true),
                (true, true) => (old + 1, false),
                (true, false) if old == 0 => (top, true),
                (true, false) => (old - 1, false),
            };
            new == wanted
        });
        let rolls_over = |(last, first): (&str, &str)| {
            let (from, to) = if up { (last, first) } else { (first, last) };
            let wanted = from.bytes().zip(to.bytes()).rev().map(|(a, b)| (a - b'0', b - b'0'));
            known().eq(wanted.take(known().count()))
        };
        counts || self.is_clock() && ROLLOVERS.into_iter().any(rolls_over)
    }
}
