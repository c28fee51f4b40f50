//! The totals of a capture.

use std::collections::BTreeMap;

use tm16xx_driver::Keys;
use tm16xx_driver::sim::{Damage, Model, Transfer, Violation};

use super::entry::Entry;

/// The most replies that are kept of those that the chips read differently.
const DISPUTED_REPLIES: usize = 32;

/// The ways to read a reply, each with the chips that read it so.
pub type Readings = Vec<(Option<Keys>, Vec<&'static str>)>;

pub struct Summary {
    names: Vec<&'static str>,
    /// Whether the sample rate was stated, and not worked out.
    pub has_rate: bool,
    pub transfers: u64,
    pub whole_bytes: u64,
    /// Every key that was pressed.
    pub keys: Keys,
    pub disputed_replies: BTreeMap<Vec<u8>, Readings>,
    /// The first violation of each rule, and how many there were.
    pub violations: Vec<(Violation, u64)>,
    pub damage: Vec<(Damage, u64)>,
}

impl Summary {
    pub fn new(models: &[Model], has_rate: bool) -> Self {
        Self {
            names: models.iter().map(Model::name).collect(),
            has_rate,
            transfers: 0,
            whole_bytes: 0,
            keys: Keys::empty(),
            disputed_replies: BTreeMap::new(),
            violations: Vec::new(),
            damage: Vec::new(),
        }
    }

    /// `transfers` has what each chip made of `entry`.
    pub fn add(&mut self, entry: &Entry, transfers: &[Transfer]) {
        self.transfers += 1;
        self.whole_bytes += entry.bytes.len() as u64;
        self.keys |= entry.keys.unwrap_or(Keys::empty());
        for &violation in &entry.violations {
            tally(&mut self.violations, violation, |known| known.rule == violation.rule);
        }
        if let Some(damage) = entry.damage {
            tally(&mut self.damage, damage, |&known| known == damage);
        }
        let is_disputed = transfers.iter().any(|transfer| transfer.keys() != entry.keys);
        if is_disputed && self.disputed_replies.len() < DISPUTED_REPLIES {
            let reply = entry.bytes[1..].into();
            self.disputed_replies.entry(reply).or_insert_with(|| readings(&self.names, transfers));
        }
    }

    pub fn violation_count(&self) -> u64 {
        self.violations.iter().map(|(_, count)| count).sum()
    }

    pub fn damaged_count(&self) -> u64 {
        self.damage.iter().map(|(_, count)| count).sum()
    }

    pub fn is_clean(&self) -> bool {
        self.whole_bytes > 0 && self.violations.is_empty() && self.damage.is_empty()
    }
}

fn tally<T>(counts: &mut Vec<(T, u64)>, item: T, is_same: impl Fn(&T) -> bool) {
    match counts.iter_mut().find(|(known, _)| is_same(known)) {
        Some((_, count)) => *count += 1,
        None => counts.push((item, 1)),
    }
}

fn readings(names: &[&'static str], transfers: &[Transfer]) -> Readings {
    let mut readings = Readings::new();
    for (&name, transfer) in names.iter().zip(transfers) {
        match readings.iter_mut().find(|(keys, _)| *keys == transfer.keys()) {
            Some((_, chips)) => chips.push(name),
            None => readings.push((transfer.keys(), vec![name])),
        }
    }
    readings
}
