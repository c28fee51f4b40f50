//! What the simulator knows of each protocol: its framing and its datasheet's timing table.

use super::{Framing, Rule};

/// Chips that share a datasheet's commands and timing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::sim) enum Family {
    #[default]
    ThreeWire,
    Tm1637,
    Tm1651,
    Hbs658,
    Tm1640,
    Tm1650,
    Fd6551,
    Fd655,
}

impl Family {
    pub(in crate::sim) const fn framing(self) -> Framing {
        match self {
            Self::ThreeWire => Framing::ThreeWire,
            Self::Tm1637 | Self::Tm1651 | Self::Hbs658 => Framing::Tm1637,
            Self::Tm1640 => Framing::Tm1640,
            Self::Tm1650 | Self::Fd6551 | Self::Fd655 => Framing::Tm1650,
        }
    }

    /// Whether the chip ends its ACK at the ninth rising edge, and not at the falling one.
    pub(in crate::sim) const fn ends_ack_early(self) -> bool {
        matches!(self, Self::Tm1651)
    }

    /// Whether this first byte of a transfer asks for the keys.
    pub(in crate::sim) const fn is_read(self, command: u8) -> bool {
        // The masks leave out the bits that the chips ignore in a read command.
        match self.framing() {
            Framing::ThreeWire | Framing::Tm1637 => command & 0xC3 == 0x42,
            Framing::Tm1640 => false,
            Framing::Tm1650 => command & 0xF9 == 0x49 && !matches!(self, Self::Fd6551),
        }
    }

    /// The datasheets' minimum for a timing rule, or 0 where they give none.
    pub(in crate::sim) const fn minimum_ns(self, rule: Rule) -> u64 {
        use Family::*;
        match (rule, self) {
            (Rule::ClockPeriod, Tm1637 | Tm1651) => 2000,
            (Rule::ClockPeriod, Tm1650) => 250,
            (Rule::ClockPeriod, Fd655) => 500,
            (Rule::ClockPeriod, _) => 1000,
            (Rule::ClockWidth, ThreeWire) => 500,
            (Rule::ClockWidth, Tm1650 | Fd655) => 100,
            (Rule::ClockWidth, _) => 400,
            (Rule::Setup, Tm1650 | Fd655) => 40,
            (Rule::Hold, Tm1650 | Fd655) => 10,
            (Rule::Setup | Rule::Hold, _) => 100,
            (Rule::DataValid, Tm1650 | Fd655) => 30,
            (Rule::DataValid, _) => 300,
            (Rule::StrobeWidth | Rule::ClockToStrobe, ThreeWire) => 1000,
            (Rule::Wait, ThreeWire) => 2000,
            (Rule::Wait, Tm1637 | Tm1651 | Hbs658) => 1000,
            (Rule::StartStop, Tm1650 | Fd655) => 100,
            (Rule::AckWidth, Fd6551) => 1000,
            _ => 0,
        }
    }

    /// The shortest clock period while the chip sends its keys.
    pub(in crate::sim) const fn reply_period_ns(self) -> u64 {
        match self.framing() {
            // Under 250 kHz.
            Framing::Tm1637 => 4001,
            _ => self.minimum_ns(Rule::ClockPeriod),
        }
    }
}
