//! When a transport measures its lines, and what timing it then takes.

use core::{fmt, mem};

use super::error::Fault;
use super::link::{Link, Transfer};
use super::rise_meter::RiseMeter;
use super::step::Step;
use crate::transport::timing::{LEAST_HOLD_NS, TWO_WIRE_PHASE_NS};

/// No wait is shorter than this, and each allows for a delay that is this much early.
const MICROSECOND_NS: u32 = 1_000;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Knowledge {
    /// The next transfer measures first.
    Unmeasured,
    /// The last transfer worked, with a clock phase of this length.
    Measured { phase_ns: u32 },
    /// No chip answered on slow lines. Measuring those takes as long as a transfer, so it is put
    /// off until a chip has answered at the default timing.
    SlowAndAbsent,
}

impl Knowledge {
    /// What is known once a transfer that began with this has ended.
    fn after(self, outcome: Result<(), Fault>) -> Self {
        match (self, outcome) {
            (Self::Measured { .. }, Ok(())) => self,
            (Self::Measured { phase_ns }, Err(Fault::NoAck))
                if phase_ns > TWO_WIRE_PHASE_NS / 2 =>
            {
                Self::SlowAndAbsent
            }
            (Self::SlowAndAbsent, Err(Fault::NoAck)) => self,
            _ => Self::Unmeasured,
        }
    }
}

/// What a transport keeps between calls.
#[derive(Clone, Copy)]
pub(super) struct AutoTiming {
    knowledge: Knowledge,
    /// Gives the steps of a transfer. It is a pointer, so that only firmware that asks for
    /// automatic timing links any of this file.
    pub(super) next: fn(&mut Transfer<'_>, &mut Link, bool) -> Step,
}

impl AutoTiming {
    pub(super) const fn new() -> Self {
        Self { knowledge: Knowledge::Unmeasured, next }
    }
}

/// What one transfer keeps between its steps.
pub(super) struct Attempt {
    knowledge: Knowledge,
    meter: RiseMeter,
}

fn next(transfer: &mut Transfer<'_>, link: &mut Link, dio_is_low: bool) -> Step {
    let Transfer { recovery, exchange, attempt } = transfer;
    let Some(auto) = &mut link.auto_timing else { return Step::End(Ok(())) };
    // A measured timing allows for the first microsecond of a tick anyway.
    let long_tick_ns = link.timing.tick_ns().saturating_sub(MICROSECOND_NS);
    let ticks = link.timing.with_tick_ns(long_tick_ns);

    let attempt = attempt.get_or_insert_with(|| Attempt {
        // If the transfer fails at a pin or is dropped, the next one measures again.
        knowledge: mem::replace(&mut auto.knowledge, Knowledge::Unmeasured),
        meter: RiseMeter::new(ticks, MICROSECOND_NS),
    });
    if attempt.knowledge == Knowledge::Unmeasured && recovery.is_done() {
        // DIO changes one hold time into CLK's low phase, and has the rest of it to rise.
        let phase_ns = LEAST_HOLD_NS + attempt.meter.allowed_ns();
        if !attempt.meter.is_done() {
            return attempt.meter.next(dio_is_low, phase_ns);
        }
        attempt.knowledge = Knowledge::Measured { phase_ns };
    }

    let timing = match attempt.knowledge {
        Knowledge::Measured { phase_ns } => ticks.with_phase_ns(phase_ns),
        Knowledge::Unmeasured | Knowledge::SlowAndAbsent => link.timing,
    };
    if !recovery.is_done() {
        return recovery.next(&mut link.line, timing, dio_is_low);
    }
    let step = exchange.next(&mut link.line, timing, dio_is_low);
    if let Step::End(outcome) = step {
        auto.knowledge = attempt.knowledge.after(outcome);
    }
    step
}

impl fmt::Debug for AutoTiming {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.knowledge.fmt(f)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for AutoTiming {
    fn format(&self, f: defmt::Formatter<'_>) {
        self.knowledge.format(f);
    }
}
