//! What the two-wire protocol asks of the pins and the delay, and the two ways of doing it.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};

use super::error::Fault;
use super::{OpenDrainPin, PinResult, TwoWireError};

/// Sets DIO, then sets CLK, then waits, then reads DIO. Each part may be left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::transport) struct Step {
    pub(super) dio: Option<PinState>,
    pub(super) clk: Option<PinState>,
    pub(super) wait_ns: Option<u32>,
    pub(super) reads_dio: bool,
}

/// The next step, or `None` at the end.
pub(in crate::transport) type NextStep = Result<Option<Step>, Fault>;

/// A job on the two wires. It does no I/O, so the blocking and the awaiting transport share it.
pub(in crate::transport) trait Sequence {
    /// `dio_is_low` is what the last step read, or `false` if it read nothing.
    fn next(&mut self, dio_is_low: bool) -> NextStep;
}

impl Step {
    pub(super) const NOTHING: Self = Self { dio: None, clk: None, wait_ns: None, reads_dio: false };

    pub(super) const fn wait(ns: u32) -> Self {
        Self { wait_ns: Some(ns), ..Self::NOTHING }
    }

    pub(super) const fn clk(level: PinState, then_ns: u32) -> Self {
        Self { clk: Some(level), ..Self::wait(then_ns) }
    }

    pub(super) const fn dio(level: PinState, then_ns: u32) -> Self {
        Self { dio: Some(level), ..Self::wait(then_ns) }
    }

    pub(super) const fn then_read_if(self, reads_dio: bool) -> Self {
        Self { reads_dio, ..self }
    }

    fn set_pins<CLK: OutputPin, DIO: OutputPin>(
        self,
        clk: &mut CLK,
        dio: &mut DIO,
    ) -> PinResult<(), CLK, DIO> {
        if let Some(level) = self.dio {
            dio.set_state(level).map_err(TwoWireError::Dio)?;
        }
        if let Some(level) = self.clk {
            clk.set_state(level).map_err(TwoWireError::Clk)?;
        }
        Ok(())
    }
}

/// Carries out `sequence`, blocking in each wait.
pub(in crate::transport) fn run<CLK: OutputPin, DIO: OpenDrainPin>(
    sequence: &mut impl Sequence,
    clk: &mut CLK,
    dio: &mut DIO,
    delay: &mut impl DelayNs,
) -> PinResult<(), CLK, DIO> {
    let mut dio_is_low = false;
    while let Some(step) = sequence.next(dio_is_low).map_err(Fault::into_error)? {
        step.set_pins(clk, dio)?;
        if let Some(ns) = step.wait_ns {
            delay.delay_ns(ns);
        }
        dio_is_low = step.reads_dio && dio.reads_low().map_err(TwoWireError::Dio)?;
    }
    Ok(())
}

/// Carries out `sequence`, awaiting each wait.
#[cfg(feature = "async")]
pub(super) async fn run_async<CLK: OutputPin, DIO: OpenDrainPin>(
    sequence: &mut impl Sequence,
    clk: &mut CLK,
    dio: &mut DIO,
    delay: &mut impl embedded_hal_async::delay::DelayNs,
) -> PinResult<(), CLK, DIO> {
    let mut dio_is_low = false;
    while let Some(step) = sequence.next(dio_is_low).map_err(Fault::into_error)? {
        step.set_pins(clk, dio)?;
        if let Some(ns) = step.wait_ns {
            delay.delay_ns(ns).await;
        }
        dio_is_low = step.reads_dio && dio.reads_low().map_err(TwoWireError::Dio)?;
    }
    Ok(())
}
