//! The time between scans, from a clock that may wrap, jitter or be set back.

/// A clock that is this little behind its highest reading is waited for. One that is further
/// behind is followed, because waiting would lose key presses.
const JITTER_MS: u32 = 20;

/// A clock that is this far behind has been set anew, and is not expected to jump forward again.
const SET_ANEW_MS: u32 = 1000;

/// The time that has passed since the reading `last_ms`, which was `behind_ms` short of the
/// highest so far. Updates both.
#[inline]
pub(super) fn step_to(now_ms: u32, last_ms: &mut u32, behind_ms: &mut u16) -> u32 {
    let (step, behind) = (now_ms.wrapping_sub(*last_ms) as i32, u32::from(*behind_ms));
    let distance = step.unsigned_abs();
    let (passed_ms, behind) = if step < 0 {
        (0, if behind + distance < SET_ANEW_MS { behind + distance } else { 0 })
    } else if distance >= behind {
        // Jumping back up to where it was takes no time.
        (distance - behind, 0)
    } else {
        (if behind <= JITTER_MS { 0 } else { distance }, behind - distance)
    };
    (*last_ms, *behind_ms) = (now_ms, behind as u16);
    passed_ms
}

/// A sum of times that stops at the longest. Like [`minus`], it is called rather than inlined,
/// because each copy takes 40 bytes on an 8-bit processor.
#[cfg_attr(target_pointer_width = "16", inline(never))]
pub(super) fn plus(time_ms: u32, more_ms: u32) -> u32 {
    time_ms.saturating_add(more_ms)
}

/// A difference of times that stops at 0.
#[cfg_attr(target_pointer_width = "16", inline(never))]
pub(super) fn minus(time_ms: u32, less_ms: u32) -> u32 {
    time_ms.saturating_sub(less_ms)
}
