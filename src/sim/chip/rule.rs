//! The rules that the simulator enforces.

use core::fmt;

/// A timing or protocol rule. Each says what its [`Violation`](super::Violation) measures.
///
/// The timing limits are in nanoseconds, at the chip's pins. On three wires they are the
/// strictest over all the datasheets, and on two wires the chip's own.
/// A pulse that is over before its line has risen measures 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Rule {
    /// Fmax: the time from one rising edge of CLK to the next.
    ClockPeriod,
    /// PWCLK: the time that CLK is high, or low.
    ClockWidth,
    /// tSETUP: the time that DIO is steady before CLK rises.
    Setup,
    /// tHOLD: the time that DIO is steady after CLK rises, or on a TM1650 after it falls.
    Hold,
    /// PWSTB: the time that STB is high.
    StrobeWidth,
    /// tCLK-STB: the time from CLK's last rising edge to STB's.
    ClockToStrobe,
    /// tWAIT: the time from the read command's last rising edge to the next falling edge.
    Wait,
    /// tPLZ: the time from CLK falling to the host reading DIO. The limit includes DIO's rise.
    DataValid,
    /// No data command selects test mode. Measures the byte, against the nearest allowed one.
    TestMode,
    /// No data command ends in 01 or 11. Measures the byte, against the nearest allowed one.
    DataCommand,
    /// A display mode command names a mode that the chip has. Measures the byte, against the
    /// chip's number of modes.
    DisplayMode,
    /// Addresses stay within the RAM. Measures the address, against the last one.
    Address,
    /// RAM bits with no pin behind them are written as 0. Measures the byte, against the bits
    /// that have pins.
    UnusedBits,
    /// A write command comes between a key read and the next write. Measures the data command
    /// in force, against `0x40`.
    WriteAfterRead,
    /// Only an address has data after it, and a key read has no more than the chip's key bytes.
    /// Measures the bytes after the command.
    Length,
    /// The host releases DIO while the chip replies, and never drives it high while the chip
    /// pulls it low. Measures the level that it drives.
    Contention,
    /// The display comes on only after all of the RAM has been written, since power-on or a
    /// change of mode. Measures the bytes written.
    StartUp,
    /// On two wires: the time between an edge of CLK and a start or a stop.
    StartStop,
    /// On an FD6551: the time that CLK is high in the ninth clock.
    AckWidth,
    /// On a TM1650 or a relative: a transfer starts with one of the chip's commands. Measures
    /// the byte. In a capture, such a transfer is [ignored](super::Transfer::is_ignored) instead.
    Command,
}

impl Rule {
    /// The name of the variant, for reports that programs read. It never changes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::ClockPeriod => "ClockPeriod",
            Self::ClockWidth => "ClockWidth",
            Self::Setup => "Setup",
            Self::Hold => "Hold",
            Self::StrobeWidth => "StrobeWidth",
            Self::ClockToStrobe => "ClockToStrobe",
            Self::Wait => "Wait",
            Self::DataValid => "DataValid",
            Self::TestMode => "TestMode",
            Self::DataCommand => "DataCommand",
            Self::DisplayMode => "DisplayMode",
            Self::Address => "Address",
            Self::UnusedBits => "UnusedBits",
            Self::WriteAfterRead => "WriteAfterRead",
            Self::Length => "Length",
            Self::Contention => "Contention",
            Self::StartUp => "StartUp",
            Self::StartStop => "StartStop",
            Self::AckWidth => "AckWidth",
            Self::Command => "Command",
        }
    }

    /// Whether its violations measure nanoseconds.
    pub(in crate::sim) fn is_timing(self) -> bool {
        use Rule::*;
        matches!(
            self,
            ClockPeriod
                | ClockWidth
                | Setup
                | Hold
                | StrobeWidth
                | ClockToStrobe
                | Wait
                | DataValid
                | StartStop
                | AckWidth
        )
    }
}

/// The name that the datasheets use.
impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::ClockPeriod => "Fmax (clock period)",
            Self::ClockWidth => "PWCLK",
            Self::Setup => "tSETUP",
            Self::Hold => "tHOLD",
            Self::StrobeWidth => "PWSTB",
            Self::ClockToStrobe => "tCLK-STB",
            Self::Wait => "tWAIT",
            Self::DataValid => "tPLZ",
            Self::TestMode => "test mode",
            Self::DataCommand => "data command",
            Self::DisplayMode => "display mode",
            Self::Address => "display address",
            Self::UnusedBits => "unused SEG bits",
            Self::WriteAfterRead => "write after key read",
            Self::Length => "transfer length",
            Self::Contention => "DIO contention",
            Self::StartUp => "start-up order",
            Self::StartStop => "start or stop timing",
            Self::AckWidth => "ACK width",
            Self::Command => "command",
        })
    }
}
