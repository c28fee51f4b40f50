//! Scrolling, as a function of the time.

use crate::panel::canvas::Canvas;
use crate::panel::text::{Cells, Style, Text};
use crate::panel::{DrawError, Segments, layout};

/// The pace of a text that is too long for its field, for
/// [`Field::scroll`](crate::panel::Field::scroll).
///
/// A round opens on the start of the text, and pauses there. The text then leaves to the left, and
/// comes back from the right. A `u32` converts to a step time without a pause, as on a ticker.
///
/// ```
/// use tm16xx_driver::{Frame, board::tm1637_4_digits::DIGITS, panel::Scroll};
///
/// const PACE: Scroll = Scroll::new(250);
///
/// let mut frame = Frame::new();
/// for (elapsed_ms, view) in [(0, "FILL"), (1200, "FILL"), (1250, "ILL ")] {
///     DIGITS.scroll(&mut frame, "FILL UP", elapsed_ms, PACE)?;
///     assert!(DIGITS.shows(&frame, view));
/// }
/// assert_eq!(DIGITS.scroll_round_ms("FILL UP", PACE), 1000 + (7 + 4) * 250);
/// # Ok::<(), tm16xx_driver::panel::DrawError>(())
/// ```
#[doc(alias = "marquee")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Scroll {
    step_ms: u32,
    pause_ms: u32,
}

impl Scroll {
    /// Moves one digit each `step_ms`, after a pause of a second. With 0 it stands still, as
    /// [`Field::text`](crate::panel::Field::text) shows it.
    pub const fn new(step_ms: u32) -> Self {
        Self { step_ms, pause_ms: 1000 }
    }

    /// Holds the opening view this much longer than the others.
    #[must_use]
    pub const fn with_pause_ms(self, pause_ms: u32) -> Self {
        Self { pause_ms, ..self }
    }

    pub(in crate::panel) fn draw<const N: usize>(
        self,
        canvas: &mut Canvas<'_, N>,
        typed: &str,
        elapsed_ms: u32,
    ) -> Result<(), DrawError> {
        let text = Text::new(typed);
        let Some((style, len)) = moving_cells(canvas, &text).filter(|_| self.step_ms > 0) else {
            return layout::draw_text(canvas, typed);
        };
        let steps = len + canvas.width();
        let in_round_ms = elapsed_ms.checked_rem(self.duration_ms(steps)).unwrap_or(0);
        let moving_ms = in_round_ms.saturating_sub(self.pause_ms);
        let step = moving_ms.checked_div(self.step_ms).unwrap_or(0) as usize;
        let (skipped, start) = if step < len { (step, 0) } else { (0, steps - step) };
        let mut cells = Cells::new(&text, style);
        cells.by_ref().take(skipped).for_each(drop);
        match layout::paint(canvas, &mut cells, start) {
            // Only the last digit can lack the dot, which is then just out of view.
            Err(DrawError::NoDot) => Ok(()),
            painted => painted,
        }
    }

    pub(in crate::panel) fn round_ms<const N: usize>(
        self,
        canvas: &Canvas<'_, N>,
        text: &str,
    ) -> u32 {
        let len = moving_cells(canvas, &Text::new(text)).map_or(0, |(_, len)| len);
        self.duration_ms(len + canvas.width())
    }

    fn duration_ms(self, steps: usize) -> u32 {
        self.step_ms.saturating_mul(steps as u32).saturating_add(self.pause_ms)
    }
}

impl From<u32> for Scroll {
    fn from(step_ms: u32) -> Self {
        Self::new(step_ms).with_pause_ms(0)
    }
}

/// The style of a text while it scrolls, and its number of cells. `None` if it fits without
/// scrolling.
fn moving_cells<const N: usize>(canvas: &Canvas<'_, N>, text: &Text<'_>) -> Option<(Style, usize)> {
    let (standing, width) = (layout::standing_style(canvas, text), canvas.width());
    Cells::new(text, standing).nth(width)?;
    // A point passes every digit, so if one of them has no dot, it travels in a cell of its own.
    let has_dots = (1..width).all(|next| canvas.has(next - 1, Segments::DOT));
    let marks = if has_dots { Segments::DOT } else { Segments::empty() };
    let style = Style { marks, lights_sign: false, ..standing };
    Some((style, Cells::new(text, style).count()))
}
