//! The outlines of LEDs, as SVG elements.

use std::format;
use std::string::String;

use crate::panel::Segments;

/// From the middle of a digit's left strokes to that of its right ones, and likewise downwards.
pub(super) const DIGIT_WIDTH: f32 = 44.0;
pub(super) const DIGIT_HEIGHT: f32 = 88.0;
/// The thickness of an outer stroke.
pub(super) const STROKE: f32 = 10.0;
/// How far a digit leans, to the right for each unit up.
const SLANT: f32 = 0.1;
/// What is left dark at each end of a stroke.
const GAP: f32 = 1.4;

type Point = (f32, f32);

/// One segment of a digit that has the segments `all`, with its left strokes at `x`.
pub(super) fn segment(segment: Segments, all: Segments, x: f32, upside_down: bool) -> String {
    use Segments as S;
    let [left, centre, right] = [x, x + DIGIT_WIDTH / 2.0, x + DIGIT_WIDTH];
    let [top, middle, bottom] = [0.0, DIGIT_HEIGHT / 2.0, DIGIT_HEIGHT];
    // A digit with inner strokes needs room for them.
    let thick = if all.intersects(S::H | S::J | S::K | S::L | S::M | S::N) { 7.0 } else { STROKE };
    let end_of = |right_half| if all.contains(right_half) { centre } else { right };
    let diagonal = |x: f32, y: f32| {
        let towards = |corner: f32, centre: f32, by: f32| corner + by * (centre - corner).signum();
        let outer = (towards(x, centre, 4.5), towards(y, middle, 4.5));
        stroke(outer, (towards(centre, x, 4.0), towards(middle, y, 4.5)), 5.0)
    };
    match segment {
        S::A => stroke((left, top), (end_of(S::A2), top), thick),
        S::A2 => stroke((centre, top), (right, top), thick),
        S::B => stroke((right, top), (right, middle), thick),
        S::C => stroke((right, middle), (right, bottom), thick),
        S::D => stroke((left, bottom), (end_of(S::D2), bottom), thick),
        S::D2 => stroke((centre, bottom), (right, bottom), thick),
        S::E => stroke((left, middle), (left, bottom), thick),
        S::F => stroke((left, top), (left, middle), thick),
        S::G => stroke((left, middle), (end_of(S::G2), middle), thick),
        S::G2 => stroke((centre, middle), (right, middle), thick),
        S::H => diagonal(left, top),
        S::J => stroke((centre, top + 3.0), (centre, middle), 6.0),
        S::K => diagonal(right, top),
        S::L => diagonal(left, bottom),
        S::M => stroke((centre, middle), (centre, bottom - 3.0), 6.0),
        S::N => diagonal(right, bottom),
        S::DOT => dot((right + 13.5, if upside_down { top } else { bottom })),
        S::COLON_UPPER => dot((right + 21.0, DIGIT_HEIGHT * 0.29)),
        _ => dot((right + 21.0, DIGIT_HEIGHT * 0.71)),
    }
}

/// A minus sign from `x` to `x + width`.
pub(super) fn minus(x: f32, width: f32) -> String {
    stroke((x, DIGIT_HEIGHT / 2.0), (x + width, DIGIT_HEIGHT / 2.0), STROKE)
}

/// One LED of a bar graph.
pub(super) fn block(x: f32, width: f32, height: f32) -> String {
    format!(r#"<rect x="{x:.1}" width="{width}" height="{height}" rx="2"/>"#)
}

/// A lettered icon, centred on `x`.
pub(super) fn legend(name: &str, x: f32, baseline: f32) -> String {
    let mut escaped = String::new();
    for character in name.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            // XML has no way to write most of these.
            '\0'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => escaped.push(' '),
            // These would act on a terminal or an editor that shows the file.
            '\x7F'..='\u{9F}'
            | '\u{61C}'
            | '\u{200B}'..='\u{200F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}' => {
                escaped += &format!("&#x{:X};", u32::from(character));
            }
            _ => escaped.push(character),
        }
    }
    format!(r#"<text x="{x:.1}" y="{baseline}">{escaped}</text>"#)
}

/// A bar with pointed ends.
fn stroke(from: Point, to: Point, thickness: f32) -> String {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let (length, half) = ((dx * dx + dy * dy).sqrt(), thickness / 2.0);
    let (start, end) = (GAP, length - GAP);
    let outline = [
        (start, 0.0),
        (start + half, half),
        (end - half, half),
        (end, 0.0),
        (end - half, -half),
        (start + half, -half),
    ];
    let points = outline.map(|(along, across)| {
        let (along, across) = (along / length, across / length);
        let (x, y) =
            slanted((from.0 + along * dx - across * dy, from.1 + along * dy + across * dx));
        format!("{x:.1},{y:.1}")
    });
    format!(r#"<polygon points="{}"/>"#, points.join(" "))
}

fn dot(centre: Point) -> String {
    let (x, y) = slanted(centre);
    format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="5"/>"#)
}

fn slanted((x, y): Point) -> Point {
    (x + SLANT * (DIGIT_HEIGHT / 2.0 - y), y)
}
