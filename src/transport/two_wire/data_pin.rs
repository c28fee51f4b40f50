//! The two kinds of data pin: one that can be read, and one that cannot.

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};

use crate::chip::Protocol::{self, *};

/// Marks a plain output as the data pin of a TM1640, as
/// [`TwoWire::write_only`](super::TwoWire::write_only) does.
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

/// A pin that can be a two-wire chip's DIO. There is no need to implement it.
///
/// If the compiler says that your pin lacks it, the pin is a plain output. The chip pulls DIO low
/// after each byte, which would short that. **Make it an open-drain pin with a pull-up**, which is
/// both an `OutputPin` and an `InputPin`; [HALs](crate::manual::hals) shows how.
///
/// The TM1640 alone never answers. For it, [`WriteOnly`] lets a plain output pass.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an open-drain pin that can be read",
    label = "the chip pulls DIO low after each byte, which would short a push-pull pin",
    note = "make DIO an open-drain pin with a pull-up, which is both an `OutputPin` and an `InputPin`",
    note = "the page on HALs in this crate's manual shows how for each HAL",
    note = "a TM1640 never answers, so for that chip use `TwoWire::write_only`"
)]
pub trait OpenDrainPin: OutputPin {
    #[doc(hidden)]
    const CAN_READ: bool;

    /// Whether something holds the line low. A pin that cannot be read says that nothing does.
    #[doc(hidden)]
    fn reads_low(&mut self) -> Result<bool, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<DIO: OutputPin + InputPin> OpenDrainPin for DIO {
    const CAN_READ: bool = true;

    fn reads_low(&mut self) -> Result<bool, Self::Error> {
        self.is_high().map(|high| !high)
    }
}

impl<DIN: OutputPin> OpenDrainPin for WriteOnly<DIN> {
    const CAN_READ: bool = false;

    fn reads_low(&mut self) -> Result<bool, Self::Error> {
        Ok(false)
    }
}

/// The protocols that two wires with this data pin can speak.
pub(in crate::transport) const fn protocols_on<DIO: OpenDrainPin>() -> &'static [Protocol] {
    if DIO::CAN_READ { &[Tm1637, Hbs658, Tm1640, Tm1650, Fd6551, Fd655] } else { &[Tm1640] }
}
