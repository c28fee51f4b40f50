//! The embedded-hal delay of a simulated chip.

use embedded_hal::delay::DelayNs;

use super::Sim;

/// A delay that advances the virtual clock and returns at once.
///
/// With the feature `async` it is an async delay too, which yields before any time passes. Async
/// delays run side by side under any executor: time moves on to the earliest deadline.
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
        let actual_ns = bench.begin_delay(ns);
        bench.advance(actual_ns);
    }
}

#[cfg(feature = "async")]
impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        let actual_ns = self.0.bench().begin_delay(ns);
        self.0.wait(actual_ns).await;
    }
}
