//! How long a transport waits between edges.

/// The speed of the bus. No value is faster than the chips allow.
///
/// | Setting | Clock | Lines may take to rise | Delay may return early by |
/// |---|---|---|---|
/// | [`FAST`](Self::FAST) | 1 MHz | push-pull CLK and STB; 200 ns on DIO | nothing |
/// | [`DEFAULT`](Self::DEFAULT) | 167 kHz | 1.2 µs | 1 µs |
/// | [`SLOW`](Self::SLOW) | 42 kHz | 10 µs | 1 µs |
///
/// The limits are the strictest over all the datasheets:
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
pub struct Timing {
    /// Each half of the clock.
    pub(super) phase_ns: u32,
    /// What tCLK-STB needs on top of the last high phase.
    pub(super) before_strobe_ns: u32,
    /// What tWAIT needs on top of the last high phase.
    pub(super) before_reply_ns: u32,
}

impl Timing {
    /// The chips' limit of 1 MHz. It needs sharp edges and a delay that never returns early;
    /// only a cycle-counted delay reaches the full speed.
    pub const FAST: Self = Self::with_phase(500);

    /// The fastest setting that is safe on the datasheets' own circuit (10 kΩ and 100 pF on
    /// each line) with a delay that counts microseconds and may return one early.
    // Each wait is its limit plus the 1.2 µs rise, rounded up, plus the lost microsecond.
    pub const DEFAULT: Self =
        Self { phase_ns: 3_000, before_strobe_ns: 2_000, before_reply_ns: 3_000 };

    /// For long cables, a microcontroller's internal pull-ups, and the FD628.
    pub const SLOW: Self = Self::with_phase(12_000);

    /// A clock of at most `hz`, with the gaps around STB stretched in proportion. `None` for 0
    /// and above 1 MHz.
    ///
    /// ```
    /// use tm16xx_driver::Timing;
    ///
    /// const GENTLE: Timing = Timing::from_hz(100_000).unwrap();
    /// assert_eq!(Timing::from_hz(2_000_000), None);
    /// ```
    pub const fn from_hz(hz: u32) -> Option<Self> {
        match hz {
            1..=1_000_000 => Some(Self::with_phase(500_000_000u32.div_ceil(hz))),
            _ => None,
        }
    }

    /// PWSTB. It is also long enough for a whole tCLK-STB.
    pub(super) const fn strobe_ns(&self) -> u32 {
        2 * self.before_strobe_ns
    }

    const fn with_phase(phase_ns: u32) -> Self {
        Self { phase_ns, before_strobe_ns: phase_ns, before_reply_ns: 3 * phase_ns }
    }
}

impl Default for Timing {
    fn default() -> Self {
        Self::DEFAULT
    }
}
