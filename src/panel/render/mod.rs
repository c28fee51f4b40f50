//! From glyphs to LEDs, and back.

mod canvas;
mod digit_list;
mod segment_map;

pub(super) use canvas::Canvas;
pub(super) use digit_list::DigitList;
pub(crate) use segment_map::SegmentMap;
