//! Lays text out in cells, standing or scrolling.

use super::canvas::Canvas;
use super::spelling::for_each_clean;
use super::{Align, DrawError, Segments};

/// Draws a text, one character after the other.
struct Pen<'a, 'b, const N: usize> {
    canvas: &'a mut Canvas<'b, N>,
    text: &'a str,
    /// Whether a `:` lights a colon, or else takes a cell.
    lights_colons: bool,
    /// The cell last drawn. It wraps, so cells to the left of the canvas are off it too.
    cell: usize,
    /// What that cell shows.
    character: char,
    marks: Segments,
    /// The first fault, or a misplaced colon, which moving the text may cure.
    result: Result<(), DrawError>,
}

impl<'a, 'b, const N: usize> Pen<'a, 'b, N> {
    fn new(canvas: &'a mut Canvas<'b, N>, text: &'a str, lights_colons: bool) -> Self {
        Self {
            canvas,
            text,
            lights_colons,
            cell: 0,
            character: ' ',
            marks: Segments::empty(),
            result: Ok(()),
        }
    }

    /// Redraws the canvas with the text from cell `start` on. Returns the cell after the text.
    fn draw_from(&mut self, start: usize) -> usize {
        self.canvas.fill(Segments::empty());
        // No mark can join the cell before the text.
        (self.cell, self.marks, self.result) = (start.wrapping_sub(1), Segments::MARKS, Ok(()));
        for_each_clean(self.text, |character| self.put(character));
        self.cell.wrapping_add(1)
    }

    fn put(&mut self, character: char) {
        let (character, mark) = match character {
            '.' => (' ', Segments::DOT),
            ':' if self.lights_colons => (' ', Segments::COLON),
            _ => (character, Segments::empty()),
        };
        // Only a mark that the last cell still lacks joins it.
        if self.marks.contains(mark) {
            (self.cell, self.character) = (self.cell.wrapping_add(1), character);
            self.marks = self.canvas.marks_of(character);
        }
        self.marks.insert(mark);
        let drawn = self.canvas.put(self.cell, self.character, self.marks);
        if self.result.is_ok() || drawn == Err(DrawError::NoColon) {
            self.result = drawn;
        }
    }
}

impl<const N: usize> Canvas<'_, N> {
    pub(super) fn text(&mut self, text: &str) -> Result<(), DrawError> {
        let (width, align) = (self.width(), self.align_or(Align::Left));
        let has_colon = self.has_colon();
        let mut pen = Pen::new(self, text, has_colon);
        let spare = width.checked_sub(pen.draw_from(0)).ok_or(DrawError::TooLong)?;

        // A colon cannot move, so the text does: "9:30" must not show as "93:0". If no place
        // suits it, the search ends where it began.
        let mut start = align.indent(spare);
        for _ in 0..spare + 2 {
            pen.draw_from(start);
            if pen.result != Err(DrawError::NoColon) {
                break;
            }
            start = if start < spare { start + 1 } else { 0 };
        }
        pen.result
    }

    pub(super) fn scroll(
        &mut self,
        text: &str,
        elapsed_ms: u32,
        step_ms: u32,
    ) -> Result<(), DrawError> {
        match self.text(text) {
            Err(DrawError::TooLong) => {}
            standing => return standing,
        }
        let width = self.width();
        let mut pen = Pen::new(self, text, false);
        let cells = pen.draw_from(0);
        // One round: out to the left, then in from the right.
        let round = cells + width;
        let steps = elapsed_ms.checked_div(step_ms).unwrap_or(0);
        let step = steps.checked_rem(round as u32).unwrap_or(0) as usize;
        pen.draw_from(if step < cells { step.wrapping_neg() } else { round - step });
        pen.result
    }
}
