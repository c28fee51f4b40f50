//! Makes a wait last its whole time on a delay that counts ticks of an unknown length.

use embedded_hal::delay::DelayNs;

/// Nothing shorter is asked of a delay by default, since nrf-hal's timer hangs on it.
pub(super) const MICROSECOND_NS: u32 = 1_000;

/// How many waits of a microsecond come before a real one.
///
/// A delay that counts ticks starts in the middle of one, so it can be a whole tick short. But it
/// ends as a tick begins, so a wait that comes straight after another loses nothing.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct LeadIn(pub(super) u8);

impl LeadIn {
    pub(super) const fn total_ns(self) -> u32 {
        self.0 as u32 * MICROSECOND_NS
    }

    /// What is left of a wait of `ns` after the lead-in. It is no shorter than the lead-in.
    pub(super) const fn rest_of(self, ns: u32) -> u32 {
        if ns < 2 * self.total_ns() { self.total_ns() } else { ns - self.total_ns() }
    }

    pub(super) fn then_wait(self, delay: &mut impl DelayNs, ns: u32) {
        for _ in 0..self.0 {
            delay.delay_ns(MICROSECOND_NS);
        }
        delay.delay_ns(ns);
    }

    #[cfg(feature = "async")]
    pub(super) async fn then_await(
        self,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
        ns: u32,
    ) {
        for _ in 0..self.0 {
            delay.delay_ns(MICROSECOND_NS).await;
        }
        delay.delay_ns(ns).await;
    }
}
