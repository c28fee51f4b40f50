//! The two kinds of data pin: one that can be read, and one that cannot.

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};

/// Marks the data pin of [`TwoWire::write_only`](super::TwoWire::write_only).
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct WriteOnly<DIN>(pub DIN);

impl<DIN: ErrorType> ErrorType for WriteOnly<DIN> {
    type Error = DIN::Error;
}

impl<DIN: OutputPin> OutputPin for WriteOnly<DIN> {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.0.set_low()
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.0.set_high()
    }
}

/// A pin that `TwoWire` can use for data.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read the chip's ACK",
    note = "DIO must be an open-drain `OutputPin` and `InputPin`; for a TM1640, use `TwoWire::write_only`"
)]
pub trait DataPin: OutputPin {
    const CAN_READ: bool;

    /// Whether something holds the line low. A pin that cannot be read says that nothing does.
    fn reads_low(&mut self) -> Result<bool, Self::Error>;
}

impl<DIO: OutputPin + InputPin> DataPin for DIO {
    const CAN_READ: bool = true;

    fn reads_low(&mut self) -> Result<bool, Self::Error> {
        self.is_high().map(|high| !high)
    }
}

impl<DIN: OutputPin> DataPin for WriteOnly<DIN> {
    const CAN_READ: bool = false;

    fn reads_low(&mut self) -> Result<bool, Self::Error> {
        Ok(false)
    }
}
