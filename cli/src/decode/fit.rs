//! Which chips a capture could be from.

use itertools::Itertools;
use tm16xx_driver::sim::{Damage, Framing, Model, Rule, Transfer};

use crate::capture::Capture;

/// A chip with this many more misfits than the best is dropped early, to save time.
const HOPELESS: u64 = 100;

pub struct Fit {
    pub models: Vec<Model>,
    /// Those of them whose meaning is listed.
    pub likeliest: Vec<Model>,
    /// The chips that fit as well, except that they would acknowledge other transfers.
    pub with_other_acks: Vec<Model>,
    pub choice: Choice,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// The user named the chip.
    Given,
    /// The chips take all of the traffic.
    Fitting,
    /// No chip takes all of it, and these take the most.
    Closest,
}

impl Fit {
    pub fn given(model: Model) -> Self {
        Self {
            models: vec![model],
            likeliest: vec![model],
            with_other_acks: Vec::new(),
            choice: Choice::Given,
        }
    }

    /// Replays the capture through every chip of its protocol.
    pub fn find(capture: &mut Capture) -> Self {
        let framing = capture.bus().framing();
        let models = Model::ALL.iter().copied().filter(|model| model.framing() == framing);
        let mut scores: Vec<_> = models.map(Score::new).collect();
        let mut chips = scores.iter().map(|score| capture.decoder(score.model)).collect();

        // If the file is damaged, the listing meets the damage again and reports it.
        let _ = capture.replay(&mut chips, |transfers, chips| {
            let has_keys = transfers.iter().any(has_keys);
            for (score, transfer) in scores.iter_mut().zip(transfers) {
                score.add(transfer, has_keys);
            }
            let limit = scores.iter().map(Score::faults).min().unwrap_or(0) + HOPELESS;
            while let Some(hopeless) = scores.iter().position(|score| score.faults() > limit) {
                scores.remove(hopeless);
                chips.remove(hopeless);
            }
            Ok(())
        });

        let closest = scores.iter().min_set_by_key(|score| score.faults());
        let fewest = closest.iter().map(|score| score.wrong_acks).min().unwrap_or(0);
        let (best, others): (Vec<_>, Vec<&Score>) =
            closest.into_iter().partition(|score| score.wrong_acks == fewest);
        let likeliest = best.iter().min_set_by_key(|score| match framing {
            Framing::ThreeWire => 0,
            // Its five-digit relatives are far rarer than the TM1650.
            Framing::Tm1650 => capture.decoder(score.model).ram().len() as u64,
            _ => score.unknown_keys,
        });
        let fits = best.iter().any(|score| score.misfits == 0);
        Self {
            models: best.iter().map(|score| score.model).collect(),
            likeliest: likeliest.iter().map(|score| score.model).collect(),
            with_other_acks: others.iter().map(|score| score.model).collect(),
            choice: if fits { Choice::Fitting } else { Choice::Closest },
        }
    }
}

/// What speaks against one chip, in transfers.
struct Score {
    model: Model,
    /// Those that need a mode, an address or a pin that the chip lacks. Timing says little about
    /// the chip, since many hosts are too fast for theirs.
    misfits: u64,
    /// Those that are too long for the chip, unless the capture has merged them.
    merged: u64,
    /// Those that were acknowledged although the chip ignores them, or the other way round.
    wrong_acks: u64,
    /// Replies that are a key on other chips, but not on this one.
    unknown_keys: u64,
}

impl Score {
    fn new(model: Model) -> Self {
        Self { model, misfits: 0, merged: 0, wrong_acks: 0, unknown_keys: 0 }
    }

    fn add(&mut self, transfer: &Transfer, has_keys_on_some_chip: bool) {
        use Rule::{Address, DisplayMode, Length, UnusedBits};
        let mut rules = transfer.violations().iter().map(|violation| violation.rule);
        if rules.any(|rule| matches!(rule, DisplayMode | Address | UnusedBits | Length)) {
            self.misfits += 1;
        }
        if transfer.damage() == Some(Damage::Merged) {
            self.merged += 1;
        }
        let has_acks = self.model.framing() != Framing::ThreeWire;
        if has_acks && transfer.is_answered() == Some(transfer.is_ignored()) {
            self.wrong_acks += 1;
        }
        if has_keys_on_some_chip && !has_keys(transfer) {
            self.unknown_keys += 1;
        }
    }

    fn faults(&self) -> u64 {
        self.misfits + self.merged
    }
}

fn has_keys(transfer: &Transfer) -> bool {
    transfer.keys().is_some_and(|keys| !keys.is_empty())
}

pub fn names(models: &[Model]) -> Vec<&'static str> {
    models.iter().map(Model::name).collect()
}

pub fn protocol_name(framing: Framing) -> &'static str {
    match framing {
        Framing::ThreeWire => "three-wire",
        Framing::Tm1637 => "two-wire with ACK",
        Framing::Tm1640 => "two-wire without ACK",
        Framing::Tm1650 => "I²C-like",
        _ => "two-wire",
    }
}
