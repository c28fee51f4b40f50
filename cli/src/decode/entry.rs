//! One transfer, as far as all the candidate chips agree about it.

use tm16xx_driver::Keys;
use tm16xx_driver::sim::{Damage, Transfer, Violation};

/// Two entries are equal if they read the same apart from their times, and so can be folded.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The times are the file's own, which may be below zero.
    pub start_ns: i128,
    pub end_ns: i128,
    pub bytes: Vec<u8>,
    pub meaning: String,
    pub keys: Option<Keys>,
    pub violations: Vec<Violation>,
    pub damage: Option<Damage>,
    /// Whether it is for another device.
    pub is_ignored: bool,
    pub is_answered: Option<bool>,
}

impl Entry {
    /// `transfers` has what each chip made of it.
    pub fn shared_by(transfers: &[Transfer], offset_ns: u64) -> Self {
        let (first, others) = transfers.split_first().expect("a capture has at least one chip");
        let keys_differ = others.iter().any(|other| other.keys() != first.keys());
        let mut meaning = first.meaning();
        if keys_differ {
            meaning = "read keys: which ones depends on the chip".into();
        } else if others.iter().any(|other| other != first && other.meaning() != meaning) {
            meaning = "its meaning depends on the chip".into();
        }
        let is_shared = |violation: &&Violation| {
            others
                .iter()
                .all(|other| other.violations().iter().any(|its| its.rule == violation.rule))
        };
        Self {
            start_ns: i128::from(first.start_ns()) - i128::from(offset_ns),
            end_ns: i128::from(first.end_ns()) - i128::from(offset_ns),
            bytes: first.bytes().into(),
            meaning,
            keys: first.keys().filter(|_| !keys_differ),
            violations: first.violations().iter().filter(is_shared).copied().collect(),
            damage: transfers.iter().find_map(Transfer::damage),
            is_ignored: transfers.iter().all(Transfer::is_ignored),
            is_answered: transfers.iter().map(Transfer::is_answered).max().flatten(),
        }
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        let rule = |violation: &Violation| violation.rule;
        (&self.bytes, &self.meaning, self.damage) == (&other.bytes, &other.meaning, other.damage)
            && self.violations.iter().map(rule).eq(other.violations.iter().map(rule))
    }
}

pub fn key_names(keys: Keys) -> Vec<&'static str> {
    keys.iter_names().map(|(name, _)| name).collect()
}

/// A violation without its time, which the library counts from the start of the file.
pub fn describe(violation: &Violation) -> String {
    format!("{}: {}", violation.rule, violation.detail())
}
