//! A way to do something to the chip in the middle of a transfer.

use embedded_hal::delay::DelayNs;
use tm16xx_driver::sim::Sim;

/// A delay that does something to the chip at its `countdown`th call.
pub struct Meddler {
    pub sim: Sim,
    pub countdown: u32,
    pub action: fn(&Sim),
}

impl DelayNs for Meddler {
    fn delay_ns(&mut self, ns: u32) {
        self.countdown = self.countdown.wrapping_sub(1);
        if self.countdown == 0 {
            (self.action)(&self.sim);
        }
        self.sim.delay().delay_ns(ns);
    }
}
