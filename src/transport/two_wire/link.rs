//! What a two-wire transport keeps between calls, and the timing that follows from it. There is no
//! I/O here.

use embedded_hal::digital::PinState;

use super::TwoWireError;
use crate::Timing;
use crate::chip::Protocol;
use crate::transport::lead_in::{LeadIn, MICROSECOND_NS};
use crate::transport::timing::TwoWireTiming;

/// What is known of the lines between calls.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::transport) enum LineState {
    /// The last transfer ended in a stop.
    Idle,
    /// CLK may be low, so that raising it completes a byte. With a 1 as its last bit, that byte is
    /// never test mode or a forbidden data command.
    Unknown,
    /// As `Unknown`, but the interrupted bit was a 0. Recovery sends that 0, so that the chip hears
    /// only what was meant.
    SendingZero,
    /// DIO stayed low through every clock, so no chip is listening.
    StuckLow,
}

impl LineState {
    pub(super) fn sending(bit: PinState) -> Self {
        if bit == PinState::Low { Self::SendingZero } else { Self::Unknown }
    }
}

/// How far automatic timing has got. Only `OnTrial` and `Measured` run at the measured speed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Pace {
    /// The user has chosen a timing.
    Fixed,
    /// The next transfer measures first.
    Unmeasured,
    /// DIO has been measured. CLK cannot be read, so only an ACK can show that it keeps up.
    OnTrial,
    /// The chip has answered at the measured speed.
    Measured,
    /// The chip did not answer at the measured speed, so CLK may rise more slowly than DIO.
    Rejected,
    /// The chip has stopped answering. The next transfer shows whether it is unplugged, or needs a
    /// slower clock.
    Failed,
    /// The panel is away. Another may come in its place, so measuring waits for an answer.
    Absent,
}

/// What to ask the delay for, each time after the lead-in.
#[derive(Default)]
pub(super) struct Waits {
    pub(super) lead_in: LeadIn,
    /// CLK high, and each step of a start or a stop.
    pub(super) phase_ns: u32,
    /// From CLK falling to DIO changing. If DIO fell first, the chip would see a start.
    pub(super) hold_ns: u32,
    /// The rest of CLK's low phase.
    pub(super) setup_ns: u32,
    /// CLK high in the ninth clock.
    pub(super) ack_ns: u32,
    /// CLK high before a key bit is read.
    pub(super) sample_ns: u32,
    /// The rise time that these waits rest on, if they rest on a measurement.
    pub(super) rise_ns: Option<u32>,
}

/// Everything about the connection to one chip but its pins and the delay.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::transport) struct Link {
    pub(in crate::transport) protocol: Protocol,
    pub(in crate::transport) line: LineState,
    /// With automatic timing, this is what it falls back to.
    timing: TwoWireTiming,
    pace: Pace,
    /// The shortest wait after which the processor reads DIO as high, or 0 if that is not known.
    rise_ns: u32,
}

impl Link {
    pub(in crate::transport) const fn automatic(protocol: Protocol) -> Self {
        let (line, pace) = (LineState::Unknown, Pace::Unmeasured);
        Self { protocol, line, timing: Timing::DEFAULT.two_wire(), pace, rise_ns: 0 }
    }

    pub(in crate::transport) const fn with_timing(self, timing: Timing) -> Self {
        Self { timing: timing.two_wire(), pace: Pace::Fixed, rise_ns: 0, ..self }
    }

    pub(super) const fn with_auto_timing(self) -> Self {
        let timing = Timing::DEFAULT.with_tick_ns(self.timing.tick_ns).two_wire();
        Self { timing, pace: Pace::Unmeasured, ..self }
    }

    /// Whether to measure DIO's rise time now. A chip without an ACK is never measured, since it
    /// could not show that the result is too fast for its CLK. Nor is a delay with a long tick
    /// used, since it may round the short waits of a measurement down to nothing.
    pub(super) fn must_measure(&self) -> bool {
        self.pace == Pace::Unmeasured
            && self.protocol.has_ack()
            && self.timing.tick_ns <= MICROSECOND_NS
    }

    /// Where a measurement starts. Only a panel that has been away can have become quicker.
    pub(super) fn least_rise_ns(&self) -> u32 {
        self.rise_ns.max(MICROSECOND_NS)
    }

    pub(super) fn put_on_trial(&mut self, rise_ns: u32) {
        (self.pace, self.rise_ns) = (Pace::OnTrial, rise_ns);
    }

    /// Allows twice the rise time from now on, until that reaches the fallback's speed.
    pub(super) fn slow_down(&mut self) {
        self.rise_ns = (2 * self.rise_ns).min(self.timing.phase_ns / 2).max(self.rise_ns);
    }

    /// Takes note of how a transfer ended, and tells whether to make it again, more slowly.
    pub(super) fn should_retry<CLK, DIO>(
        &mut self,
        outcome: &Result<(), TwoWireError<CLK, DIO>>,
    ) -> bool {
        use TwoWireError::{Clk, Dio, DioLow, NoAck};
        self.pace = match (self.pace, outcome) {
            (Pace::Fixed, _) | (_, Err(Clk(_) | Dio(_))) => self.pace,
            (Pace::OnTrial, Ok(())) => {
                // CLK may only just have kept up.
                self.rise_ns += MICROSECOND_NS / 2;
                Pace::Measured
            }
            (Pace::OnTrial, Err(NoAck | DioLow)) => {
                // The chip may have missed the stop too.
                (self.pace, self.line) = (Pace::Rejected, LineState::Unknown);
                return true;
            }
            (Pace::Measured, Err(NoAck | DioLow)) => {
                self.line = LineState::Unknown;
                Pace::Failed
            }
            (Pace::Failed, Ok(())) => {
                self.slow_down();
                Pace::Unmeasured
            }
            (_, Err(NoAck)) => Pace::Absent,
            (_, Err(DioLow)) | (Pace::Absent, Ok(())) => {
                self.rise_ns = 0;
                Pace::Unmeasured
            }
            (pace, Ok(())) => pace,
        };
        false
    }

    /// The waits of a transfer.
    ///
    /// The chip sees a high level at 0.7 × VDD, but the processor sees it sooner: at about 0.5 ×
    /// VDD, or at a third of VDD if the chip has 5 V. So a phase is three times the measured rise.
    /// The real rise also includes the overhead of one call of the delay, so each wait is made of
    /// three calls, which triples that too. The clock stays under the 100 kHz that a TM1650 asks
    /// for.
    pub(super) fn waits(&self, is_read: bool) -> Waits {
        let phase_ns = 3 * self.rise_ns + MICROSECOND_NS;
        let is_measured = matches!(self.pace, Pace::OnTrial | Pace::Measured);
        if !is_measured || phase_ns >= self.timing.phase_ns {
            return self.fixed_waits(is_read);
        }
        Waits {
            lead_in: LeadIn(2),
            phase_ns,
            hold_ns: hold_ns(phase_ns),
            setup_ns: phase_ns,
            ack_ns: phase_ns,
            sample_ns: 2 * phase_ns,
            rise_ns: Some(self.rise_ns),
        }
    }

    /// The waits of the timing itself, or longer ones on lines that are too slow even for that.
    pub(super) fn fixed_waits(&self, is_read: bool) -> Waits {
        let Self { protocol, timing, .. } = self;
        let chosen_ns = timing.phase_ns.max(2 * self.rise_ns);
        let phase_ns = chosen_ns.max(protocol.shortest_phase_ns(is_read));
        Waits {
            lead_in: timing.lead_in,
            phase_ns: timing.after_lead_in(phase_ns),
            hold_ns: timing.after_lead_in(hold_ns(phase_ns)),
            setup_ns: timing.after_lead_in(phase_ns - hold_ns(phase_ns)),
            ack_ns: timing.after_lead_in(phase_ns.max(protocol.ack_ns())),
            // Some chips send a key bit only once CLK is high, and DIO then has to rise in its
            // turn.
            sample_ns: timing.after_lead_in(phase_ns.max(2 * chosen_ns)),
            rise_ns: None,
        }
    }
}

/// CLK falls within 15 µs on any module. The rest of the phase is left for DIO to rise.
fn hold_ns(phase_ns: u32) -> u32 {
    (phase_ns / 4).min(15_000)
}
