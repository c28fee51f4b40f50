//! The choice between the two ways of placing text and numbers.

use super::render::SegmentMap;
use super::{number, text};

/// How a field finds the place for a text or a number.
///
/// These are pointers, chosen with the wiring, so that firmware whose fields all have identical
/// digits links no search. That is a quarter of its flash.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layouts<const N: usize> {
    pub text: text::Layout<N>,
    pub number: number::Layout<N>,
}

impl<const N: usize> Layouts<N> {
    const ALIGNED: Self = Self { text: text::aligned, number: number::aligned };
    pub const ANYWHERE: Self = Self { text: text::anywhere, number: number::anywhere };

    pub const fn for_map(map: &SegmentMap<'_>) -> Self {
        if map.is_uniform() { Self::ALIGNED } else { Self::ANYWHERE }
    }
}
