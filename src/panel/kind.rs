//! Seven, fourteen or sixteen segments.

use super::Segments;

/// The three kinds of digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Seven,
    Fourteen,
    Sixteen,
}

impl Kind {
    /// The simplest kind that has all of `segments`.
    pub(super) const fn of(segments: Segments) -> Self {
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
        use Segments as S;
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

    /// The segments that take the place of `glyph`'s when the digit is turned by 180°.
    #[inline(always)]
    pub(super) const fn turned(self, glyph: Segments) -> Segments {
        use Segments as S;
        if matches!(self, Self::Seven) && !glyph.intersects(S::COLON) {
            return glyph.swapped(S::A.union(S::B).union(S::C), S::D.union(S::E).union(S::F));
        }
        self.turned_in_full(glyph)
    }

    const fn turned_in_full(self, glyph: Segments) -> Segments {
        use Segments as S;
        let mut glyph = glyph.swapped(S::COLON_UPPER, S::COLON_LOWER);
        glyph = glyph.swapped(S::B.union(S::C), S::E.union(S::F));
        if !matches!(self, Self::Seven) {
            glyph = glyph.swapped(S::G1, S::G2).swapped(S::H, S::N);
            glyph = glyph.swapped(S::J, S::M).swapped(S::K, S::L);
        }
        match self {
            Self::Sixteen => glyph.swapped(S::A1, S::D2).swapped(S::D1, S::A2),
            _ => glyph.swapped(S::A, S::D),
        }
    }
}
