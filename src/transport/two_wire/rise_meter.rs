//! Measures how long DIO takes to rise.

use embedded_hal::digital::PinState::{High, Low};

use super::error::Fault;
use super::step::{Edge, Step};
use crate::Timing;
use crate::transport::timing::TWO_WIRE_PHASE_NS;

pub(super) const SLOWEST_RISE_NS: u32 = 1_000_000;
/// An interrupt makes one try too long, so several must agree.
const TRIES: u8 = 8;
/// Long enough for any pin to discharge the line.
const FALL_NS: u32 = 10_000;

/// What is to be done once the present step is over.
#[derive(Clone, Copy)]
enum Next {
    LowerClk,
    Discharge,
    Release,
    Judge,
    RaiseClk,
    Done,
}

/// Lets go of DIO for longer and longer, until it has risen in time on every one of several tries.
/// CLK is low meanwhile, so DIO can make neither a start nor a stop.
pub(super) struct RiseMeter {
    next: Next,
    /// Only its tick counts.
    timing: Timing,
    rise_ns: u32,
    passed: u8,
}

impl RiseMeter {
    /// A meter whose first try is `shortest_ns` long, on a delay with the tick of `timing`.
    pub(super) const fn new(timing: Timing, shortest_ns: u32) -> Self {
        Self { next: Next::LowerClk, timing, rise_ns: shortest_ns, passed: 0 }
    }

    /// It ends with both lines released for `settle_ns`.
    pub(super) fn next(&mut self, dio_is_low: bool, settle_ns: u32) -> Step {
        let (edge, wait_ns, next) = match self.next {
            Next::LowerClk => (Edge::clk(Low), FALL_NS, Next::Discharge),
            Next::Discharge => (Edge::dio(Low), FALL_NS, Next::Release),
            Next::Release => (Edge::dio(High).then_read_if(true), self.rise_ns, Next::Judge),
            Next::Judge if dio_is_low && self.rise_ns >= SLOWEST_RISE_NS => {
                return Step::End(Err(Fault::DioLow));
            }
            Next::Judge => {
                self.count_try(dio_is_low);
                if self.passed < TRIES {
                    (Edge::dio(Low), FALL_NS, Next::Release)
                } else {
                    (Edge::dio(High), settle_ns, Next::RaiseClk)
                }
            }
            Next::RaiseClk => (Edge::clk(High), settle_ns, Next::Done),
            Next::Done => return Step::End(Ok(())),
        };
        self.next = next;
        edge.with_wait(self.timing.padded(wait_ns))
    }

    /// Whether the last step has been given.
    pub(super) fn is_done(&self) -> bool {
        matches!(self.next, Next::Done)
    }

    fn count_try(&mut self, dio_is_low: bool) {
        if dio_is_low {
            self.rise_ns += self.rise_ns / 8;
            self.passed = 0;
        } else {
            self.passed += 1;
        }
    }

    /// The time to give DIO. The processor may see a high level well before the chip does, so this
    /// is three times the rise, or up to the default, and never less than a quarter more.
    pub(super) fn allowed_ns(&self) -> u32 {
        // A delay that counts ticks was asked for a tick more, and may have been another tick long.
        let rise_ns = self.timing.padded(self.timing.padded(self.rise_ns)).min(4 * SLOWEST_RISE_NS);
        (3 * rise_ns).min(TWO_WIRE_PHASE_NS).max(rise_ns + rise_ns / 4)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn allowed_ns(rise_ns: u32) -> Result<u32, Fault> {
        let mut meter = RiseMeter::new(Timing::DEFAULT, 1_000);
        let mut dio_is_low = false;
        loop {
            match meter.next(dio_is_low, 1) {
                Step::Edge { edge, wait_ns } => dio_is_low = edge.reads_dio && wait_ns < rise_ns,
                Step::Byte { .. } => panic!("the chip must hear nothing"),
                Step::End(outcome) => return outcome.map(|()| meter.allowed_ns()),
            }
        }
    }

    #[test]
    fn it_allows_three_rises_or_the_default_or_a_quarter_more() {
        for (rise_ns, least_ns) in
            [(0, 3_000), (5_000, 15_000), (90_000, 160_000), (400_000, 500_000)]
        {
            let allowed_ns = allowed_ns(rise_ns).unwrap();
            assert!((least_ns..=least_ns * 9 / 8).contains(&allowed_ns), "{rise_ns}: {allowed_ns}");
        }
    }

    #[test]
    fn it_gives_up_after_a_millisecond() {
        assert_eq!(allowed_ns(1_200_000), Err(Fault::DioLow));
    }
}
