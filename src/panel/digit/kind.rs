//! Seven, fourteen or sixteen segments.

use super::{Segments, Segments as S};

/// The three kinds of digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Seven,
    Fourteen,
    Sixteen,
}

impl Kind {
    /// The simplest kind that has all of `segments`.
    pub(crate) const fn of(segments: Segments) -> Self {
        let seven = Segments::from_bits_retain(0x7F).union(Segments::MARKS);
        if seven.contains(segments) {
            Self::Seven
        } else if segments.intersects(Segments::A2.union(Segments::D2)) {
            Self::Sixteen
        } else {
            Self::Fourteen
        }
    }

    /// The segments in the order in which wiring lists them, the dot last.
    #[rustfmt::skip]
    pub(super) const fn order(self) -> &'static [Segments] {
        match self {
            Self::Seven => &[S::A, S::B, S::C, S::D, S::E, S::F, S::G, S::DOT],
            Self::Fourteen => &[
                S::A, S::B, S::C, S::D, S::E, S::F, S::G1, S::G2,
                S::H, S::J, S::K, S::L, S::M, S::N, S::DOT,
            ],
            Self::Sixteen => &[
                S::A1, S::A2, S::B, S::C, S::D1, S::D2, S::E, S::F, S::G1, S::G2,
                S::H, S::J, S::K, S::L, S::M, S::N, S::DOT,
            ],
        }
    }

    /// The segments that take the place of a glyph's when its digit is turned by 180°.
    pub(super) const fn turned(self, glyph: Segments) -> Segments {
        let glyph = glyph
            .swapped(S::B.union(S::C), S::E.union(S::F))
            .swapped(S::COLON_UPPER, S::COLON_LOWER);
        let glyph = match self {
            Self::Seven | Self::Fourteen => glyph.swapped(S::A, S::D),
            Self::Sixteen => glyph.swapped(S::A1, S::D2).swapped(S::D1, S::A2),
        };
        match self {
            Self::Seven => glyph,
            _ => glyph
                .swapped(S::G1, S::G2)
                .swapped(S::H, S::N)
                .swapped(S::J, S::M)
                .swapped(S::K, S::L),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turned_glyph_has_the_opposite_segments() {
        let seven = S::A | S::B | S::C | S::DOT;
        assert_eq!(Kind::Seven.turned(seven), S::D | S::E | S::F | S::DOT);
        let left_halves = S::A1 | S::G1 | S::H;
        assert_eq!(Kind::Fourteen.turned(left_halves), S::D | S::G2 | S::N);
        assert_eq!(Kind::Sixteen.turned(left_halves), S::D2 | S::G2 | S::N);
    }
}
