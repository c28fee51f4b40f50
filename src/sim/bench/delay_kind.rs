//! The ways in which real delays differ from what they are asked for.

/// How the time that a [`Delay`](super::Delay) takes differs from the time that it is asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DelayKind {
    /// Waits exactly as long as it is asked to.
    #[default]
    Exact,
    /// Rounds up to whole ticks, as stm32f1xx-hal's `SysDelay` does.
    Coarse {
        /// The length of a tick.
        tick_ns: u32,
    },
    /// Rounds up to whole ticks, and returns one tick early unless it comes straight after another
    /// delay, which has ended as a tick began. That is the worst case of rp2040-hal's `Timer`, and
    /// of embassy-time after an interrupt.
    Early {
        /// The length of a tick.
        tick_ns: u32,
    },
    /// Rounds down to whole ticks, and hangs for 2³² ticks if that leaves none, as nrf-hal's
    /// `Timer` does. The hang takes virtual time only.
    RoundsDown {
        /// The length of a tick.
        tick_ns: u32,
    },
    /// Returns late, as an async delay does by the time that it takes to wake its task.
    Late {
        /// By how much.
        late_ns: u32,
    },
}

impl DelayKind {
    pub(super) fn actual_ns(self, asked_ns: u32, follows_delay: bool) -> u64 {
        let asked_ns = u64::from(asked_ns);
        let in_ticks = |tick_ns: u32, ticks: fn(u64, u64) -> u64| {
            let tick_ns = u64::from(tick_ns.max(1));
            ticks(asked_ns, tick_ns) * tick_ns
        };
        match self {
            Self::Exact => asked_ns,
            Self::Coarse { tick_ns } => in_ticks(tick_ns, u64::div_ceil),
            Self::Early { tick_ns } if follows_delay => in_ticks(tick_ns, u64::div_ceil),
            Self::Early { tick_ns } => {
                in_ticks(tick_ns, |ns, tick| ns.div_ceil(tick).saturating_sub(1))
            }
            Self::RoundsDown { tick_ns } => {
                in_ticks(tick_ns, |ns, tick| if ns < tick { 1 << 32 } else { ns / tick })
            }
            Self::Late { late_ns } => asked_ns + u64::from(late_ns),
        }
    }
}
