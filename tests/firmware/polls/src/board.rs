//! Pins that cost about what a register does, and a delay that is over at its second poll.

use core::convert::Infallible;
use core::future::poll_fn;
use core::hint::black_box;
use core::mem;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use core::task::Poll;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use embedded_hal_async::delay::DelayNs;

/// A line, as the level that the host last set.
pub struct Output<'a>(pub &'a AtomicBool);

impl ErrorType for Output<'_> {
    type Error = Infallible;
}

impl OutputPin for Output<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.store(false, Relaxed);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.store(true, Relaxed);
        Ok(())
    }
}

/// A DIO with a stand-in for the chip.
pub struct Dio<'a> {
    pub line: Output<'a>,
    pub is_high: &'a dyn Fn() -> bool,
}

impl ErrorType for Dio<'_> {
    type Error = Infallible;
}

impl OutputPin for Dio<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.line.set_low()
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.line.set_high()
    }
}

impl InputPin for Dio<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok((self.is_high)())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

pub struct Delay;

impl DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        black_box(ns);
        let mut is_over = false;
        poll_fn(|_| if mem::replace(&mut is_over, true) { Poll::Ready(()) } else { Poll::Pending })
            .await;
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        black_box(ns);
    }
}
