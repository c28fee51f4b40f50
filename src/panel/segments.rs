//! The segments of a digit.

bitflags::bitflags! {
    /// A glyph: the lit segments of one digit.
    ///
    /// ```text
    ///      7                14                16
    ///   ───A───          ───A───          ─A1─ ─A2─
    ///  │       │        │╲  │  ╱│        │╲   │   ╱│
    ///  F       B        F H J K B        F  H J K  B
    ///  │       │        │  ╲│╱  │        │   ╲│╱   │
    ///   ───G───          ─G1 G2─          ─G1─ ─G2─
    ///  │       │        │  ╱│╲  │        │   ╱│╲   │
    ///  E       C        E L M N C        E  L M N  C
    ///  │       │        │╱  │  ╲│        │╱   │   ╲│
    ///   ───D───  DOT     ───D───  DOT     ─D1─ ─D2─  DOT
    /// ```
    ///
    /// The low byte is the usual seven-segment code, with A in bit 0 and the dot in bit 7. The
    /// left half of a split bar is the same flag as the whole bar.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Segments: u32 {
        /// Top.
        const A = 1 << 0;
        /// Upper right.
        const B = 1 << 1;
        /// Lower right.
        const C = 1 << 2;
        /// Bottom.
        const D = 1 << 3;
        /// Lower left.
        const E = 1 << 4;
        /// Upper left.
        const F = 1 << 5;
        /// Middle.
        const G = 1 << 6;
        /// The decimal point.
        const DOT = 1 << 7;
        /// Middle, left half.
        const G1 = Self::G.bits();
        /// Middle, right half.
        const G2 = 1 << 8;
        /// From the centre to the top left.
        const H = 1 << 9;
        /// From the centre up.
        const J = 1 << 10;
        /// From the centre to the top right.
        const K = 1 << 11;
        /// From the centre to the bottom left.
        const L = 1 << 12;
        /// From the centre down.
        const M = 1 << 13;
        /// From the centre to the bottom right.
        const N = 1 << 14;
        /// Top, left half.
        const A1 = Self::A.bits();
        /// Top, right half.
        const A2 = 1 << 15;
        /// Bottom, left half.
        const D1 = Self::D.bits();
        /// Bottom, right half.
        const D2 = 1 << 16;
        /// The upper dot of a colon after the digit.
        const COLON_UPPER = 1 << 17;
        /// The lower dot of a colon after the digit.
        const COLON_LOWER = 1 << 18;
        /// A colon after the digit.
        const COLON = Self::COLON_UPPER.bits() | Self::COLON_LOWER.bits();
    }
}

impl Segments {
    /// How many segments there are. A segment's slot is the number of its bit.
    pub(crate) const SLOTS: usize = 19;

    /// What stands between a digit and the next.
    pub(crate) const MARKS: Self = Self::DOT.union(Self::COLON);

    /// The slot of a single segment.
    pub(crate) const fn slot(self) -> usize {
        self.bits().trailing_zeros() as usize
    }

    pub(crate) const fn has_slot(self, slot: usize) -> bool {
        self.bits() >> slot & 1 != 0
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Segments {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Segments({=u32:#x})", self.bits());
    }
}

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

    /// For each slot, the slot that takes its place when the digit is turned by 180°.
    #[rustfmt::skip]
    pub(super) const fn turned(self) -> &'static [u8; Segments::SLOTS] {
        match self {
            //                   A  B  C   D  E  F  G DOT G2   H   J   K   L   M   N  A2  D2  COLON
            Self::Seven    => &[ 3, 4, 5,  0, 1, 2, 6, 7,  8,  9, 10, 11, 12, 13, 14, 15, 16, 18, 17],
            Self::Fourteen => &[ 3, 4, 5,  0, 1, 2, 8, 7,  6, 14, 13, 12, 11, 10,  9, 15, 16, 18, 17],
            Self::Sixteen  => &[16, 4, 5, 15, 1, 2, 8, 7,  6, 14, 13, 12, 11, 10,  9,  3,  0, 18, 17],
        }
    }
}
