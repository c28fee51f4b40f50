//! The lamp test.

use crate::Frame;

/// A frame with every LED lit, for the first `duration_ms`; after that, `None`.
///
/// ```
/// use tm16xx_driver::{Frame, panel::lamp_test};
///
/// let frame = Frame::new();
/// assert_ne!(lamp_test(999, 1000).unwrap_or(frame), frame);
/// assert_eq!(lamp_test(1000, 1000).unwrap_or(frame), frame);
/// ```
pub const fn lamp_test(elapsed_ms: u32, duration_ms: u32) -> Option<Frame> {
    if elapsed_ms < duration_ms { Some(Frame::from_bytes([0xFF; 16])) } else { None }
}
