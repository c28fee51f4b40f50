//! The embedded-hal pins of a simulated chip.

use core::fmt;

use embedded_hal::digital::{self, ErrorType, InputPin, OutputPin};

use super::wire::WireId;
use super::{Line, Sim};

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
    wire: WireId,
}

impl Pin {
    pub(super) fn new(sim: &Sim, line: Line) -> Self {
        Self { sim: sim.clone(), line, wire: sim.wire(line) }
    }

    fn call(&self) -> Result<(), PinFault> {
        if self.sim.bench().pin_call_succeeds() { Ok(()) } else { Err(PinFault(self.line)) }
    }

    fn drive(&self, high: bool) -> Result<(), PinFault> {
        self.call().map(|()| self.sim.bench().drive(self.wire, high))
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
        self.call().map(|()| self.sim.bench().sample(self.wire))
    }

    fn is_low(&mut self) -> Result<bool, PinFault> {
        self.is_high().map(|high| !high)
    }
}
