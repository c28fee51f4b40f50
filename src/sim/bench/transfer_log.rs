//! The transfers that a chip has heard.

use std::rc::Rc;
use std::vec::Vec;

use crate::sim::chip::Transfer;

/// A main loop sends the same few transfers over and over, so repeats share one record.
#[derive(Debug, Default)]
pub(super) struct TransferLog {
    /// When each began, and the transfer as if it had begun at time 0.
    entries: Vec<(u64, Rc<Transfer>)>,
}

impl TransferLog {
    /// How far back to look for the same transfer.
    const RECENT: usize = 16;

    pub(super) fn push(&mut self, transfer: Transfer) {
        let start_ns = transfer.start_ns;
        let transfer = Transfer { start_ns: 0, end_ns: transfer.end_ns - start_ns, ..transfer };
        let mut recent = self.entries.iter().rev().take(Self::RECENT).map(|(_, earlier)| earlier);
        let shared = recent.find(|earlier| ***earlier == transfer).cloned();
        self.entries.push((start_ns, shared.unwrap_or_else(|| Rc::new(transfer))));
    }

    pub(super) fn to_vec(&self) -> Vec<Transfer> {
        let restored = |(start_ns, transfer): &(u64, Rc<Transfer>)| Transfer {
            start_ns: *start_ns,
            end_ns: start_ns + transfer.end_ns,
            ..Transfer::clone(transfer)
        };
        self.entries.iter().map(restored).collect()
    }
}
