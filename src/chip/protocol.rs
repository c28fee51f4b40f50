//! What a chip speaks on its wires.

/// A chip's framing, commands and top speed, named after the best-known chip that has them.
///
/// | Protocol | Wires | Bit order | Ninth clock | Top speed |
/// |---|---|---|---|---|
/// | `ThreeWire` | STB, CLK, DIO | LSB first | no | 1 MHz |
/// | `Tm1637` | CLK, DIO | LSB first | ACK | 500 kHz; key reads under 250 kHz |
/// | `Hbs658` | CLK, DIO | LSB first | ACK | 1 MHz; key reads under 250 kHz |
/// | `Tm1640` | CLK, DIN | LSB first | no | 1 MHz |
/// | `Tm1650` | like I²C | MSB first | ACK | 4 MHz |
/// | `Fd655` | like I²C | MSB first | ACK | 2 MHz |
/// | `Fd6551` | like I²C | MSB first | ACK | 1 MHz |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Protocol {
    /// STB frames each transfer, as on the TM1628 and TM1638.
    ThreeWire,
    /// The TM1637, TM1636 and TM1651.
    Tm1637,
    /// The HBS658.
    Hbs658,
    /// The TM1640 and its equivalents, which only listen.
    Tm1640,
    /// The TM1650 and its equivalents.
    Tm1650,
    /// The FD6551.
    Fd6551,
    /// The FD655.
    Fd655,
}

impl Protocol {
    /// Whether each byte has a ninth clock, in which the chip pulls DIO low.
    pub const fn has_ack(self) -> bool {
        !matches!(self, Self::ThreeWire | Self::Tm1640)
    }

    /// Whether bits go most significant first, and a command passes for an I²C address byte.
    pub const fn is_i2c(self) -> bool {
        matches!(self, Self::Tm1650 | Self::Fd6551 | Self::Fd655)
    }

    pub(crate) const fn is_three_wire(self) -> bool {
        matches!(self, Self::ThreeWire)
    }

    /// The shortest half of the clock in a write.
    pub(crate) const fn write_phase_ns(self) -> u32 {
        match self {
            Self::Tm1637 => 1000,
            Self::ThreeWire | Self::Hbs658 | Self::Tm1640 | Self::Fd6551 => 500,
            Self::Fd655 => 250,
            Self::Tm1650 => 125,
        }
    }

    /// The shortest half of the clock in a key read.
    pub(crate) const fn read_phase_ns(self) -> u32 {
        match self {
            // The datasheet asks for less than 250 kHz.
            Self::Tm1637 | Self::Hbs658 => 2010,
            _ => self.write_phase_ns(),
        }
    }

    /// The shortest high phase of the ninth clock, where the datasheet gives one.
    pub(crate) const fn ack_ns(self) -> u32 {
        if matches!(self, Self::Fd6551) { 1000 } else { 0 }
    }

    /// Whether a reply of all ones means no key. Elsewhere it is the pull-up alone.
    pub(crate) const fn all_ones_is_a_reply(self) -> bool {
        matches!(self, Self::Tm1637 | Self::Hbs658)
    }

    /// Whether turning the display off stops the whole chip. It then scans no keys, and has to
    /// be set up again when the display comes back on.
    pub(crate) const fn stops_while_off(self) -> bool {
        matches!(self, Self::Tm1650 | Self::Fd655)
    }
}

/// A chip whose [`Protocol`] is known at compile time, as that of every chip in this crate is.
///
/// [`Transport::assert_protocol`](crate::transport::Transport::assert_protocol) uses it.
pub trait FixedProtocol {
    /// What the chip speaks.
    const PROTOCOL: Protocol;
}

/// Carries a transport's compile-time check to a chip: see `transport::matching`.
pub trait ProtocolCheck {
    fn run<C: FixedProtocol>();
}
