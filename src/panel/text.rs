//! Lays text out in cells, standing or scrolling.

use super::canvas::Canvas;
use super::cells::Cells;
use super::fault::Fault;
use super::steps::step_in_round;
use super::{Align, DrawError};

/// Shows `text` standing still.
// Inlined, so that firmware whose `const` fields are all uniform does not link `draw_anywhere`.
#[inline(always)]
pub(super) fn draw<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    text: &str,
) -> Result<(), DrawError> {
    if canvas.is_uniform() { draw_aligned(canvas, text) } else { draw_anywhere(canvas, text) }
}

/// Shows `text` as it stands after `elapsed_ms`.
#[inline(always)]
pub(super) fn scroll<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    text: &str,
    elapsed_ms: u32,
    step_ms: u32,
) -> Result<(), DrawError> {
    let mut cells = Cells::new(text, canvas.first_font(), false);
    let width = cells.clone().advance(usize::MAX);
    // Standing still it may be shorter, because a colon or a sign then takes no cell.
    if width <= canvas.width() || canvas.has_colon() || canvas.has_sign() {
        match draw(canvas, text) {
            Err(DrawError::TooLong) => {}
            standing => return standing,
        }
    }
    // One round: out to the left, then in from the right.
    let round = width + canvas.width();
    let step = step_in_round(elapsed_ms, step_ms, round);
    let (skipped, start) = if step < width { (step, 0) } else { (0, round - step) };
    cells.advance(skipped);
    paint(canvas, &mut cells, start).1
}

/// For a canvas on which no place is better than another.
#[inline(never)]
fn draw_aligned<const N: usize>(canvas: &mut Canvas<'_, N>, text: &str) -> Result<(), DrawError> {
    let mut cells = Cells::new(text, canvas.first_font(), canvas.has_colon());
    let start = match canvas.align_or(Align::Left) {
        Align::Left => 0,
        align => spare_cells(canvas, cells.clone(), 0).map_or(0, |spare| align.indent(spare)),
    };
    let (_, result) = paint(canvas, &mut cells, start);
    if cells.next_character().is_some() { Err(DrawError::TooLong) } else { result }
}

/// For a canvas with a half digit, a colon, a sign or the like.
#[inline(never)]
fn draw_anywhere<const N: usize>(canvas: &mut Canvas<'_, N>, text: &str) -> Result<(), DrawError> {
    let mut cells = Cells::new(text, canvas.first_font(), canvas.has_colon());
    let before_minus = if canvas.has_sign() { take_minus(&mut cells) } else { None };
    let indent = before_minus.unwrap_or(0);
    let result = match spare_cells(canvas, cells.clone(), indent) {
        Some(spare) => place(canvas, &cells, indent, spare),
        None => {
            let _ = paint(canvas, &mut cells, indent);
            Err(DrawError::TooLong)
        }
    };
    if before_minus.is_some() {
        canvas.light_sign();
    }
    result
}

/// How many cells are left over by `indent` blanks and the text, if they fit.
#[inline]
fn spare_cells<const N: usize>(
    canvas: &Canvas<'_, N>,
    mut cells: Cells<'_>,
    indent: usize,
) -> Option<usize> {
    canvas.width().checked_sub(indent + cells.advance(canvas.width() + 1))
}

/// If the text starts with a negative number, reads past its minus and returns the number of
/// spaces before that.
fn take_minus(cells: &mut Cells<'_>) -> Option<usize> {
    let (mut rest, mut spaces) = (cells.clone(), 0);
    loop {
        match rest.next_character()? {
            ' ' => spaces += 1,
            '-' => break,
            _ => return None,
        }
    }
    let is_number = matches!(rest.clone().next_character()?, '0'..='9' | '.' | ',');
    is_number.then(|| {
        *cells = rest;
        spaces
    })
}

/// Shows a text that leaves `spare` cells, at the best place for it.
fn place<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    cells: &Cells<'_>,
    indent: usize,
    spare: usize,
) -> Result<(), DrawError> {
    // A colon or a half digit cannot move, so the text does: to the right, and then on from the
    // left end.
    let aligned = canvas.align_or(Align::Left).indent(spare);
    let (mut start, mut meets_colon) = (aligned, None);
    for _ in 0..spare + 1 {
        match paint(canvas, &mut cells.clone(), indent + start) {
            (Fault::None | Fault::UnknownChar, result) => return result,
            (Fault::NoColon, _) => {}
            _ => meets_colon = meets_colon.or(Some(start)),
        }
        start = if start < spare { start + 1 } else { 0 };
    }
    // A half digit can go without a leading zero.
    let mut rest = cells.clone();
    if let (Some(('0', marks)), Some(('0'..='9', _))) = (rest.next(), rest.clone().next()) {
        let (fault, result) = paint(canvas, &mut rest, indent + 1);
        if fault.max(canvas.paint(indent, ' ', marks)) <= Fault::UnknownChar {
            return result;
        }
    }
    // Better a gap in the text than "9:30" shown as 930.
    paint(canvas, &mut cells.clone(), indent + meets_colon.unwrap_or(aligned)).1
}

/// Shows as many `cells` as fit from `start` on. Returns the worst fault, and the error to report:
/// a missing colon, or else the first.
#[inline(never)]
fn paint<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    cells: &mut Cells<'_>,
    start: usize,
) -> (Fault, Result<(), DrawError>) {
    canvas.clear();
    let (mut worst, mut result) = (Fault::None, Ok(()));
    for cell in start..canvas.width() {
        let Some((character, marks)) = cells.next() else { break };
        let fault = canvas.paint(cell, character, marks);
        if fault > worst {
            if worst == Fault::None || fault == Fault::NoColon {
                result = fault.result(character);
            }
            worst = fault;
        }
    }
    (worst, result)
}
