//! Which LED is behind each segment of a digit.

mod kind;
mod row;
mod segments;

pub(crate) use kind::Kind;
pub(crate) use row::Row;
pub use segments::Segments;

use crate::{Grid, Led, Seg};

/// The wiring of one digit: an LED for each of its [`Segments`].
///
/// The constructors that take a list expect the segments in this order, and the length of the
/// list tells the kind of digit. Any other length does not compile.
///
/// | Length | Order |
/// |---|---|
/// | 7, or 8 with the dot last | A B C D E F G |
/// | 14, or 15 with the dot last | A B C D E F G1 G2 H J K L M N |
/// | 16, or 17 with the dot last | A1 A2 B C D1 D2 E F G1 G2 H J K L M N |
///
/// Segments of one digit may share an LED, which lights if any of them does. That is how a
/// fourteen-segment digit fits thirteen SEG pins: list the same pin for G1 and G2.
///
/// ```
/// use tm16xx_driver::panel::{Digit, Field};
/// use tm16xx_driver::{Grid::*, Seg::{self, *}};
///
/// // A pin order that all digits share is written once.
/// const A_TO_G: [Seg; 7] = [S4, S5, S6, S1, S2, S3, S7];
/// const CLOCK: Field = Field::new(&[
///     Digit::on_grid(G4, A_TO_G),
///     Digit::on_grid(G3, A_TO_G),
///     Digit::on_grid(G2, A_TO_G),
///     Digit::on_grid(G1, A_TO_G),
/// ]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Digit {
    /// By slot, the number of each LED's bit in the RAM. It is 0 for a segment with no LED.
    bits: [u8; Segments::SLOTS],
    /// The segments that have an LED.
    segments: Segments,
}

impl Digit {
    /// A digit with no LEDs, to build up with [`with`](Self::with).
    pub const EMPTY: Self = Self { bits: [0; Segments::SLOTS], segments: Segments::empty() };

    /// Seven segments on one GRID pin: A–G and the dot on SEG1–8.
    pub const fn common_cathode(grid: Grid) -> Self {
        Self::on_grid(grid, first_segs::<8>())
    }

    /// Seven segments on one SEG pin: A–G and the dot on GRID1–8. On a chip with seven grids,
    /// add [`without_dot`](Self::without_dot).
    pub const fn common_anode(seg: Seg) -> Self {
        Self::on_seg(seg, Grid::ALL)
    }

    /// Fourteen segments on one GRID pin, in order on SEG1–14, with no dot.
    pub const fn fourteen_segment(grid: Grid) -> Self {
        Self::on_grid(grid, first_segs::<14>())
    }

    /// Sixteen segments on one GRID pin, in order on SEG1–16, with no dot.
    pub const fn sixteen_segment(grid: Grid) -> Self {
        Self::on_grid(grid, Seg::ALL)
    }

    /// A common-cathode digit with its segments on these SEG pins.
    pub const fn on_grid<const N: usize>(grid: Grid, segs: [Seg; N]) -> Self {
        let mut leds = [Led::new(grid, Seg::S1); N];
        let mut index = 0;
        while index < N {
            leds[index] = Led::new(grid, segs[index]);
            index += 1;
        }
        Self::from_leds(leds)
    }

    /// A common-anode digit with its segments on these GRID pins.
    pub const fn on_seg<const N: usize>(seg: Seg, grids: [Grid; N]) -> Self {
        let mut leds = [Led::new(Grid::G1, seg); N];
        let mut index = 0;
        while index < N {
            leds[index] = Led::new(grids[index], seg);
            index += 1;
        }
        Self::from_leds(leds)
    }

    /// A digit with any LED for any segment.
    pub const fn from_leds<const N: usize>(leds: [Led; N]) -> Self {
        let order = const {
            match N {
                7 | 8 => Kind::Seven.order(),
                14 | 15 => Kind::Fourteen.order(),
                16 | 17 => Kind::Sixteen.order(),
                _ => panic!("a digit has 7, 14 or 16 segments, and perhaps a dot"),
            }
        };
        let mut digit = Self::EMPTY;
        let mut index = 0;
        while index < N {
            digit = digit.with(order[index], leds[index]);
            index += 1;
        }
        digit
    }

    /// Puts `segment` on `led`: a dot that is wired apart, or a stroke of a half digit.
    #[must_use]
    pub const fn with(self, segment: Segments, led: Led) -> Self {
        self.rewired(segment, Some(led))
    }

    /// Adds a colon after the digit, which a `:` in text then lights. If its two dots are wired
    /// apart, go on with `.with(Segments::COLON_LOWER, led)`.
    #[must_use]
    pub const fn with_colon(self, led: Led) -> Self {
        self.with(Segments::COLON, led)
    }

    /// The digit without these segments, whose LEDs are then free for other use.
    #[must_use]
    pub const fn without(self, segments: Segments) -> Self {
        self.rewired(segments, None)
    }

    /// The digit without its dot.
    #[must_use]
    pub const fn without_dot(self) -> Self {
        self.without(Segments::DOT)
    }

    /// The LED of a segment, if it has one. Given several segments, it returns the LED of the first
    /// that has one.
    #[inline]
    pub const fn led(&self, segment: Segments) -> Option<Led> {
        let slot = self.segments.intersection(segment).bits().trailing_zeros() as usize;
        if slot < Segments::SLOTS { Some(Led::at_bit(self.bits[slot] as usize)) } else { None }
    }

    const fn rewired(mut self, segments: Segments, led: Option<Led>) -> Self {
        let mut slot = 0;
        while slot < Segments::SLOTS {
            if segments.has_slot(slot) {
                self.bits[slot] = if let Some(led) = led { led.bit() as u8 } else { 0 };
            }
            slot += 1;
        }
        self.segments = match led {
            Some(_) => self.segments.union(segments).intersection(Segments::all()),
            None => self.segments.difference(segments),
        };
        self
    }

    /// How this digit repeats: the RAM bits from one copy to the next, and how many copies have
    /// pins. It steps to the next SEG if its strokes share one, and otherwise to the next GRID.
    const fn repetition(&self) -> (u8, usize) {
        let (grids, segs) = self.pins();
        if self.without(Segments::MARKS).pins().1.is_power_of_two() {
            (1, segs.leading_zeros() as usize + 1)
        } else {
            (16, grids.leading_zeros() as usize + 1)
        }
    }

    /// The GRID and SEG pins that it uses, as masks.
    const fn pins(&self) -> (u8, u16) {
        let (mut grids, mut segs) = (0, 0);
        let mut slot = 0;
        while slot < Segments::SLOTS {
            if self.segments.has_slot(slot) {
                let led = Led::at_bit(self.bits[slot] as usize);
                grids |= 1 << led.grid() as u8;
                segs |= 1 << led.seg() as u8;
            }
            slot += 1;
        }
        (grids, segs)
    }
}

/// SEG1 to SEG `N`.
const fn first_segs<const N: usize>() -> [Seg; N] {
    const { *Seg::ALL.first_chunk().unwrap() }
}
