//! From a text to the cells of a canvas.

mod cells;
mod layout;
mod spelling;
mod writer;

pub(super) use cells::Cells;
pub(super) use layout::{Layout, aligned, anywhere};
pub(super) use spelling::is_shown_as_typed;
pub use writer::Writer;

use super::DrawError;
use super::render::Canvas;
use super::steps::step_in_round;

/// Shows `text` standing still.
pub(super) fn draw<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    layout: Layout<N>,
    text: &str,
) -> Result<(), DrawError> {
    let mut cells = Cells::new(text, canvas.font(0), canvas.colons() > 0);
    let painted = layout(canvas, &mut cells);
    // Users scroll by hand with over-long text, so that stays as it is.
    if painted.is_cut_off {
        return Err(DrawError::TooLong);
    }
    if painted.loses_point {
        canvas.fill_with_dashes();
    }
    painted.result
}

/// As [`draw`], with dashes for any fault that could make a number in the text read as another.
pub(super) fn draw_or_dashes<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    layout: Layout<N>,
    text: &str,
) -> Result<(), DrawError> {
    let mut cells = Cells::new(text, canvas.font(0), canvas.colons() > 0);
    let painted = layout(canvas, &mut cells);
    let lacks_part = matches!(painted.result, Err(DrawError::NoSegment | DrawError::NoColon));
    let has_number = || text.bytes().any(|byte| byte.is_ascii_digit());
    if painted.loses_point || painted.cuts_number || lacks_part && has_number() {
        canvas.fill_with_dashes();
    }
    if painted.is_cut_off { Err(DrawError::TooLong) } else { painted.result }
}

/// Shows `text` as it stands after `elapsed_ms`.
pub(super) fn scroll<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    layout: Layout<N>,
    text: &str,
    elapsed_ms: u32,
    step_ms: u32,
) -> Result<(), DrawError> {
    let mut cells = Cells::new(text, canvas.font(0), false);
    let len = cells.clone().skip_cells(usize::MAX);
    // Standing still it may be shorter, because a colon or a sign then takes no cell.
    if len <= canvas.width() || canvas.colons() > 0 || canvas.has_sign() {
        match draw(canvas, layout, text) {
            Err(DrawError::TooLong) => {}
            standing => return standing,
        }
    }
    // One round: out to the left, then in from the right.
    let round = len + canvas.width();
    let step = step_in_round(elapsed_ms, step_ms, round);
    let (skipped, start) = if step < len { (step, 0) } else { (0, round - step) };
    cells.skip_cells(skipped);
    let painted = layout::paint_cells(canvas, &cells, start);
    if painted.loses_point {
        canvas.fill_with_dashes();
    }
    painted.result
}
