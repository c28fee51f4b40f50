//! A field in ASCII art.

use std::string::String;
use std::vec::Vec;

use crate::Frame;
use crate::panel::{Field, Kind, Segments};

/// The rows of a digit: its strokes, and under them the slot of the segment behind each.
/// Slots from 10 on are written `a` to `g`.
#[rustfmt::skip]
fn stencil(kind: Kind) -> &'static [(&'static str, &'static str)] {
    match kind {
        Kind::Seven => &[
            (" _  ", " 0  "),
            ("|_| ", "561 "),
            ("|_|.", "4327"),
        ],
        Kind::Fourteen => &[
            (r" -----  ", " 00000  "),
            (r"|\ | /| ", "59 a b1 "),
            (r" -- --  ", " 66 88  "),
            (r"|/ | \| ", "4c d e2 "),
            (r" ----- .", " 33333 7"),
        ],
        Kind::Sixteen => &[
            (r" -- --  ", " 00 ff  "),
            (r"|\ | /| ", "59 a b1 "),
            (r" -- --  ", " 66 88  "),
            (r"|/ | \| ", "4c d e2 "),
            (r" -- -- .", " 33 gg 7"),
        ],
    }
}

/// Draws a field as it looks when `frame` is lit, in ASCII with no spaces at the ends of lines.
///
/// ```
/// use tm16xx_driver::{Frame, board::led_and_key::DIGITS, sim};
///
/// let mut frame = Frame::new();
/// DIGITS.text(&mut frame, "4.2")?;
/// let rows = [
///     "     _",
///     "|_|  _|",
///     "  |.|_",
/// ];
/// assert_eq!(sim::picture(&DIGITS, &frame), rows.join("\n"));
/// # Ok::<(), tm16xx_driver::panel::DrawError>(())
/// ```
pub fn picture(field: &Field<'_>, frame: &Frame) -> String {
    let stencil = stencil(field.row.kind());
    let rows = stencil.iter().enumerate().map(|(row, (strokes, slots))| {
        let mut line = String::new();
        if let Some(sign) = field.sign {
            line += match (frame.get(sign), stencil.len(), row) {
                (true, 3, 1) => "_ ",
                (true, 5, 2) => "- ",
                _ => "  ",
            };
        }
        for position in 0..field.width() {
            let glyph = field.get_digit(frame, position).unwrap_or_default();
            line.extend(strokes.chars().zip(slots.chars()).map(|(stroke, slot)| {
                let lit = slot.to_digit(17).is_some_and(|slot| glyph.has_slot(slot as usize));
                if lit { stroke } else { ' ' }
            }));
            if field.row.segments(position).contains(Segments::COLON_UPPER) {
                let dot = match (row, stencil.len() - row) {
                    (1, _) => Segments::COLON_UPPER,
                    (2, 1) | (3, 2) => Segments::COLON_LOWER,
                    _ => Segments::empty(),
                };
                line += if glyph.intersects(dot) { "o " } else { "  " };
            }
        }
        String::from(line.trim_end())
    });
    rows.collect::<Vec<_>>().join("\n")
}
