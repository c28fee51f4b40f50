//! Runs async code to its end, so that the blocking and the async buses can share it.

use core::pin::pin;
use core::task::{Context, Poll, Waker};

/// Runs a future that waits for nothing outside itself.
pub(super) fn finish<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}
