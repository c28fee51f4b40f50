//! Finds the place for a text or a number that stands still, and keeps it from misleading.

use super::canvas::Canvas;
use super::font::Font;
use super::text::{Cell, Cells, Style, Text};
use super::{Align, DrawError, Number, Segments};

pub(super) fn draw_text<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    text: &str,
) -> Result<(), DrawError> {
    let text = Text::new(text);
    let placed = place(canvas, &text, Align::Left);
    whole_or_dashes(canvas, placed, || text.has_numeral())
}

pub(super) fn draw_number<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    number: &Number,
    unit: &str,
) -> Result<(), DrawError> {
    let (width, unit_font) = (canvas.width(), unit_font(canvas, unit));
    let unit_start = Text::new(unit).characters().next();
    let placed =
        number.try_forms(width, unit_font, unit_start, &mut |form, before_unit| match place(
            canvas,
            &Text { number: Some(form), before_unit, typed: unit },
            Align::Right,
        ) {
            Err(DrawError::TooLong) => Err(DrawError::OutOfRange),
            placed => placed,
        });
    if number.hides_colon() {
        canvas.hide_colon();
    }
    whole_or_dashes(canvas, placed, || true)
}

/// The font of the digit on which a unit starts. Unless the number is at the right of a span, that
/// may be in the first field.
fn unit_font<const N: usize>(canvas: &Canvas<'_, N>, unit: &str) -> Font {
    if N == 1 || canvas.align_or(Align::Right) != Align::Right {
        return canvas.font(0);
    }
    canvas.font(canvas.width().saturating_sub(Text::new(unit).characters().count()))
}

/// Replaces a text with dashes if it has a numeral and could not be shown whole, since a part of it
/// could pass for another value. Any other text shows what fits. This applies to everything that
/// does not scroll.
pub(super) fn whole_or_dashes<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    placed: Result<(), DrawError>,
    has_numeral: impl FnOnce() -> bool,
) -> Result<(), DrawError> {
    if placed.is_err() && has_numeral() {
        canvas.fill_with_dashes();
    }
    placed
}

/// How a text that does not scroll is split into cells on this canvas.
pub(super) fn standing_style<const N: usize>(canvas: &Canvas<'_, N>, text: &Text<'_>) -> Style {
    let joins_colons = canvas.colons() > 0 || text.number.is_some();
    Style {
        font: canvas.font(0),
        marks: if joins_colons { Segments::MARKS } else { Segments::DOT },
        lights_sign: canvas.has_sign() && text.is_negative(),
        blanks_zero: false,
        lacks_colons: text.number.is_some_and(|number| number.colons() > canvas.colons()),
    }
}

/// Paints `text` where it is aligned, or else at the nearest place that has LEDs for all of it.
fn place<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    text: &Text<'_>,
    default: Align,
) -> Result<(), DrawError> {
    let style = standing_style(canvas, text);
    let Some(spare) = canvas.width().checked_sub(Cells::new(text, style).count()) else {
        let _ = paint(canvas, &mut Cells::new(text, style), 0);
        return Err(DrawError::TooLong);
    };
    let align = canvas.align_or(default);
    // As a last resort, a half digit goes without a leading zero.
    for blanks_zero in [false, true] {
        for attempt in 0..spare + 1 {
            let start = align.start(spare, attempt);
            let painted =
                paint(canvas, &mut Cells::new(text, Style { blanks_zero, ..style }), start);
            // Moving the text cannot help if the font lacks a character.
            if matches!(painted, Ok(()) | Err(DrawError::UnknownChar(_))) {
                return painted;
            }
        }
    }
    paint(canvas, &mut Cells::new(text, style), align.start(spare, 0))
}

/// Shows `cells` from position `start` on, and nothing else. The error is for the first missing
/// LED, or else for the first unknown character.
pub(super) fn paint<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    cells: &mut Cells<'_>,
    start: usize,
) -> Result<(), DrawError> {
    canvas.clear();
    if cells.style.lights_sign {
        canvas.light_sign();
    }
    let (mut wired, mut known) = (Ok(()), Ok(()));
    for position in start..canvas.width() {
        let Some(Cell { character, mut marks }) = cells.next() else { break };
        if marks == Segments::COLON && cells.style.lacks_colons && !canvas.has(position, marks) {
            marks = Segments::DOT;
        }
        let glyph = canvas.font(position)(character);
        known = known.and(glyph.map(drop).ok_or(DrawError::UnknownChar(character)));
        wired = wired.and(canvas.paint(position, glyph.unwrap_or_default() | marks));
    }
    wired.and(known)
}
