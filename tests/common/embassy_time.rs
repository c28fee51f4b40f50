//! A model of embassy-time's `Delay`, read from its source. It shares nothing with `DelayKind`.

use embedded_hal::delay::DelayNs;
use tm16xx_driver::sim::Sim;

/// The tick of its usual 32,768 Hz.
pub const TICK_NS: u32 = 30_518;

/// It waits for a tick boundary, counted from a `now` that is rounded down. Now and then an
/// interrupt leaves it to start just before a boundary.
#[derive(Clone)]
pub struct EmbassyTime {
    sim: Sim,
    tick_ns: u32,
    rng: fastrand::Rng,
}

impl EmbassyTime {
    pub fn new(sim: &Sim, tick_ns: u32, seed: u64) -> Self {
        Self { sim: sim.clone(), tick_ns, rng: fastrand::Rng::with_seed(seed) }
    }

    fn rest_of_tick_ns(&self) -> u32 {
        self.tick_ns - (self.sim.now_ns() % u64::from(self.tick_ns)) as u32
    }
}

impl DelayNs for EmbassyTime {
    fn delay_ns(&mut self, ns: u32) {
        let whole_ticks_ns = (ns.div_ceil(self.tick_ns) - 1) * self.tick_ns;
        self.sim.delay().delay_ns(self.rest_of_tick_ns() + whole_ticks_ns);
        if self.rng.u8(..4) == 0 {
            self.sim.delay().delay_ns(self.rest_of_tick_ns() - 5);
        }
    }
}

impl embedded_hal_async::delay::DelayNs for EmbassyTime {
    async fn delay_ns(&mut self, ns: u32) {
        embassy_futures::yield_now().await;
        DelayNs::delay_ns(self, ns);
    }
}
