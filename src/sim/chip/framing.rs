//! The four ways in which the chips frame their bytes.

/// How a chip finds the transfers and the bytes on its wires.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Framing {
    /// STB low frames a transfer. Bytes have eight clocks, least significant bit first.
    #[default]
    ThreeWire,
    /// A start and a stop frame it. Bytes have an ACK clock, least significant bit first.
    Tm1637,
    /// A start and a stop frame it. Bytes have eight clocks, least significant bit first.
    Tm1640,
    /// A start and a stop frame it. Bytes have an ACK clock, most significant bit first.
    Tm1650,
}

impl Framing {
    pub(in crate::sim) const fn has_ack(self) -> bool {
        matches!(self, Self::Tm1637 | Self::Tm1650)
    }
}
