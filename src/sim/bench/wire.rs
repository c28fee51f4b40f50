//! One wire, and the names of the wires.

use super::Line;

/// CLK, DIO, then one STB for each chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct WireId(pub(super) usize);

pub(super) const CLK: WireId = WireId(0);
pub(super) const DIO: WireId = WireId(1);

impl WireId {
    pub(super) fn new(line: Line, chip: usize) -> Self {
        match line {
            Line::Clk => CLK,
            Line::Dio => DIO,
            Line::Stb => Self(2 + chip),
        }
    }

    /// The chip whose STB this is.
    pub(super) fn strobed_chip(self) -> Option<usize> {
        self.0.checked_sub(2)
    }
}

/// Falls at once and rises late, as a line with a pull-up does.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wire {
    pub(super) low: bool,
    pub(super) host_pulls: bool,
    /// Whether the host drives it high, instead of letting go.
    pub(super) push_pull: bool,
    pub(super) rise_ns: u64,
    /// When it will be high, while it is on its way up.
    pub(super) high_at: Option<u64>,
}

impl Wire {
    pub(super) fn is_driven_high(&self) -> bool {
        self.push_pull && !self.host_pulls
    }
}
