//! The embedded-hal delay of a simulated chip.

use embedded_hal::delay::DelayNs;

use super::Sim;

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
        self.0.bench().delay(ns);
    }
}

#[cfg(feature = "async")]
impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        super::await_point::yield_once().await;
        DelayNs::delay_ns(self, ns);
    }
}
