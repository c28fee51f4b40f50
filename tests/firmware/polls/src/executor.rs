//! Polls a job, and tells `count.js` through breakpoints what to count.

use core::arch::asm;
use core::hint::black_box;
use core::pin::{Pin, pin};
use core::task::{Context, Poll, Waker};

/// For a job that is there only to compare with.
pub const NO_LIMIT: u32 = 0;

/// Counts the cycles of each poll of `job`, with a few for the call. The job tells whether it
/// worked.
pub fn measure(name: &str, limit: u32, job: impl Future<Output = bool>) {
    assert!(run(pin!(job)));
    // SAFETY: the emulator only reads at a breakpoint, and then goes on.
    unsafe { asm!("bkpt #3", in("r0") name.as_ptr(), in("r1") name.len(), in("r2") limit) };
}

/// As in an executor, the job is behind a pointer that the optimiser cannot follow.
fn run(job: Pin<&mut dyn Future<Output = bool>>) -> bool {
    let mut job = black_box(job);
    let mut context = Context::from_waker(Waker::noop());
    loop {
        // SAFETY: as above.
        unsafe { asm!("bkpt #1") };
        let poll = job.as_mut().poll(&mut context);
        // SAFETY: as above.
        unsafe { asm!("bkpt #2") };
        if let Poll::Ready(worked) = poll {
            return worked;
        }
    }
}

pub fn finish() -> ! {
    // SAFETY: the emulator stops here.
    unsafe { asm!("bkpt #4", options(noreturn)) }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: the emulator stops here.
    unsafe { asm!("bkpt #0", options(noreturn)) }
}
