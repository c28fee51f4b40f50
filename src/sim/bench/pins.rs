//! The embedded-hal pins and delay of a simulated chip.

use core::fmt;
use core::task::Poll;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, ErrorType, InputPin, OutputPin};

use super::Sim;

/// One of the three wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Line {
    /// The strobe.
    Stb,
    /// The clock.
    Clk,
    /// The data line.
    Dio,
}

impl Line {
    /// STB, CLK and DIO.
    pub const ALL: [Self; 3] = [Self::Stb, Self::Clk, Self::Dio];
}

/// The name of the chip's pin.
impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["STB", "CLK", "DIO"][*self as usize])
    }
}

/// The failure that [`Sim::fail_pin_call_after`] asked for, and the line that it struck.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PinFault(pub Line);

impl fmt::Display for PinFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "simulated fault on {}", self.0)
    }
}

impl core::error::Error for PinFault {}

impl digital::Error for PinFault {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

/// The host's pin on one line. Its calls take no time.
#[derive(Clone, Debug)]
pub struct Pin {
    sim: Sim,
    line: Line,
}

impl Pin {
    pub(super) fn new(sim: &Sim, line: Line) -> Self {
        Self { sim: sim.clone(), line }
    }

    fn call(&self) -> Result<(), PinFault> {
        if self.sim.bench().pin_call_succeeds() { Ok(()) } else { Err(PinFault(self.line)) }
    }

    fn drive(&self, high: bool) -> Result<(), PinFault> {
        self.call().map(|()| self.sim.bench().drive(self.sim.wire(self.line), high))
    }
}

impl ErrorType for Pin {
    type Error = PinFault;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), PinFault> {
        self.drive(false)
    }

    fn set_high(&mut self) -> Result<(), PinFault> {
        self.drive(true)
    }
}

impl InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, PinFault> {
        self.call().map(|()| self.sim.bench().sample(self.sim.wire(self.line)))
    }

    fn is_low(&mut self) -> Result<bool, PinFault> {
        self.is_high().map(|high| !high)
    }
}

/// How a [`Delay`] keeps, or breaks, its promise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DelayKind {
    /// Waits exactly as long as it is asked to.
    #[default]
    Exact,
    /// Rounds up to whole ticks, as embassy-time does.
    Coarse {
        /// The length of a tick.
        tick_ns: u32,
    },
    /// Rounds up to whole ticks and returns one tick early, as rp2040-hal's `Timer` can.
    Early {
        /// The length of a tick.
        tick_ns: u32,
    },
}

impl DelayKind {
    fn actual_ns(self, asked_ns: u32) -> u64 {
        let (tick_ns, lost_ticks) = match self {
            Self::Exact => (1, 0),
            Self::Coarse { tick_ns } => (tick_ns.max(1), 0),
            Self::Early { tick_ns } => (tick_ns.max(1), 1),
        };
        u64::from(asked_ns.div_ceil(tick_ns).saturating_sub(lost_ticks)) * u64::from(tick_ns)
    }
}

/// A delay that advances the virtual clock and returns at once.
///
/// With the feature `async` it is an async delay too, which yields once, before any time passes.
#[derive(Clone, Debug)]
pub struct Delay(Sim);

impl Delay {
    pub(super) fn new(sim: &Sim) -> Self {
        Self(sim.clone())
    }
}

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        let mut bench = self.0.bench();
        let actual_ns = bench.delay_kind.actual_ns(ns);
        bench.advance(actual_ns);
    }
}

#[cfg(feature = "async")]
impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        yield_once().await;
        DelayNs::delay_ns(self, ns);
    }
}

/// An await point, at which a test can drop the future.
pub(super) async fn yield_once() {
    let mut yielded = false;
    core::future::poll_fn(|context| {
        if core::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
