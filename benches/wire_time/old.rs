//! The simulator's pins and delay for drivers that are written against embedded-hal 0.2.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal_02::blocking::delay::DelayUs;
use embedded_hal_02::digital::v2 as old;
use tm16xx_driver::sim::{Delay, PinFault};

pub struct Old<T>(pub T);

impl<P: OutputPin<Error = PinFault>> old::OutputPin for Old<P> {
    type Error = PinFault;

    fn set_low(&mut self) -> Result<(), PinFault> {
        self.0.set_low()
    }

    fn set_high(&mut self) -> Result<(), PinFault> {
        self.0.set_high()
    }
}

impl<P: InputPin<Error = PinFault> + Clone> old::InputPin for Old<P> {
    type Error = PinFault;

    fn is_high(&self) -> Result<bool, PinFault> {
        self.0.clone().is_high()
    }

    fn is_low(&self) -> Result<bool, PinFault> {
        self.0.clone().is_low()
    }
}

impl<T: Into<u32>> DelayUs<T> for Old<Delay> {
    fn delay_us(&mut self, us: T) {
        self.0.delay_us(us.into());
    }
}
