//! Finds the place for a text, and paints it there.

use super::cells::Cells;
use crate::panel::digit::Segments;
use crate::panel::render::Canvas;
use crate::panel::{Align, DrawError};

/// Shows a text. If it lights the sign, it takes the minus off the cells.
pub(in crate::panel) type Layout<const N: usize> =
    fn(&mut Canvas<'_, N>, &mut Cells<'_>) -> Painted;

/// The [`Layout`] for identical digits, where no place is better than another.
pub(in crate::panel) fn aligned<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    cells: &mut Cells<'_>,
) -> Painted {
    let start = match canvas.align_or(Align::Left) {
        Align::Left => 0,
        align => align.indent(spare_cells(canvas, cells, 0).unwrap_or(0)),
    };
    paint_cells(canvas, cells, start)
}

/// The [`Layout`] for any digits: with a half digit, a colon, a sign or the like.
pub(in crate::panel) fn anywhere<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    cells: &mut Cells<'_>,
) -> Painted {
    let before_minus = if canvas.has_sign() { take_minus(canvas, cells) } else { None };
    let indent = before_minus.unwrap_or(0);
    let painted = match spare_cells(canvas, cells, indent) {
        Some(spare) => search(canvas, cells, indent, spare),
        None => Painted { is_cut_off: true, ..paint_cells(canvas, cells, indent) },
    };
    if before_minus.is_some() {
        canvas.light_sign();
    }
    painted
}

/// How many cells are left over by `indent` blanks and the text, if they fit.
fn spare_cells<const N: usize>(
    canvas: &Canvas<'_, N>,
    cells: &Cells<'_>,
    indent: usize,
) -> Option<usize> {
    let room = canvas.width().checked_sub(indent)?;
    cells.clone().try_fold(room, |spare, _| spare.checked_sub(1))
}

/// If the text starts with a negative number, reads past its minus and returns the number of
/// spaces before that.
fn take_minus<const N: usize>(canvas: &Canvas<'_, N>, cells: &mut Cells<'_>) -> Option<usize> {
    let mut rest = cells.clone();
    let spaces = rest.skip_spaces();
    if rest.next_character()? != '-' {
        return None;
    }
    // A field with a sign reads as "- 5", which fills its digits exactly and has to draw again.
    let mut number = rest.clone();
    if spare_cells(canvas, &rest, spaces) == Some(0) {
        number.skip_spaces();
    }
    matches!(number.peek()?, '0'..='9' | '.' | ',').then(|| {
        *cells = rest;
        spaces
    })
}

/// Shows a text that leaves `spare` cells, at the best place for it.
fn search<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    cells: &Cells<'_>,
    indent: usize,
    spare: usize,
) -> Painted {
    // A colon or a half digit cannot move, so the text does: to the right, and then on from the
    // left end.
    let preferred = indent + canvas.align_or(Align::Left).indent(spare);
    let mut meets_colon = None;
    for start in (preferred..indent + spare + 1).chain(indent..preferred) {
        let painted = paint_cells(canvas, cells, start);
        if !painted.is_misplaced {
            return painted;
        }
        if !matches!(painted.result, Err(DrawError::NoColon)) {
            meets_colon = meets_colon.or(Some(start));
        }
    }

    // A half digit can go without a leading zero.
    let mut rest = cells.clone();
    if let Some(zero) =
        rest.next().filter(|cell| cell.character == '0' && rest.starts_with_numeral())
    {
        let painted = paint_cells(canvas, &rest, indent + 1);
        if !painted.is_misplaced && !is_curable(canvas.paint(indent, ' ', zero.marks)) {
            return painted;
        }
    }

    // Better a gap in the text than "9:30" shown as 930.
    paint_cells(canvas, cells, meets_colon.unwrap_or(preferred))
}

/// How a text came out.
pub(in crate::panel) struct Painted {
    /// A missing colon, or else the first error.
    pub result: Result<(), DrawError>,
    /// Whether a digit lacks something that another digit may have.
    is_misplaced: bool,
    /// Whether a number in it lacks its decimal point.
    pub loses_point: bool,
    pub is_cut_off: bool,
    /// Whether it is cut off in the middle of a number or a time.
    pub cuts_number: bool,
}

/// Shows as many `cells` as fit from `start` on, and nothing else.
pub(super) fn paint_cells<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    cells: &Cells<'_>,
    start: usize,
) -> Painted {
    canvas.clear();
    let mut cells = cells.clone();
    let mut result = Ok(());
    let (mut is_misplaced, mut loses_point, mut ends_in_number) = (false, false, false);
    for index in start..canvas.width() {
        let Some(cell) = cells.next() else { break };
        let painted = canvas.paint(index, cell.character, cell.marks);
        if result.is_ok() || matches!(painted, Err(DrawError::NoColon)) {
            result = painted;
        }
        if is_curable(painted) {
            is_misplaced = true;
            // After a letter, a dot is a full stop.
            let has_point = cell.marks.contains(Segments::DOT)
                && cells.starts_with_numeral()
                && !cell.character.is_ascii_alphabetic();
            // The error may be about something else, so the dot is tried alone.
            loses_point |= has_point && canvas.paint(index, ' ', Segments::DOT).is_err();
        }
        ends_in_number = is_in_number(cell.character);
    }
    let is_cut_off = cells.peek().is_some();
    let cuts_number = ends_in_number && cells.peek().is_some_and(is_in_number);
    Painted { result, is_misplaced, loses_point, is_cut_off, cuts_number }
}

fn is_in_number(character: char) -> bool {
    matches!(character, '0'..='9' | ':')
}

/// Whether this is an error that moving could cure, as is any but an unknown character.
fn is_curable(result: Result<(), DrawError>) -> bool {
    !matches!(result, Ok(()) | Err(DrawError::UnknownChar(_)))
}
