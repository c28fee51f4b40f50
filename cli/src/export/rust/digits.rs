//! The shortest Rust expressions for a panel's digits.

use itertools::Itertools;
use tm16xx_driver::panel::{Digit, Segments};
use tm16xx_driver::{Grid, Led, Seg};

use super::{constant, grid_name, led_expression, seg_name};
use crate::wiring::DigitParts;

/// Whether `Field::row` makes the other digits from the first.
pub fn is_row(digits: &[Digit]) -> bool {
    let is_on_one_seg = digits[0].stroke_leds().leds().map(Led::seg).all_equal();
    let next = |led: Led| {
        if is_on_one_seg {
            Some(Led::new(led.grid(), *Seg::ALL.get(led.seg() as usize + 1)?))
        } else {
            Some(Led::new(*Grid::ALL.get(led.grid() as usize + 1)?, led.seg()))
        }
    };
    digits.iter().tuple_windows().all(|(left, right)| {
        let moved = left.segments().into_iter().map(|(segments, _, led)| (segments, next(led)));
        moved.eq(right.segments().into_iter().map(|(segments, _, led)| (segments, Some(led))))
    })
}

/// A digit that has all its strokes, and has them on one GRID or on one SEG.
struct RegularDigit {
    is_on_grid: bool,
    common_pin: String,
    /// The other pin of each stroke.
    stroke_pins: Vec<String>,
    /// The other pin of the dot, if that is on the common pin too.
    dot_pin: Option<String>,
}

impl RegularDigit {
    fn of(digit: &Digit) -> Option<Self> {
        let strokes = digit.kind().stroke_names().map(|(segment, _)| digit.led(segment));
        let strokes: Vec<Led> = strokes.collect::<Option<_>>()?;
        let is_on_grid = strokes.iter().map(|led| led.grid()).all_equal();
        let common_and_other = |led: &Led| {
            let (grid, seg) = (grid_name(led.grid()), seg_name(led.seg()));
            if is_on_grid { (grid, seg) } else { (seg, grid) }
        };
        let (common_pins, stroke_pins): (Vec<_>, _) = strokes.iter().map(common_and_other).unzip();
        let common_pin = common_pins.into_iter().all_equal_value().ok()?;
        let dot = digit.led(Segments::DOT).as_ref().map(common_and_other);
        let dot_pin = dot.filter(|(common, _)| *common == common_pin).map(|(_, other)| other);
        Some(Self { is_on_grid, common_pin, stroke_pins, dot_pin })
    }

    fn pins(&self) -> Vec<String> {
        self.stroke_pins.iter().chain(&self.dot_pin).cloned().collect()
    }

    /// Whether it has seven segments on pins 1, 2, 3 and so on.
    fn is_standard(&self) -> bool {
        let is_in_order =
            self.pins().iter().zip(1..).all(|(pin, number)| pin[1..] == number.to_string());
        self.stroke_pins.len() == 7 && is_in_order
    }
}

/// The pin list that is written once, as a constant.
pub struct SharedPins {
    /// The first digit that uses it.
    digit: RegularDigit,
}

impl SharedPins {
    /// Picks the commonest pin list among the digits that have no standard constructor. The list
    /// includes the dot only if all digits that use it have their dot on the same pin.
    pub fn of(digits: &[Digit]) -> Option<Self> {
        let regular = digits.iter().filter_map(RegularDigit::of);
        let mut regular = regular.filter(|digit| !digit.is_standard()).collect_vec();
        let lists = regular.iter().map(|digit| digit.stroke_pins.clone()).collect_vec();
        let counts = lists.iter().counts();
        let commonest = lists.iter().rev().max_by_key(|list| counts[list])?;
        regular.retain(|digit| digit.stroke_pins == *commonest);

        let shares_the_dot = regular.iter().map(|digit| &digit.dot_pin).all_equal();
        let mut digit = regular.swap_remove(0);
        if !shares_the_dot {
            digit.dot_pin = None;
        }
        Some(Self { digit })
    }

    fn name(&self) -> &'static str {
        match (&self.digit.dot_pin, self.digit.stroke_pins.len()) {
            (Some(_), _) => "A_TO_DOT",
            (None, 7) => "A_TO_G",
            (None, _) => "A_TO_N",
        }
    }

    pub fn definition(&self) -> String {
        let pins = self.digit.pins();
        let pin_type = if self.digit.is_on_grid { "Seg" } else { "Grid" };
        let declaration = format!("const {}: [{pin_type}; {}]", self.name(), pins.len());
        constant(&declaration, &format!("[{}]", pins.join(", ")))
    }
}

pub fn digit_expression(digit: &Digit, shared: Option<&SharedPins>) -> String {
    let (mut expression, segments_set) = constructor(digit, shared);
    let rest = digit.segments().split_off(segments_set);
    let separator = if rest.len() > 2 { "\n        " } else { "" };
    for (segment, name, led) in rest {
        let led = led_expression(led);
        expression += &if segment == Segments::COLON {
            format!("{separator}.with_colon({led})")
        } else {
            format!("{separator}.with(Segments::{name}, {led})")
        };
    }
    expression
}

/// The shortest way to start a digit, and how many of its segments that sets.
fn constructor(digit: &Digit, shared: Option<&SharedPins>) -> (String, usize) {
    let Some(regular) = RegularDigit::of(digit) else { return ("Digit::EMPTY".into(), 0) };
    let (common_pin, pins) = (&regular.common_pin, regular.pins());
    if regular.is_standard() {
        let function = if regular.is_on_grid { "common_cathode" } else { "common_anode" };
        let dot = if regular.dot_pin.is_some() { "" } else { ".without_dot()" };
        return (format!("Digit::{function}({common_pin}){dot}"), pins.len());
    }
    let function = if regular.is_on_grid { "on_grid" } else { "on_seg" };
    let (list, len) = match shared.filter(|shared| shared.digit.stroke_pins == regular.stroke_pins)
    {
        Some(shared) => (shared.name().into(), shared.digit.pins().len()),
        None => (format!("[{}]", pins.join(", ")), pins.len()),
    };
    (format!("Digit::{function}({common_pin}, {list})"), len)
}
