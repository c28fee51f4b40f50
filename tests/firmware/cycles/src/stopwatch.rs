//! Tells `count.js` what to count, through breakpoints.

use core::arch::asm;

/// For a job that is there only to compare with.
pub const NO_LIMIT: u32 = 0;

/// Counts the cycles of `job`, with a few for the call and the stopwatch itself.
#[inline(never)]
pub fn measure<T>(name: &str, limit: u32, job: impl FnOnce() -> T) -> T {
    // SAFETY: the emulator only reads at a breakpoint, and then goes on.
    unsafe { asm!("bkpt #1") };
    let result = core::hint::black_box(job());
    // SAFETY: as above.
    unsafe { asm!("bkpt #2", in("r0") name.as_ptr(), in("r1") name.len(), in("r2") limit) };
    result
}

pub fn finish() -> ! {
    // SAFETY: the emulator stops here.
    unsafe { asm!("bkpt #3", options(noreturn)) }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: the emulator stops here.
    unsafe { asm!("bkpt #0", options(noreturn)) }
}
