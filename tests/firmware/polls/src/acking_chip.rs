//! A stand-in for a TM1637 that counts clocks, for a transport that also reads its own bits back.

use core::cell::Cell;
use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};

/// It pulls DIO low in every ninth clock after a start.
#[derive(Default)]
pub struct AckingChip {
    clk_is_low: Cell<bool>,
    clocks_until_ack: Cell<u8>,
}

impl AckingChip {
    pub fn clk(&self) -> Pin<'_> {
        Pin { chip: self, is_clk: true }
    }

    pub fn dio(&self) -> Pin<'_> {
        Pin { chip: self, is_clk: false }
    }
}

pub struct Pin<'a> {
    chip: &'a AckingChip,
    is_clk: bool,
}

impl ErrorType for Pin<'_> {
    type Error = Infallible;
}

impl OutputPin for Pin<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        let AckingChip { clk_is_low, clocks_until_ack } = self.chip;
        if self.is_clk {
            clk_is_low.set(true);
            clocks_until_ack.set(clocks_until_ack.get().checked_sub(1).unwrap_or(8));
        } else if !clk_is_low.get() {
            clocks_until_ack.set(0);
        }
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        if self.is_clk {
            self.chip.clk_is_low.set(false);
        }
        Ok(())
    }
}

impl InputPin for Pin<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        self.is_low().map(|low| !low)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(self.chip.clk_is_low.get() && self.chip.clocks_until_ack.get() == 0)
    }
}
