//! How long a transport waits between edges.

use super::lead_in::LeadIn;

/// The speed of the bus. No value is faster than the chip allows.
///
/// | Three wires | Clock | Lines may take to rise |
/// |---|---|---|
/// | [`FAST`](Self::FAST) | 1 MHz | push-pull CLK and STB; 200 ns on DIO |
/// | [`DEFAULT`](Self::DEFAULT) | 167 kHz | 1.2 µs |
/// | [`SLOW`](Self::SLOW) | 33 kHz | 13 µs |
///
/// A [`TwoWire`](super::TwoWire) finds its own speed, unless it is given one of these:
///
/// | Two wires | Clock | Lines may take to rise |
/// |---|---|---|
/// | [`FAST`](Self::FAST) | [the chip's top speed](crate::chip::Protocol) | push-pull CLK; 100 ns on DIO, or 50 ns on a TM1650 |
/// | [`DEFAULT`](Self::DEFAULT) | 3.1 kHz | 140 µs |
/// | [`SLOW`](Self::SLOW) | 1.25 kHz | 350 µs |
///
/// `DEFAULT` and `SLOW` are right on a delay that counts ticks of any length, as long as it does
/// not round down to ticks of over 1 µs. `FAST` and [`from_hz`](Self::from_hz) need
/// [`with_tick_ns`](Self::with_tick_ns) on any delay that counts ticks.
///
/// The three-wire limits are the strictest over all the datasheets:
///
/// | Rule | Minimum |
/// |---|---|
/// | Clock period | 1 µs |
/// | PWCLK, each phase of the clock | 500 ns |
/// | tSETUP and tHOLD, DIO around the rising edge | 100 ns each |
/// | PWSTB, STB high | 1 µs |
/// | tCLK-STB, last rising edge to STB high | 1 µs |
/// | tWAIT, the read command's last rising edge to the next falling edge | 2 µs |
/// | tPLZ, falling edge to reading DIO | 300 ns, plus DIO's rise time |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "speed", alias = "frequency", alias = "baud")]
pub struct Timing {
    speed: Speed,
    tick_ns: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Speed {
    Fast,
    PushPull,
    Default,
    Slow,
    PhaseNs(u32),
}

impl Timing {
    /// The chip's top speed. It needs sharp edges and a delay that never returns early; only a
    /// cycle-counted delay reaches the full speed.
    pub const FAST: Self = Self { speed: Speed::Fast, tick_ns: 0 };

    /// For the usual circuit: 10 kΩ on each line, with 100 pF on three wires and 10 nF on two.
    pub const DEFAULT: Self = Self { speed: Speed::Default, tick_ns: 0 };

    /// For long cables, a microcontroller's internal pull-ups, and the FD628.
    pub const SLOW: Self = Self { speed: Speed::Slow, tick_ns: 0 };

    /// The quickest that is right on any tick, for two push-pull pins without capacitors.
    pub(crate) const PUSH_PULL: Self = Self { speed: Speed::PushPull, tick_ns: 0 };

    /// A clock of at most `hz`, with the gaps around STB stretched in proportion. `None` for 0
    /// and above 1 MHz. Exactly 1 MHz is [`FAST`](Self::FAST), which is faster still on a TM1650
    /// or an FD655.
    ///
    /// ```
    /// use tm16xx_driver::Timing;
    ///
    /// const GENTLE: Timing = Timing::from_hz(100_000).unwrap();
    /// assert_eq!(Timing::from_hz(2_000_000), None);
    /// ```
    pub const fn from_hz(hz: u32) -> Option<Self> {
        match hz {
            1_000_000 => Some(Self::FAST),
            1..1_000_000 => {
                Some(Self { speed: Speed::PhaseNs(500_000_000u32.div_ceil(hz)), tick_ns: 0 })
            }
            _ => None,
        }
    }

    /// Makes this timing safe on a delay that counts ticks of this length.
    ///
    /// Such a delay can be up to a whole tick short, because it starts in the middle of a tick
    /// or because it rounds down, even to zero. So each wait is asked for one tick longer.
    ///
    /// ```
    /// use tm16xx_driver::Timing;
    ///
    /// // A timer that counts microseconds.
    /// const TIMING: Timing = Timing::FAST.with_tick_ns(1_000);
    /// assert_eq!(TIMING.phase_ns(), 500 + 1_000);
    /// ```
    #[must_use]
    pub const fn with_tick_ns(mut self, tick_ns: u32) -> Self {
        self.tick_ns = tick_ns;
        self
    }

    /// For a three-wire transport of your own: each half of the clock.
    ///
    /// To be right on a tick of unknown length, ask the delay for 1 µs of this, and then for the
    /// rest. The same holds for the next two.
    pub const fn phase_ns(&self) -> u32 {
        self.padded(self.three_wire_ns().0)
    }

    /// For a three-wire transport of your own: from the last rising edge to STB high (tCLK-STB),
    /// and again while STB is high (PWSTB).
    pub const fn strobe_ns(&self) -> u32 {
        self.padded(2 * self.three_wire_ns().1)
    }

    /// For a three-wire transport of your own: from the read command's last rising edge to the
    /// first falling edge of the reply (tWAIT).
    pub const fn reply_wait_ns(&self) -> u32 {
        let (phase_ns, _, before_reply_ns) = self.three_wire_ns();
        self.padded(phase_ns + before_reply_ns)
    }

    /// A phase, and what tCLK-STB and tWAIT need on top of the last high phase.
    const fn three_wire_ns(&self) -> (u32, u32, u32) {
        match self.speed {
            Speed::Fast => (500, 500, 1_500),
            // Each is its limit plus the 1.2 µs rise, rounded up, plus the lead-in.
            Speed::PushPull | Speed::Default => (3_000, 2_000, 3_000),
            Speed::Slow => (15_000, 15_000, 45_000),
            Speed::PhaseNs(ns) => (ns, ns, 3 * ns),
        }
    }

    pub(super) const fn three_wire(&self) -> ThreeWireWaits {
        let (phase_ns, before_strobe_ns, before_reply_ns) = self.three_wire_ns();
        ThreeWireWaits {
            lead_in: self.lead_in(),
            phase_ns: self.after_lead_in(phase_ns),
            before_strobe_ns: self.after_lead_in(before_strobe_ns),
            strobe_ns: self.after_lead_in(2 * before_strobe_ns),
            before_reply_ns: self.after_lead_in(before_reply_ns),
        }
    }

    pub(super) const fn two_wire(&self) -> TwoWireTiming {
        let phase_ns = match self.speed {
            Speed::Fast => 0,
            Speed::PushPull => 2_000,
            // 10 kΩ and 10 nF take 120 µs to reach 0.7 × VDD. This leaves DIO a fifth more.
            Speed::Default => 160_000,
            Speed::Slow => 400_000,
            Speed::PhaseNs(ns) => ns,
        };
        TwoWireTiming { phase_ns, tick_ns: self.tick_ns, lead_in: self.lead_in() }
    }

    /// The lead-in before each wait. If the tick's length is known there is none, because a tick is
    /// added to each wait instead.
    pub(super) const fn lead_in(&self) -> LeadIn {
        let is_needed = self.tick_ns == 0 && !matches!(self.speed, Speed::Fast | Speed::PhaseNs(_));
        LeadIn(is_needed as u8)
    }

    /// What to ask the delay for after the lead-in, in a wait of `ns`.
    pub(super) const fn after_lead_in(&self, ns: u32) -> u32 {
        self.lead_in().rest_of(self.padded(ns))
    }

    const fn padded(&self, ns: u32) -> u32 {
        ns.saturating_add(self.tick_ns)
    }
}

impl Default for Timing {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// What to ask the delay for on three wires, each time after the lead-in.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct ThreeWireWaits {
    pub(super) lead_in: LeadIn,
    /// Each half of the clock.
    pub(super) phase_ns: u32,
    /// What tCLK-STB needs on top of the last high phase.
    pub(super) before_strobe_ns: u32,
    /// PWSTB. It is also long enough for a whole tCLK-STB.
    pub(super) strobe_ns: u32,
    /// What tWAIT needs on top of the last high phase.
    pub(super) before_reply_ns: u32,
}

/// What a [`Timing`] means on two wires.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct TwoWireTiming {
    /// Half of the clock, or 0 for the chip's top speed.
    pub(super) phase_ns: u32,
    pub(super) tick_ns: u32,
    pub(super) lead_in: LeadIn,
}

impl TwoWireTiming {
    pub(super) const fn after_lead_in(&self, ns: u32) -> u32 {
        self.lead_in.rest_of(ns.saturating_add(self.tick_ns))
    }
}
