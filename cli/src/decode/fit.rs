//! Which chips a capture could be from.

use tm16xx_driver::sim::{Framing, Model, Rule, Transfer};

use crate::capture::Capture;
use crate::chip_name;

/// A chip with this many more misfits than the best is dropped early, to save time.
const HOPELESS: u64 = 100;

pub struct Fit {
    pub models: Vec<Model>,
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
        Self { models: vec![model], choice: Choice::Given }
    }

    /// Replays the capture through every chip of its protocol.
    pub fn find(capture: &mut Capture) -> Self {
        let models = chip_name::models().filter(|model| model.framing() == capture.bus().framing());
        let mut misfits: Vec<_> = models.map(|model| (model, 0)).collect();
        let mut chips = misfits.iter().map(|&(model, _)| capture.decoder(model)).collect();
        let fewest =
            |misfits: &[(Model, u64)]| misfits.iter().map(|&(_, count)| count).min().unwrap_or(0);

        // If the file is damaged, the listing meets the damage again and reports it.
        let _ = capture.replay(&mut chips, |transfers, chips| {
            for ((_, count), transfer) in misfits.iter_mut().zip(transfers) {
                *count += u64::from(is_misfit(transfer));
            }
            let limit = fewest(&misfits) + HOPELESS;
            while let Some(hopeless) = misfits.iter().position(|&(_, count)| count > limit) {
                misfits.remove(hopeless);
                chips.remove(hopeless);
            }
            Ok(())
        });
        let fewest = fewest(&misfits);
        misfits.retain(|&(_, count)| count == fewest);
        Self {
            models: misfits.into_iter().map(|(model, _)| model).collect(),
            choice: if fewest == 0 { Choice::Fitting } else { Choice::Closest },
        }
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.models.iter().map(Model::name).collect()
    }
}

/// Whether the transfer needs a mode, an address, a pin or a command that the chip lacks. Timing
/// says little about the chip, since many hosts are too fast for theirs.
fn is_misfit(transfer: &Transfer) -> bool {
    transfer.violations().iter().any(|violation| {
        use Rule::{Address, Command, DisplayMode, Length, UnusedBits};
        matches!(violation.rule, DisplayMode | Address | UnusedBits | Length | Command)
    })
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
