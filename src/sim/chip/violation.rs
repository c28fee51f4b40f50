//! The report of a rule that the host violated.

use core::fmt;
use std::format;
use std::string::String;

use super::Rule;

/// A timing or protocol violation. Each rule is reported once for a transfer: its worst timing,
/// or its first wrong byte.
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

impl Violation {
    /// What was measured and what is allowed, in words: `250 ns, at least 500 ns`.
    pub fn detail(&self) -> String {
        let Self { rule, measured, limit, .. } = *self;
        match rule {
            Rule::TestMode | Rule::DataCommand => {
                format!("{measured:02X} is forbidden; {limit:02X} is allowed")
            }
            Rule::DisplayMode => format!("{measured:02X} is none of the chip's {limit} modes"),
            Rule::Address => format!("{measured:02X}, but the RAM ends at {limit:02X}"),
            Rule::UnusedBits => format!("{measured:02X}, but only {limit:02X} has pins"),
            Rule::WriteAfterRead => {
                format!("data under command {measured:02X}; send {limit:02X} first")
            }
            Rule::Length => format!("{measured} bytes after the command, at most {limit}"),
            Rule::Command => format!("{measured:02X} is none of the chip's commands"),
            Rule::Contention if measured == 1 => {
                "the host drives DIO high while the chip pulls it low".into()
            }
            Rule::Contention => "the host holds DIO low during the reply".into(),
            Rule::StartUp => format!("display on with {measured} of {limit} RAM bytes written"),
            _ => format!("{measured} ns, at least {limit} ns"),
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (us, ns) = (self.time_ns / 1000, self.time_ns % 1000);
        write!(f, "{} at {us}.{ns:03} µs: {}", self.rule, self.detail())
    }
}
