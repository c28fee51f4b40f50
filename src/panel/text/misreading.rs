//! Whether a number in a text that was not drawn whole would read as another number.

use super::cells::Cells;
use crate::panel::DrawError;
use crate::panel::render::Canvas;

/// Whether a number lacks a numeral, its minus or its colon, when `cells` stand at `start`. They
/// have been painted there, so painting them again changes nothing.
pub(super) fn loses_numeral<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    mut cells: Cells<'_>,
    start: usize,
) -> bool {
    let mut is_in_number = false;
    for index in start..canvas.width() {
        let Some(cell) = cells.next() else { break };
        let is_numeral = cell.character.is_ascii_digit();
        is_in_number = match cell.character {
            '-' | ':' => cells.starts_with_numeral(),
            _ => is_numeral && matches!(cells.peek(), Some('0'..='9' | ':')),
        };
        let is_lost = match canvas.paint(index, cell.character, cell.marks) {
            Ok(()) | Err(DrawError::NoDot) => false,
            Err(DrawError::NoColon) => is_in_number,
            Err(_) => is_numeral || is_in_number,
        };
        if is_lost {
            return true;
        }
    }
    // The number goes on beyond the last digit.
    is_in_number
}
