//! Finds the place for a number, and paints its sign, numerals and point there.

use core::ops::Range;

use super::numerals::Numerals;
use crate::panel::digit::Segments;
use crate::panel::render::Canvas;
use crate::panel::{Align, DrawError};

/// A number whose numerals are settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::panel) struct FixedPoint {
    pub(super) numerals: Numerals,
    /// How many of the numerals follow the first point or colon.
    pub(super) decimals: u8,
    pub(super) is_negative: bool,
    /// Whether the decimals are in pairs, each after a colon.
    pub(super) is_time: bool,
}

/// Where on a canvas a number may go.
#[derive(Clone, Copy)]
pub(in crate::panel) struct Room {
    /// It has this many cells, from the left.
    pub width: usize,
    pub is_zero_padded: bool,
}

/// Shows a number, and returns the cell after it. After an error, what the canvas shows is not to
/// be used.
pub(in crate::panel) type Layout<const N: usize> =
    fn(&mut Canvas<'_, N>, &FixedPoint, Room) -> Result<usize, DrawError>;

/// The [`Layout`] for identical digits, where no place is better than another.
pub(in crate::panel) fn aligned<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    number: &FixedPoint,
    room: Room,
) -> Result<usize, DrawError> {
    let minus = number.is_negative.then_some('-');
    let width = number.width(minus);
    let spare = room.width.checked_sub(width).ok_or(DrawError::OutOfRange)?;
    let start = canvas.align_or(Align::Right).indent(spare);
    let cells = if room.is_zero_padded { 0..room.width } else { start..start + width };
    let marks = number.marks(|_| canvas.colons() > 0);
    number.paint_numerals(canvas, cells, minus, marks)
}

/// The [`Layout`] for any digits: with a half digit, a colon, a sign or the like.
pub(in crate::panel) fn anywhere<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    number: &FixedPoint,
    room: Room,
) -> Result<usize, DrawError> {
    let minus = (number.is_negative && !canvas.has_sign()).then_some('-');
    let end = search(canvas, number, room, minus)?;
    if number.is_negative {
        canvas.light_sign();
    }
    Ok(end)
}

fn search<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    number: &FixedPoint,
    room: Room,
    minus: Option<char>,
) -> Result<usize, DrawError> {
    let width = number.width(minus);
    let spare = room.width.checked_sub(width).ok_or(DrawError::OutOfRange)?;
    let (preferred, padding_start) = if room.is_zero_padded {
        // Padding starts after any half digit, which stays blank.
        let first = minus.unwrap_or('0');
        let mut can_show_first = |cell| canvas.paint(cell, first, Segments::empty()).is_ok();
        (spare, (0..spare).find(|&cell| can_show_first(cell)).unwrap_or(spare))
    } else {
        (canvas.align_or(Align::Right).indent(spare), spare)
    };

    // With enough colons, a time moves to meet them. With fewer, dots stand in for the others.
    let has_enough_colons = canvas.colons() >= usize::from(number.decimals / 2);
    let paint_at = |canvas: &mut Canvas<'_, N>, cells: Range<usize>, leader| {
        let has_colon = |place| canvas.has_colon_after(cells.end - 1 - place);
        let marks = number.marks(|place| has_enough_colons || has_colon(place));
        number.paint_numerals(canvas, cells, leader, marks)
    };

    // If its digits lack a segment, a dot or the colon, it moves: to the left, and then on from
    // the right end.
    let mut first_error = None;
    for start in (preferred + 1..spare + 1).chain(0..preferred + 1).rev() {
        match paint_at(canvas, start.min(padding_start)..start + width, minus) {
            Ok(end) => return Ok(end),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }

    // A half digit can go without the zero before the point, as on a 3½-digit meter.
    let has_leading_zero = usize::from(number.decimals) >= number.numerals.len().max(1);
    if has_leading_zero && minus.is_none() && paint_at(canvas, 0..width, Some(' ')).is_ok() {
        return Ok(width);
    }
    Err(first_error.unwrap_or(DrawError::OutOfRange))
}

impl FixedPoint {
    pub(super) const fn new(numerals: Numerals, decimals: u8, is_negative: bool) -> Self {
        Self { numerals, decimals, is_negative, is_time: false }
    }

    /// The cells that it needs. There is always a numeral before the point.
    fn width(&self, minus: Option<char>) -> usize {
        self.numerals.len().max(usize::from(self.decimals) + 1) + usize::from(minus.is_some())
    }

    /// Fills `cells` with the number, and returns their end. A `leader` takes the first, and zeros
    /// take any that are left over.
    fn paint_numerals<const N: usize>(
        &self,
        canvas: &mut Canvas<'_, N>,
        cells: Range<usize>,
        leader: Option<char>,
        marks: Marks,
    ) -> Result<usize, DrawError> {
        canvas.clear();
        let mut numerals = self.numerals;
        for (place, cell) in cells.clone().rev().enumerate() {
            let character = match leader {
                Some(leader) if cell == cells.start => leader,
                _ => numerals.take(),
            };
            let mark = match place {
                _ if place == usize::from(self.decimals) => marks.first,
                2 => marks.second,
                _ => Segments::empty(),
            };
            canvas.paint(cell, character, mark)?;
        }
        Ok(cells.end)
    }

    /// Its marks. `has_colon` says if there is a colon for the numeral at a place.
    fn marks(&self, has_colon: impl Fn(usize) -> bool) -> Marks {
        let separator = |place| if has_colon(place) { Segments::COLON } else { Segments::DOT };
        let none = Segments::empty();
        match (self.is_time, self.decimals) {
            (_, 0) => Marks { first: none, second: none },
            (true, 2) => Marks { first: separator(2), second: none },
            (true, _) => Marks { first: separator(4), second: separator(2) },
            _ => Marks { first: Segments::DOT, second: none },
        }
    }
}

/// What stands between a number's numerals.
#[derive(Clone, Copy)]
struct Marks {
    /// Before the decimals.
    first: Segments,
    /// Before the last two numerals of hours, minutes and seconds.
    second: Segments,
}
