//! What the two-wire protocol asks of the pins and the delay.

use embedded_hal::digital::{OutputPin, PinState};

use super::error::Fault;
use super::{Link, PinResult, TwoWireError};

/// A job on the two wires. It does no I/O, so the blocking and the awaiting transport share it.
pub(in crate::transport) trait Sequence {
    /// `dio_is_low` is what the last step read, or `false` if it read nothing.
    fn next(&mut self, link: &mut Link, dio_is_low: bool) -> Step;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::transport) enum Step {
    /// Moves the pins, and then waits unless `wait_ns` is 0.
    Edge { edge: Edge, wait_ns: u32 },
    /// Eight clocks, bit 0 first. In each, CLK falls, DIO changes and CLK rises, with these waits
    /// after them. Most edges are of this kind, and a step for each would cost far more cycles.
    Byte { byte: u8, hold_ns: u32, setup_ns: u32, high_ns: u32 },
    /// The job has ended.
    End(Result<(), Fault>),
}

/// Sets DIO and then CLK, and reads DIO after the wait. Each part may be left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::transport) struct Edge {
    pub(super) dio: Option<PinState>,
    pub(super) clk: Option<PinState>,
    pub(super) reads_dio: bool,
}

impl Edge {
    pub(super) const NONE: Self = Self { dio: None, clk: None, reads_dio: false };

    pub(super) const fn clk(level: PinState) -> Self {
        Self { clk: Some(level), ..Self::NONE }
    }

    pub(super) const fn dio(level: PinState) -> Self {
        Self { dio: Some(level), ..Self::NONE }
    }

    pub(super) const fn then_read_if(self, reads_dio: bool) -> Self {
        Self { reads_dio, ..self }
    }

    pub(super) const fn with_wait(self, wait_ns: u32) -> Step {
        Step::Edge { edge: self, wait_ns }
    }

    pub(super) fn set_pins<CLK: OutputPin, DIO: OutputPin>(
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
