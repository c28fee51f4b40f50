//! A number whose numerals are settled, and its layout.

use core::ops::Range;

use super::canvas::Canvas;
use super::fault::Fault;
use super::float::Float;
use super::numerals::Numerals;
use super::{Align, DrawError, Segments};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Figure {
    pub(super) numerals: Numerals,
    /// How many of the numerals follow the point or colon.
    pub(super) decimals: u8,
    pub(super) negative: bool,
    pub(super) zero_padded: bool,
    pub(super) notation: Notation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Notation {
    Plain,
    Time,
    NotFinite,
    OutOfRange,
}

/// What the first cell can show in place of a numeral.
#[derive(Clone, Copy)]
#[repr(u8)]
enum Leader {
    Minus = b'-',
    Blank = b' ',
}

impl Figure {
    #[inline]
    pub(super) const fn new(numerals: Numerals, decimals: u8, negative: bool) -> Self {
        Self { numerals, decimals, negative, zero_padded: false, notation: Notation::Plain }
    }

    pub(super) const fn invalid(fault: Notation) -> Self {
        Self { notation: fault, ..Self::new(Numerals::decimal(0), 0, false) }
    }

    /// `value`, given as its rounded `magnitude` in units of the last decimal.
    pub(super) const fn rounded(value: Float, magnitude: Option<u64>, decimals: u8) -> Self {
        match magnitude {
            _ if !value.is_finite() => Self::invalid(Notation::NotFinite),
            None => Self::invalid(Notation::OutOfRange),
            Some(magnitude) => {
                let negative = value.is_negative() && magnitude != 0;
                Self::new(Numerals::wide_decimal(magnitude), decimals, negative)
            }
        }
    }

    /// Shows the figure in the first `room` cells. After an error, what the canvas shows is not
    /// to be used.
    // Inlined, so that firmware whose `const` fields are all uniform does not link `draw_anywhere`.
    #[inline(always)]
    pub(super) fn draw<const N: usize>(
        &self,
        canvas: &mut Canvas<'_, N>,
        room: usize,
    ) -> Result<(), DrawError> {
        if !canvas.has_sign() {
            let aligned = self.draw_aligned(canvas, room);
            if aligned.is_ok() || canvas.is_uniform() {
                return aligned;
            }
        }
        self.draw_anywhere(canvas, room)
    }

    /// The usual case: the figure suits the digits where it is aligned.
    #[inline]
    fn draw_aligned<const N: usize>(
        &self,
        canvas: &mut Canvas<'_, N>,
        room: usize,
    ) -> Result<(), DrawError> {
        let (width, spare) = self.measure(room, self.negative)?;
        let cells = match canvas.align_or(Align::Right).indent(spare) {
            _ if self.zero_padded => 0..room,
            start => start..start + width,
        };
        self.paint(canvas, cells, self.negative.then_some(Leader::Minus))
    }

    /// For a canvas with a half digit, a colon, a sign or the like.
    #[inline(never)]
    fn draw_anywhere<const N: usize>(
        &self,
        canvas: &mut Canvas<'_, N>,
        room: usize,
    ) -> Result<(), DrawError> {
        let has_minus = self.negative && !canvas.has_sign();
        let (width, spare) = self.measure(room, has_minus)?;
        let align = if self.zero_padded { Align::Right } else { canvas.align_or(Align::Right) };
        // Padding starts after any half digit, which stays blank.
        let first = if has_minus { '-' } else { '0' };
        let mut padding_start = if self.zero_padded { 0 } else { spare };
        while padding_start < spare
            && canvas.paint(padding_start, first, Segments::empty()) != Fault::None
        {
            padding_start += 1;
        }

        // If its digits lack a segment, a dot or the colon, it moves: to the left, and then on
        // from the right end.
        let (mut start, mut result) = (align.indent(spare), Ok(()));
        let is_placed = (0..spare + 1).any(|_| {
            let cells = start.min(padding_start)..start + width;
            let painted = self.paint(canvas, cells, has_minus.then_some(Leader::Minus));
            (start, result) = (start.checked_sub(1).unwrap_or(spare), result.and(painted));
            painted.is_ok()
        });
        // A half digit can go without the zero before the point, as on a 3½-digit meter.
        let has_leading_zero = self.decimals >= self.numerals.len.max(1) && !has_minus;
        let shows = is_placed
            || has_leading_zero && self.paint(canvas, 0..width, Some(Leader::Blank)).is_ok();
        if shows && self.negative {
            canvas.light_sign();
        }
        if shows { Ok(()) } else { result }
    }

    /// The cells that it needs, with a numeral before the point, and what is left of `room`.
    #[inline]
    fn measure(&self, room: usize, has_minus: bool) -> Result<(usize, usize), DrawError> {
        let width = usize::from(self.numerals.len).max(usize::from(self.decimals) + 1)
            + usize::from(has_minus);
        match self.notation {
            Notation::NotFinite => Err(DrawError::NotFinite),
            Notation::OutOfRange => Err(DrawError::OutOfRange),
            _ if width > room => Err(DrawError::OutOfRange),
            _ => Ok((width, room - width)),
        }
    }

    /// Fills `cells` with the figure, with zeros after the leader if it is shorter.
    #[inline(never)]
    fn paint<const N: usize>(
        &self,
        canvas: &mut Canvas<'_, N>,
        cells: Range<usize>,
        leader: Option<Leader>,
    ) -> Result<(), DrawError> {
        canvas.clear();
        let point = match self.notation {
            _ if self.decimals == 0 => Segments::empty(),
            Notation::Time if canvas.has_colon() => Segments::COLON,
            _ => Segments::DOT,
        };
        let (mut numerals, mut cell) = (self.numerals, cells.end);
        let units = cells.end - 1 - usize::from(self.decimals);
        let first_numeral = cells.start + usize::from(leader.is_some());
        while cell > cells.start {
            cell -= 1;
            let character = if cell < first_numeral {
                leader.map_or(0, |leader| leader as u8).into()
            } else {
                numerals.take(cells.end - 1 - cell)
            };
            let mark = if cell == units { point } else { Segments::empty() };
            let fault = canvas.paint(cell, character, mark);
            if fault != Fault::None {
                return fault.result(character);
            }
        }
        Ok(())
    }
}
