//! The totals of a capture.

use std::collections::BTreeMap;

use serde::Serialize;
use tm16xx_driver::Keys;
use tm16xx_driver::sim::{Damage, Decoder, Framing, Model, Transfer, Violation};

use super::entry::Entry;
use super::fit::{self, Choice, Fit};
use crate::capture::Capture;

/// The most replies that are kept of those that the chips read differently.
const DISPUTED_REPLIES: usize = 32;

/// The ways to read a reply, each with the chips that read it so.
pub type Readings = Vec<(Option<Keys>, Vec<&'static str>)>;

/// A reason for exit code 1 that no single transfer shows.
#[derive(Serialize)]
pub struct Problem {
    /// Its name in the JSON.
    kind: &'static str,
    pub text: String,
}

#[derive(Default)]
pub struct Summary {
    /// Whether the sample rate was stated, and not worked out.
    pub has_rate: bool,
    pub transfers: u64,
    pub whole_bytes: u64,
    /// The transfers for another device.
    pub ignored: u64,
    /// Those of the others that the chip should have answered, and did or did not.
    answered: u64,
    unanswered: u64,
    /// Every key that was pressed.
    pub keys: Keys,
    pub disputed_replies: BTreeMap<Vec<u8>, Readings>,
    /// The first violation of each rule, and how many there were.
    pub violations: Vec<(Violation, u64)>,
    pub damage: Vec<(Damage, u64)>,
    pub problems: Vec<Problem>,
    /// What was assumed or worked out in order to read the file.
    pub notes: Vec<String>,
    /// The chip's state at the end.
    pub mode: Option<u8>,
    pub ram: Vec<Option<u8>>,
    pub ram_table: String,
    /// How exactly the timing could be checked.
    pub resolution_ns: Option<u64>,
    /// The shortest half of the clock, if the times have a unit.
    pub shortest_phase_ns: Option<u64>,
    /// Why the capture could not be read to its end.
    pub error: Option<anyhow::Error>,
}

impl Summary {
    /// `transfers` has what each of the `chips` made of `entry`.
    pub(super) fn add(&mut self, entry: &Entry, transfers: &[Transfer], chips: &[Model]) {
        self.transfers += 1;
        self.whole_bytes += entry.bytes.len() as u64;
        match entry.is_answered {
            _ if entry.is_ignored => self.ignored += 1,
            Some(true) => self.answered += 1,
            Some(false) => self.unanswered += 1,
            None => {}
        }
        self.keys |= entry.keys.unwrap_or_default();
        for &violation in &entry.violations {
            tally(&mut self.violations, violation, |known| known.rule == violation.rule);
        }
        if let Some(damage) = entry.damage {
            tally(&mut self.damage, damage, |&known| known == damage);
        }
        let is_disputed = transfers.iter().any(|transfer| transfer.keys() != entry.keys);
        if is_disputed && self.disputed_replies.len() < DISPUTED_REPLIES {
            let reply = entry.bytes[1..].into();
            self.disputed_replies.entry(reply).or_insert_with(|| readings(chips, transfers));
        }
    }

    /// Adds what only the whole capture shows.
    pub(super) fn finish(&mut self, capture: &Capture, fit: &Fit, chips: &[Decoder]) {
        // The least RAM is the part that all of the chips have.
        let chip = chips.iter().min_by_key(|chip| chip.ram().len()).expect("there is a chip");
        (self.mode, self.resolution_ns) = (chip.mode(), chip.resolution_ns());
        (self.ram, self.ram_table) = (chip.ram(), chip.ram_table());
        self.shortest_phase_ns = chip.shortest_phase_ns().filter(|_| capture.has_times());
        self.has_rate = capture.has_rate();
        let mut report = |kind, text: &str| self.problems.push(Problem { kind, text: text.into() });
        if self.whole_bytes == 0 {
            let text =
                "No byte was sent on these channels. Check them, the chip and the sample rate.";
            report("NoByte", text);
        } else if self.ignored > 0 && self.answered + self.unanswered == 0 {
            report(
                "NoChipFits",
                "No whole transfer is for this chip. Check the chip and the channels.",
            );
        } else if fit.choice == Choice::Closest {
            report(
                "NoChipFits",
                "No chip fits all of the traffic. --chip shows what one of them rejects.",
            );
        }
        if self.unanswered > 0 && self.answered == 0 {
            let text = match capture.bus().framing() {
                Framing::ThreeWire => {
                    "No chip answered a key read. Check its supply and DIO, and that the capture \
                     has MISO if the host uses four wires."
                }
                _ => "No chip answered: no command has an ACK. Check its supply and its wires.",
            };
            report("NoAnswer", text);
        }
        for fault in capture.level_faults() {
            report("Level", &fault);
        }
        self.notes = capture.notes();
        let has_dropped_bits = self.damage.iter().any(|&(it, _)| it == Damage::DroppedBits);
        if has_dropped_bits && capture.bus().framing() == Framing::Tm1637 {
            let text = "If the host gives no ninth clock for an ACK, try --chip tm1640.";
            self.notes.push(text.into());
        }
        if !fit.with_other_acks.is_empty() {
            self.notes.push(format!(
                "These chips fit too, although their datasheets acknowledge other registers: {}.",
                fit::names(&fit.with_other_acks).join(", ")
            ));
        }
    }

    pub fn violation_count(&self) -> u64 {
        self.violations.iter().map(|(_, count)| count).sum()
    }

    pub fn damaged_count(&self) -> u64 {
        self.damage.iter().map(|(_, count)| count).sum()
    }

    pub fn is_clean(&self) -> bool {
        self.problems.is_empty() && self.violations.is_empty() && self.damage.is_empty()
    }
}

fn tally<T>(counts: &mut Vec<(T, u64)>, item: T, is_same: impl Fn(&T) -> bool) {
    match counts.iter_mut().find(|(known, _)| is_same(known)) {
        Some((_, count)) => *count += 1,
        None => counts.push((item, 1)),
    }
}

fn readings(chips: &[Model], transfers: &[Transfer]) -> Readings {
    let mut readings = Readings::new();
    for (name, transfer) in chips.iter().map(Model::name).zip(transfers) {
        match readings.iter_mut().find(|(keys, _)| *keys == transfer.keys()) {
            Some((_, chips)) => chips.push(name),
            None => readings.push((transfer.keys(), vec![name])),
        }
    }
    readings
}
