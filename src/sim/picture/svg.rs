//! A picture of a whole panel.

use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use super::shape::{self, DIGIT_HEIGHT, DIGIT_WIDTH, STROKE};
use crate::panel::{Bar, Field, Segments};
use crate::{Brightness, Frame, Led};

const MARGIN: f32 = 34.0;
const ROW_GAP: f32 = 22.0;
const PART_GAP: f32 = 26.0;
const FONT_SIZE: f32 = 17.0;
/// The share of the time that an LED is on at each brightness level, in sixteenths.
const DUTIES: [f32; 8] = [1.0, 2.0, 4.0, 10.0, 11.0, 12.0, 13.0, 14.0];

/// The layout of a panel, to be drawn as an SVG picture that looks like the real display.
///
/// Parts stand from left to right in the order in which they are added, and each row is centred.
///
/// ```
/// use tm16xx_driver::board::led_and_key::{DIGITS, LEDS};
/// use tm16xx_driver::{Brightness, Frame, panel::Bar, sim::Svg};
///
/// let panel = Svg::new().bar(Bar::new(&LEDS[..7])).icon("HOLD", LEDS[7]).row().field(DIGITS);
///
/// let mut frame = Frame::new();
/// DIGITS.text(&mut frame, "-18.5°C")?;
/// // In a test, pass `&sim.lit()` and `sim.brightness()`, and write the result to a file.
/// let svg = panel.render(&frame, Some(Brightness::MAX));
/// assert!(svg.starts_with("<svg") && svg.contains("HOLD"));
/// # Ok::<(), tm16xx_driver::panel::DrawError>(())
/// ```
#[doc(alias = "screenshot", alias = "image")]
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Svg {
    rows: Vec<Vec<Part>>,
    color: [u8; 3],
}

/// A field, bar or icon.
#[derive(Clone, Debug, PartialEq)]
struct Part {
    /// Each LED with its SVG element, placed from the part's top left corner.
    shapes: Vec<(Led, String)>,
    width: f32,
    height: f32,
    /// How far below that corner the elements' origin is.
    top: f32,
    color: [u8; 3],
}

impl Svg {
    /// An empty panel, whose LEDs are red.
    pub fn new() -> Self {
        Self { rows: vec![Vec::new()], color: [0xFF, 0x38, 0x24] }
    }

    /// Gives the parts that are added from now on this colour, as red, green and blue.
    pub fn color(mut self, rgb: [u8; 3]) -> Self {
        self.color = rgb;
        self
    }

    /// Starts a new row below.
    pub fn row(mut self) -> Self {
        self.rows.push(Vec::new());
        self
    }

    /// Adds a field, with its dots, colons and sign, as the viewer sees it.
    pub fn field(self, field: Field<'_>) -> Self {
        let (row, mut shapes, mut x) = (&field.row, Vec::new(), STROKE);
        if let Some(sign) = field.sign {
            shapes.push((sign, shape::minus(0.0, 32.0)));
            x += 36.0;
        }
        for position in 0..field.width() {
            let all = row.segments(position);
            // A half digit is only as wide as its strokes.
            if position == 0 && (Segments::B | Segments::C).contains(all.strokes()) {
                x -= DIGIT_WIDTH;
            }
            for segment in Segments::each() {
                let shape = || shape::segment(segment, all, x, row.is_upside_down);
                shapes.extend(row.leds_at(position, segment).leds().map(|led| (led, shape())));
            }
            x += DIGIT_WIDTH + if all.intersects(Segments::COLON) { 42.0 } else { 27.0 };
        }
        self.part(shapes, x - STROKE, DIGIT_HEIGHT + STROKE, STROKE / 2.0)
    }

    /// Adds a bar graph, with its first LED at the left.
    pub fn bar(self, bar: Bar<'_>) -> Self {
        let (pitch, width, height) = (26.0, 20.0, 14.0);
        let blocks = (0_u16..).map(|index| shape::block(pitch * f32::from(index), width, height));
        let shapes = bar.leds.iter().copied().zip(blocks).collect();
        self.part(shapes, pitch * bar.leds.len() as f32 - (pitch - width), height, 0.0)
    }

    /// Adds an icon, as its name in letters that light up. The name may be any text.
    pub fn icon(self, name: &str, led: Led) -> Self {
        // The viewer chooses the font, so this is an estimate on the wide side.
        let ems = name.chars().map(|character| if character < '\u{2E80}' { 0.78 } else { 1.05 });
        let width = FONT_SIZE * ems.sum::<f32>();
        self.part(vec![(led, shape::legend(name, width / 2.0, 13.0))], width, 14.0, 0.0)
    }

    /// The SVG document of the panel with `frame` lit. A `brightness` of `None` is a display that
    /// is off.
    #[must_use]
    pub fn render(&self, frame: &Frame, brightness: Option<Brightness>) -> String {
        let width_of =
            |row: &[Part]| row.iter().map(|part| part.width + PART_GAP).sum::<f32>() - PART_GAP;
        let rows = || self.rows.iter().filter(|row| !row.is_empty());
        let width = rows().map(|row| width_of(row)).fold(0.0, f32::max) + 2.0 * MARGIN;

        let (mut dark, mut lit, mut y) = (String::new(), String::new(), MARGIN);
        for row in rows() {
            let height = row.iter().map(|part| part.height).fold(0.0, f32::max);
            let mut x = (width - width_of(row)) / 2.0;
            for part in row {
                let corner = (x, y + (height - part.height) / 2.0);
                dark += &part.group(corner, |led| brightness.is_none() || !frame.get(led));
                lit += &part.group(corner, |led| brightness.is_some() && frame.get(led));
                x += part.width + PART_GAP;
            }
            y += height + ROW_GAP;
        }
        let height = y - ROW_GAP + MARGIN;

        // The eye sees about the square root of the light.
        let duty = brightness.map_or(0.0, |brightness| DUTIES[usize::from(brightness.level())]);
        let opacity = (duty / DUTIES[7]).sqrt();
        let (window_width, window_height) = (width - 16.0, height - 16.0);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" role="img" font-family="DejaVu Sans,Verdana,sans-serif" font-size="{FONT_SIZE}" font-weight="bold" text-anchor="middle">
<filter id="glow" filterUnits="userSpaceOnUse" x="0" y="0" width="100%" height="100%" color-interpolation-filters="sRGB">
<feGaussianBlur stdDeviation="7" result="halo"/>
<feColorMatrix in="SourceGraphic" values="1 0 0 0 .12 0 1 0 0 .12 0 0 1 0 .08 0 0 0 1 0" result="core"/>
<feMerge><feMergeNode in="halo"/><feMergeNode in="core"/></feMerge>
</filter>
<rect width="100%" height="100%" rx="16" fill="#26282c"/>
<rect x="8" y="8" width="{window_width:.0}" height="{window_height:.0}" rx="9" fill="#0a0809"/>
<g class="dark" opacity="0.1">
{dark}</g>
<g class="lit" opacity="{opacity:.2}" filter="url(#glow)">
{lit}</g>
</svg>
"##
        )
    }

    fn part(mut self, shapes: Vec<(Led, String)>, width: f32, height: f32, top: f32) -> Self {
        let part = Part { shapes, width: width.max(0.0), height, top, color: self.color };
        self.rows.last_mut().expect("there is a row from the start").push(part);
        self
    }
}

impl Default for Svg {
    fn default() -> Self {
        Self::new()
    }
}

impl Part {
    /// The elements of the `chosen` LEDs, moved to `corner`.
    fn group(&self, corner: (f32, f32), chosen: impl Fn(Led) -> bool) -> String {
        let shapes = self.shapes.iter().filter(|(led, _)| chosen(*led));
        let elements: String = shapes.flat_map(|(_, element)| [element, "\n"]).collect();
        if elements.is_empty() {
            return elements;
        }
        let ([red, green, blue], x, y) = (self.color, corner.0, corner.1 + self.top);
        let fill = format!("#{red:02x}{green:02x}{blue:02x}");
        format!("<g transform=\"translate({x:.1} {y:.1})\" fill=\"{fill}\">\n{elements}</g>\n")
    }
}
