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

    pub(crate) const fn has_slot(self, slot: usize) -> bool {
        self.bits() >> slot & 1 != 0
    }

    /// Every segment, one at a time. Unlike `iter`, it does not link their names.
    pub(crate) fn each() -> impl Iterator<Item = Self> {
        (0..Self::SLOTS).map(|slot| Self::from_bits_retain(1 << slot))
    }

    /// The segments that form the character, without the marks after it.
    pub(crate) const fn strokes(self) -> Self {
        self.difference(Self::MARKS)
    }

    pub(crate) const fn marks(self) -> Self {
        self.intersection(Self::MARKS)
    }

    /// The glyph with the segments `low` exchanged for as many in higher slots.
    pub(super) const fn swapped(self, low: Self, high: Self) -> Self {
        let distance = high.bits().trailing_zeros() - low.bits().trailing_zeros();
        let up = self.intersection(low).bits() << distance;
        let down = self.intersection(high).bits() >> distance;
        self.difference(low.union(high)).union(Self::from_bits_retain(up | down))
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Segments {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Segments({=u32:#x})", self.bits());
    }
}
