//! When a transport measures its lines, and what timing it then takes.

use core::{fmt, mem};

use super::error::Fault;
use super::rise_meter::RiseMeter;
use super::step::NextStep;
use crate::Timing;
use crate::transport::timing::{LEAST_HOLD_NS, TWO_WIRE_PHASE_NS};

/// No wait is shorter than this, and each allows for a delay that is this much early.
const MICROSECOND_NS: u32 = 1_000;

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Knowledge {
    /// The next transfer measures first.
    Unmeasured,
    /// The last transfer worked, with a clock phase of this length.
    Measured { phase_ns: u32 },
    /// No chip answered on slow lines. Measuring those takes as long as a transfer, so it is put
    /// off until a chip has answered at the default timing.
    SlowAndAbsent,
}

#[derive(Clone, Copy)]
pub(super) struct AutoTiming {
    pub(super) knowledge: Knowledge,
    /// A pointer, so that only firmware that asks for automatic timing links the meter.
    measure: fn(&mut RiseMeter, bool) -> NextStep,
}

impl AutoTiming {
    pub(super) const fn new() -> Self {
        Self { knowledge: Knowledge::Unmeasured, measure }
    }

    /// Forgets what is known, so that a transfer that does not finish leads to a new measurement.
    pub(super) fn begin(&mut self, default: Timing) -> Attempt {
        let knowledge = mem::replace(&mut self.knowledge, Knowledge::Unmeasured);
        let tick = default.with_tick_ns(default.tick_ns().saturating_sub(MICROSECOND_NS));
        let meter = RiseMeter::new(tick, MICROSECOND_NS);
        Attempt { knowledge, tick, meter, measure: self.measure }
    }
}

fn measure(meter: &mut RiseMeter, dio_is_low: bool) -> NextStep {
    meter.next(dio_is_low, phase_ns(meter))
}

/// DIO changes one hold time into CLK's low phase, and has the rest of it to rise.
fn phase_ns(meter: &RiseMeter) -> u32 {
    LEAST_HOLD_NS + meter.allowed_ns()
}

/// The automatic timing of one transfer.
pub(super) struct Attempt {
    knowledge: Knowledge,
    /// The part of the delay's tick that a measured timing does not allow for anyway.
    tick: Timing,
    meter: RiseMeter,
    measure: fn(&mut RiseMeter, bool) -> NextStep,
}

impl Attempt {
    /// The measured timing, if there is one yet.
    pub(super) fn timing(&self) -> Option<Timing> {
        match self.knowledge {
            Knowledge::Measured { phase_ns } => Some(self.tick.with_phase_ns(phase_ns)),
            Knowledge::Unmeasured | Knowledge::SlowAndAbsent => None,
        }
    }

    pub(super) fn must_measure(&self) -> bool {
        matches!(self.knowledge, Knowledge::Unmeasured)
    }

    /// The next step of the measurement.
    pub(super) fn next(&mut self, dio_is_low: bool) -> NextStep {
        let step = (self.measure)(&mut self.meter, dio_is_low)?;
        if step.is_none() {
            self.knowledge = Knowledge::Measured { phase_ns: phase_ns(&self.meter) };
        }
        Ok(step)
    }

    /// What is known once the transfer has ended in this way.
    pub(super) fn end(&self, outcome: Result<(), Fault>) -> Knowledge {
        use Knowledge::{Measured, SlowAndAbsent, Unmeasured};

        match (self.knowledge, outcome) {
            (Measured { .. }, Ok(())) => self.knowledge,
            (Measured { phase_ns }, Err(Fault::NoAck)) if phase_ns > TWO_WIRE_PHASE_NS / 2 => {
                SlowAndAbsent
            }
            (SlowAndAbsent, Err(Fault::NoAck)) => SlowAndAbsent,
            _ => Unmeasured,
        }
    }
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
