//! The report of a rule that the host violated.

use core::fmt;

use super::Rule;

/// A timing or protocol violation. Each rule is reported once for a transfer: its worst timing, or its first
/// wrong byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Violation {
    /// Which rule.
    pub rule: Rule,
    /// When.
    pub time_ns: u64,
    /// What was measured, as the rule describes.
    pub measured: u64,
    /// What the rule allows.
    pub limit: u64,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rule, time_ns, measured, limit } = *self;
        write!(f, "{rule} at {}.{:03} µs: ", time_ns / 1000, time_ns % 1000)?;
        match rule {
            Rule::TestMode | Rule::DataCommand => {
                write!(f, "{measured:02X} is forbidden; {limit:02X} is allowed")
            }
            Rule::DisplayMode => write!(f, "{measured:02X} is none of the chip's {limit} modes"),
            Rule::Address => write!(f, "{measured:02X}, but the RAM ends at {limit:02X}"),
            Rule::UnusedBits => write!(f, "{measured:02X}, but only {limit:02X} has pins"),
            Rule::WriteAfterRead => {
                write!(f, "data under command {measured:02X}; send {limit:02X} first")
            }
            Rule::Length => write!(f, "{measured} bytes after the command, at most {limit}"),
            Rule::Command => write!(f, "{measured:02X} is none of the chip's commands"),
            Rule::Contention if measured == 1 => {
                write!(f, "the host drives DIO high while the chip pulls it low")
            }
            Rule::Contention => write!(f, "the host holds DIO low during the reply"),
            Rule::StartUp => write!(f, "display on with {measured} of {limit} RAM bytes written"),
            _ => write!(f, "{measured} ns, at least {limit} ns"),
        }
    }
}
