//! How long a transport waits between edges.

use crate::chip::Protocol;

/// The speed of the bus. No value is faster than the chip allows.
///
/// On three wires:
///
/// | Setting | Clock | Lines may take to rise | Delay may return early by |
/// |---|---|---|---|
/// | [`FAST`](Self::FAST) | 1 MHz | push-pull CLK and STB; 200 ns on DIO | nothing |
/// | [`DEFAULT`](Self::DEFAULT) | 167 kHz | 1.2 µs | 1 µs |
/// | [`SLOW`](Self::SLOW) | 42 kHz | 10 µs | 1 µs |
///
/// On [two wires](super::TwoWire), where many modules have 10 nF on each line:
///
/// | Setting | Clock | Lines may take to rise | Delay may return early by |
/// |---|---|---|---|
/// | [`FAST`](Self::FAST) | [the chip's top speed](Protocol) | push-pull CLK; 100 ns on DIO, or 50 ns on a TM1650 | nothing |
/// | [`DEFAULT`](Self::DEFAULT) | 3.1 kHz | 140 µs | 1 µs |
/// | [`SLOW`](Self::SLOW) | 1.25 kHz | 350 µs | 1 µs |
///
/// For a delay that counts ticks, add [`with_tick_ns`](Self::with_tick_ns).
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
    Default,
    Slow,
    PhaseNs(u32),
}

impl Timing {
    /// The chip's top speed. It needs sharp edges and a delay that never returns early; only a
    /// cycle-counted delay reaches the full speed.
    pub const FAST: Self = Self { speed: Speed::Fast, tick_ns: 0 };

    /// Safe on the usual circuit, with a delay that counts microseconds and may return one early.
    /// That circuit has 10 kΩ on each line, with 100 pF on three wires and 10 nF on two.
    pub const DEFAULT: Self = Self { speed: Speed::Default, tick_ns: 0 };

    /// For long cables, a microcontroller's internal pull-ups, and the FD628.
    pub const SLOW: Self = Self { speed: Speed::Slow, tick_ns: 0 };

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
            1..1_000_000 => Some(Self::FAST.with_phase_ns(500_000_000u32.div_ceil(hz))),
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
    /// // embassy-time at 32,768 Hz.
    /// const TIMING: Timing = Timing::DEFAULT.with_tick_ns(30_518);
    /// assert_eq!(TIMING.phase_ns(), 3_000 + 30_518);
    /// ```
    #[must_use]
    pub const fn with_tick_ns(mut self, tick_ns: u32) -> Self {
        self.tick_ns = tick_ns;
        self
    }

    /// For a three-wire transport of your own: the delay for each half of the clock.
    pub const fn phase_ns(&self) -> u32 {
        self.three_wire().phase_ns
    }

    /// For a three-wire transport of your own: the delay from the last rising edge to STB high
    /// (tCLK-STB), and again while STB is high (PWSTB).
    pub const fn strobe_ns(&self) -> u32 {
        self.three_wire().strobe_ns
    }

    /// For a three-wire transport of your own: the delay from the read command's last rising
    /// edge to the first falling edge of the reply (tWAIT).
    pub const fn reply_wait_ns(&self) -> u32 {
        let waits = self.with_tick_ns(0).three_wire();
        self.padded(waits.phase_ns + waits.before_reply_ns)
    }

    pub(super) const fn tick_ns(&self) -> u32 {
        self.tick_ns
    }

    pub(super) const fn with_phase_ns(mut self, phase_ns: u32) -> Self {
        self.speed = Speed::PhaseNs(phase_ns);
        self
    }

    /// What to ask the delay for, so that it takes at least `ns`.
    pub(super) const fn padded(&self, ns: u32) -> u32 {
        ns.saturating_add(self.tick_ns)
    }

    pub(super) const fn three_wire(&self) -> ThreeWireWaits {
        let (phase_ns, before_strobe_ns, before_reply_ns) = match self.speed {
            // Each wait is its limit plus the 1.2 µs rise, rounded up, plus the lost microsecond.
            Speed::Default => (3_000, 2_000, 3_000),
            Speed::Fast => (500, 500, 1_500),
            Speed::Slow => (12_000, 12_000, 36_000),
            Speed::PhaseNs(ns) => (ns, ns, 3 * ns),
        };
        ThreeWireWaits {
            phase_ns: self.padded(phase_ns),
            before_strobe_ns: self.padded(before_strobe_ns),
            strobe_ns: self.padded(2 * before_strobe_ns),
            before_reply_ns: self.padded(before_reply_ns),
        }
    }

    /// What to ask the delay for on two wires.
    pub(super) fn two_wire_ns(&self, protocol: Protocol, is_read: bool, gap: TwoWireGap) -> u32 {
        let shortest_ns =
            if is_read { protocol.read_phase_ns() } else { protocol.write_phase_ns() };
        let phase_ns = shortest_ns.max(match self.speed {
            Speed::Fast => 0,
            Speed::Default => TWO_WIRE_PHASE_NS,
            Speed::Slow => 400_000,
            Speed::PhaseNs(ns) => ns,
        });
        self.padded(match gap {
            TwoWireGap::Phase => phase_ns,
            TwoWireGap::Hold => hold_ns(phase_ns),
            TwoWireGap::Setup => phase_ns - hold_ns(phase_ns),
            TwoWireGap::Ack => phase_ns.max(protocol.ack_ns()),
            TwoWireGap::Sample if self.speed == Speed::Fast => phase_ns,
            // Some chips send a key bit only once CLK is high, and DIO then has to rise in its
            // turn.
            TwoWireGap::Sample => 2 * phase_ns,
        })
    }
}

fn hold_ns(phase_ns: u32) -> u32 {
    let about_a_tenth_ns = phase_ns / 16 + phase_ns / 32;
    let has_room = phase_ns >= 3_500;
    if has_room { about_a_tenth_ns.max(LEAST_HOLD_NS) } else { about_a_tenth_ns }
}

impl Default for Timing {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// 10 kΩ and 10 nF take 120 µs to reach 0.7 × VDD. This leaves DIO a fifth more than that.
pub(super) const TWO_WIRE_PHASE_NS: u32 = 160_000;

/// tHOLD, on a delay that is a microsecond early.
pub(super) const LEAST_HOLD_NS: u32 = 1_100;

/// What to ask the delay for on three wires.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct ThreeWireWaits {
    /// Each half of the clock.
    pub(super) phase_ns: u32,
    /// What tCLK-STB needs on top of the last high phase.
    pub(super) before_strobe_ns: u32,
    /// PWSTB. It is also long enough for a whole tCLK-STB.
    pub(super) strobe_ns: u32,
    /// What tWAIT needs on top of the last high phase.
    pub(super) before_reply_ns: u32,
}

/// The waits on two wires.
#[derive(Clone, Copy)]
pub(super) enum TwoWireGap {
    /// CLK high, and each step of a start or a stop.
    Phase,
    /// From CLK falling to DIO changing. If DIO fell first, the chip would see a start.
    Hold,
    /// The rest of CLK's low phase.
    Setup,
    /// CLK high in the ninth clock.
    Ack,
    /// CLK high before a key bit is read.
    Sample,
}
