//! What a chip speaks on its wires.

use crate::Keys;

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

    /// Puts the bit that goes first on the wire in bit 0, or undoes that.
    pub(crate) const fn in_wire_order(self, byte: u8) -> u8 {
        if self.is_i2c() { byte.reverse_bits() } else { byte }
    }

    /// The shortest half of the clock.
    pub(crate) const fn shortest_phase_ns(self, is_read: bool) -> u32 {
        match self {
            // The datasheet asks for less than 250 kHz.
            Self::Tm1637 | Self::Hbs658 if is_read => 2010,
            Self::Tm1637 => 1000,
            Self::ThreeWire | Self::Hbs658 | Self::Tm1640 | Self::Fd6551 => 500,
            Self::Fd655 => 250,
            Self::Tm1650 => 125,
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

    /// Whether the chip scans no keys while its display is off.
    pub(crate) const fn must_stay_on(self) -> bool {
        matches!(self, Self::Tm1650)
    }

    /// Whether one reply can have all of these keys. A two-wire chip replies with the code of one
    /// key, though a TM1650 also has a code for KI1 and KI2 on the same DIG.
    pub(crate) const fn reports_chord(self, chord: Keys) -> bool {
        let ki1_and_ki2 = Keys::K0_KS1.union(Keys::K0_KS2).bits() << chord.first_lines().0;
        self.is_three_wire() || self.is_i2c() && chord.bits() == ki1_and_ki2
    }

    /// For a `const` block: stops the build unless a transport with these protocols speaks the
    /// chip's. The message names the transports that do.
    pub(crate) const fn assert_spoken(chip: Option<Self>, mut transport: &[Self]) {
        let Some(chip) = chip else { return };
        while let [first, rest @ ..] = transport {
            if *first as u8 == chip as u8 {
                return;
            }
            transport = rest;
        }
        match chip {
            Self::ThreeWire => {
                panic!("this is a three-wire chip: give it a `Tm16xx`, a `SharedBus` or an `Spi`")
            }
            Self::Tm1637 | Self::Hbs658 => panic!(
                "this is a two-wire chip, which pulls DIO low and does not speak I2C: \
                 give it `TwoWire::new` with an open-drain pin"
            ),
            Self::Tm1640 => panic!(
                "this is a two-wire chip, which does not speak I2C, whatever its pins are labelled: \
                 give it `TwoWire::write_only`"
            ),
            Self::Tm1650 | Self::Fd6551 | Self::Fd655 => panic!(
                "this is a two-wire chip, which pulls DIO low: \
                 give it an `I2c`, or `TwoWire::new` with an open-drain pin"
            ),
        }
    }
}
