//! Writes a panel's wiring as a Rust module.
//!
//! Long values are marked `#[rustfmt::skip]`, so that each digit keeps a line of its own and the
//! module passes `cargo fmt --check` as it is.

use itertools::Itertools;
use tm16xx_driver::panel::{Digit, Segments};
use tm16xx_driver::{Grid, Led, Seg};

use super::identifiers::Identifiers;
use crate::wiring::{DigitKind, DigitParts, Mode, Panel, glyph, key_name, led_name};

/// rustfmt leaves a value of this length on its line.
const SHORT_VALUE: usize = 60;

const OWN_CONSTANTS: [&str; 7] = ["CHIP", "DIGITS", "LEDS", "KEYS", "A_TO_G", "A_TO_N", "A_TO_DOT"];

pub fn module(panel: &Panel) -> String {
    let grids = Grid::ALL.map(grid_name);
    let segs = Seg::ALL.map(seg_name);
    let reserved = OWN_CONSTANTS.map(String::from).into_iter().chain(grids).chain(segs);
    let mut module = Module {
        identifiers: Identifiers::new(reserved),
        sections: Vec::new(),
        checks: Vec::new(),
    };

    module.add_chip(panel.mode);
    module.add_digits(panel);
    let icons = panel.icons.iter().map(|(name, led)| Part {
        name,
        pins: led_name(*led),
        value: led_expression(*led),
    });
    module.add_parts("Led", "LED", icons);
    let keys = panel.keys.iter().map(|(name, key)| Part {
        name,
        pins: key_name(*key),
        value: format!("Keys::{}", key_name(*key)),
    });
    module.add_parts("Keys", "key", keys);

    let body = module.sections.join("\n\n");
    format!(
        "// The wiring of a {} panel.\n\n{}\n{body}\n\ntm16xx_driver::assert_wiring!({});\n",
        panel.chip_name(),
        imports(&body),
        module.checks.join(", "),
    )
}

struct Module {
    identifiers: Identifiers,
    /// The groups of items, which blank lines separate.
    sections: Vec<String>,
    /// The arguments of `assert_wiring!`.
    checks: Vec<String>,
}

/// An icon or a key.
struct Part<'a> {
    name: &'a str,
    pins: String,
    value: String,
}

impl Module {
    fn add_chip(&mut self, mode: Mode) {
        let chip = mode.chip.name;
        let value = match mode.entry.variant {
            Some(mode) => format!("chip::{chip}::new(chip::{}::Mode::{mode})", chip.to_lowercase()),
            None => format!("chip::{chip}"),
        };
        self.sections
            .push(format!("/// The panel's chip.\npub const CHIP: chip::{chip} = {value};"));
        self.checks.push("CHIP".into());
    }

    fn add_digits(&mut self, panel: &Panel) {
        let digits = &panel.digits[..];
        if digits.is_empty() {
            return;
        }
        let listed = if is_row(digits) { &digits[..1] } else { digits };
        let shared = SharedPins::of(listed);
        self.sections.extend(shared.as_ref().map(SharedPins::definition));

        let elements = listed.iter().map(|digit| digit_expression(digit, shared.as_ref()));
        let mut value = match &elements.collect_vec()[..] {
            [first] => format!("Field::row({first}, {})", digits.len()),
            elements => format!("Field::new(&{})", one_per_line(elements)),
        };
        let has_seven_segments = digits.iter().all(|digit| digit.kind() == DigitKind::Seven);
        if has_seven_segments && !panel.glyphs.is_empty() {
            self.sections.push(font_function(panel));
            value += ".with_font(own_font)";
        }
        let definition = constant("pub const DIGITS: Field", &value);
        self.sections.push(format!("/// The digits, from left to right.\n{definition}"));
        self.checks.push("field(DIGITS)".into());
    }

    /// Declares a constant for each icon or key, and an array of them.
    fn add_parts<'a>(
        &mut self,
        type_name: &str,
        noun: &str,
        parts: impl Iterator<Item = Part<'a>>,
    ) {
        let mut lines = Vec::new();
        let mut constants = Vec::new();
        for Part { name, pins, value } in parts {
            let constant = self.identifiers.constant(name, &noun.to_uppercase(), &pins);
            lines.push(format!("/// The {noun} on {}.", pins.replace('_', " and ")));
            lines.push(format!("pub const {constant}: {type_name} = {value};"));
            constants.push(constant);
        }
        if constants.is_empty() {
            return;
        }
        let array = format!("{noun}s").to_uppercase();
        let mut value = format!("[{}]", constants.join(", "));
        if value.len() > SHORT_VALUE {
            value = one_per_line(&constants);
        }
        lines.push(format!("/// All of these {noun}s."));
        lines.push(constant(
            &format!("pub const {array}: [{type_name}; {}]", constants.len()),
            &value,
        ));
        self.sections.push(lines.join("\n"));
        self.checks.push(format!("{}(&{array})", array.to_lowercase()));
    }
}

fn font_function(panel: &Panel) -> String {
    let arms = panel.glyphs.iter().map(|&(character, bits)| {
        let letters = glyph::letters(bits).to_uppercase();
        let segments = letters.chars().map(|letter| format!("Segments::{letter}")).join(" | ");
        format!("        {character:?} => Some({segments}),\n")
    });
    format!(
        "/// The appliance draws some characters in its own way.\n#[rustfmt::skip]\n\
         fn own_font(character: char) -> Option<Segments> {{\n    match character {{\n{}        \
         _ => font::seven_segment(character),\n    }}\n}}",
        arms.format("")
    )
}

/// Imports exactly the names that `body` uses, so that it compiles without warnings.
fn imports(body: &str) -> String {
    let code = body.lines().filter(|line| !line.starts_with("///")).join("\n");
    // A segment's name may also be a pin's.
    let code = code.replace("Segments::", "Segments _");
    let words = code.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect_vec();
    let uses = |name: &str| words.contains(&name);
    let pins = |kind: &str, variants: &[String]| {
        if uses(kind) {
            Some(format!("{kind}::{{self, *}}"))
        } else {
            variants.iter().any(|variant| uses(variant)).then(|| format!("{kind}::*"))
        }
    };

    let mut modules = vec!["chip".to_owned()];
    modules.extend(uses("font").then(|| "panel::font".into()));
    if uses("Field") {
        let segments = if uses("Segments") { ", Segments" } else { "" };
        modules.push(format!("panel::{{Digit, Field{segments}}}"));
    }
    let types = [
        pins("Grid", &Grid::ALL.map(grid_name)),
        uses("Keys").then(|| "Keys".into()),
        uses("Led").then(|| "Led".into()),
        pins("Seg", &Seg::ALL.map(seg_name)),
    ];
    // The editions sort modules and types differently, unless a blank line is between them.
    let groups = [modules, types.into_iter().flatten().collect()]
        .map(|paths| paths.iter().map(|path| format!("use tm16xx_driver::{path};\n")).join(""));
    groups.iter().filter(|group| !group.is_empty()).join("\n")
}

fn constant(declaration: &str, value: &str) -> String {
    let is_short = value.len() <= SHORT_VALUE && !value.contains('\n');
    let attribute = if is_short { "" } else { "#[rustfmt::skip]\n" };
    format!("{attribute}{declaration} = {value};")
}

fn one_per_line(elements: &[String]) -> String {
    format!("[\n    {},\n]", elements.join(",\n    "))
}

fn grid_name(grid: Grid) -> String {
    format!("G{}", grid as u8 + 1)
}

fn seg_name(seg: Seg) -> String {
    format!("S{}", seg as u8 + 1)
}

fn led_expression(led: Led) -> String {
    format!("Led::new({}, {})", grid_name(led.grid()), seg_name(led.seg()))
}

/// Whether `Field::row` makes the other digits from the first.
fn is_row(digits: &[Digit]) -> bool {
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
struct SharedPins {
    /// The first digit that uses it.
    digit: RegularDigit,
}

impl SharedPins {
    /// The commonest list that has no shorter form. It has the dot only if every digit on those
    /// pins has its dot there.
    fn of(digits: &[Digit]) -> Option<Self> {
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

    fn definition(&self) -> String {
        let pins = self.digit.pins();
        let pin_type = if self.digit.is_on_grid { "Seg" } else { "Grid" };
        let declaration = format!("const {}: [{pin_type}; {}]", self.name(), pins.len());
        constant(&declaration, &format!("[{}]", pins.join(", ")))
    }
}

fn digit_expression(digit: &Digit, shared: Option<&SharedPins>) -> String {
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
