//! Waits that share the virtual clock, under any executor.
//!
//! No executor tells us that all of its tasks are waiting. So each wait asks to be polled again.
//! After some polls in which nothing else has happened, time moves on to the earliest deadline.

use std::future::poll_fn;
use std::task::Poll;
use std::vec::Vec;

use super::Sim;

/// The waits that are under way.
#[derive(Debug, Default)]
pub(super) struct Waits {
    deadlines: Vec<u64>,
    /// Counts each start and end of a wait, and each move of the clock.
    changes: u64,
}

impl Waits {
    /// The next deadline after `now`, and how many quiet polls must pass before time moves there.
    fn next(&self, now: u64) -> Option<(u64, u32)> {
        let next = self.deadlines.iter().copied().filter(|&deadline| deadline > now).min()?;
        let polls = if self.deadlines.iter().any(|&deadline| deadline <= now) {
            // A task is due. If it is still not polled, its future has been put aside.
            100
        } else if next - now > 100_000 {
            // Before a long step, tasks that wake each other get some rounds to come to rest.
            8
        } else {
            1
        };
        Some((next, polls))
    }
}

/// A wait's place among the others, which it gives up when it ends or is dropped.
struct Entry<'a> {
    sim: &'a Sim,
    deadline: u64,
}

impl Drop for Entry<'_> {
    fn drop(&mut self) {
        let waits = &mut self.sim.bench().waits;
        if let Some(index) = waits.deadlines.iter().position(|&it| it == self.deadline) {
            waits.deadlines.swap_remove(index);
        }
        waits.changes += 1;
    }
}

impl Sim {
    /// Waits for `ns`, beside any other waits. It always yields before any time passes.
    pub(super) async fn wait(&self, ns: u64) {
        let entry = Entry { sim: self, deadline: self.now_ns() + ns };
        self.bench().waits.deadlines.push(entry.deadline);
        self.bench().waits.changes += 1;

        let (mut seen, mut quiet_polls) = (None, 0);
        poll_fn(|context| {
            let bench = &mut *self.bench();
            quiet_polls = if seen == Some(bench.waits.changes) { quiet_polls + 1 } else { 0 };
            let now = bench.now;
            let next = bench.waits.next(now).filter(|&(_, polls)| quiet_polls >= polls);
            if let Some((next, _)) = next.filter(|_| now < entry.deadline) {
                bench.waits.deadlines.retain(|&deadline| deadline > now);
                bench.waits.changes += 1;
                bench.advance(next - now);
                quiet_polls = 0;
            }
            if seen.replace(bench.waits.changes).is_some() && bench.now >= entry.deadline {
                return Poll::Ready(());
            }
            context.waker().wake_by_ref();
            Poll::Pending
        })
        .await;
    }
}
