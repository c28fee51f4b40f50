//! An await point with nothing to wait for.

use core::future::poll_fn;
use core::mem;
use core::task::Poll;

/// Ends the poll, and asks for another at once.
pub(crate) async fn yield_once() {
    let mut has_yielded = false;
    poll_fn(|context| {
        if mem::replace(&mut has_yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
