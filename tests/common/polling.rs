//! Polling a future by hand, to count its await points or to drop it at one.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use tm16xx_driver::sim::Sim;

/// Polls `future` up to `polls` times and then drops it. Checks that no poll makes more than eight
/// pin calls.
pub fn poll_at_most<T>(sim: &Sim, polls: usize, future: impl Future<Output = T>) -> Option<T> {
    let mut future = pin!(future);
    for _ in 0..polls {
        let calls_before = sim.pin_calls();
        let poll = future.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        assert!(sim.pin_calls() - calls_before <= 8, "a poll made too many pin calls");
        if let Poll::Ready(output) = poll {
            return Some(output);
        }
    }
    None
}

/// Runs `future` to its end, with the same check.
pub fn finish<T>(sim: &Sim, future: impl Future<Output = T>) -> T {
    poll_at_most(sim, usize::MAX, future).unwrap()
}

/// Every edge so far with its time, and the number of pin calls.
pub fn edges(sim: &Sim) -> (String, u64) {
    let mut vcd = Vec::new();
    sim.write_vcd(&mut vcd).unwrap();
    (String::from_utf8(vcd).unwrap(), sim.pin_calls())
}
