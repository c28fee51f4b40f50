//! Writes a panel's wiring as a Rust module.
//!
//! Long values are marked `#[rustfmt::skip]`, so that each digit keeps a line of its own and the
//! module passes `cargo fmt --check` as it is.

mod digits;

use itertools::Itertools;
use tm16xx_driver::{Grid, Led, Seg};

use super::identifiers::Identifiers;
use crate::wiring::{DigitKind, DigitParts, Mode, Panel, Reply, glyph, key_name, led_name};
use digits::{SharedPins, digit_expression, is_row};

/// rustfmt leaves a value of this length on its line.
const SHORT_VALUE: usize = 60;

const OWN_CONSTANTS: [&str; 9] =
    ["CHIP", "DIGITS", "LEDS", "KEYS", "READOUTS", "IDLE_REPLY", "A_TO_G", "A_TO_N", "A_TO_DOT"];

pub fn module(panel: &Panel) -> String {
    let grids = Grid::ALL.map(grid_name);
    let segs = Seg::ALL.map(seg_name);
    let reserved = OWN_CONSTANTS.map(String::from).into_iter().chain(grids).chain(segs);
    let mut module = Module {
        identifiers: Identifiers::new(reserved),
        sections: Vec::new(),
        checks: Vec::new(),
    };

    let keys = panel.keys.iter().map(|it| &it.0).chain(panel.key_codes.iter().map(|it| &it.0));
    module.identifiers.reserve_shared([
        panel.icons.iter().map(|it| &it.0).collect(),
        keys.collect(),
        panel.fields.iter().map(|it| &it.name).collect(),
        panel.bars.iter().map(|it| &it.0).collect(),
    ]);

    module.add_chip(panel.mode);
    module.add_digits(panel);
    let icons = panel.icons.iter().map(|(name, led)| Part {
        name,
        pins: led_name(*led),
        value: led_expression(*led),
    });
    let icons = module.add_parts("Led", "LED", icons);
    let keys = panel.keys.iter().map(|(name, key)| Part {
        name,
        pins: key_name(*key),
        value: format!("Keys::{}", key_name(*key)),
    });
    module.add_parts("Keys", "key", keys);
    module.add_replies(panel);
    let led = |led: Led| {
        let index = panel.icons.iter().position(|&(_, icon)| icon == led);
        index.map_or_else(|| led_expression(led), |index| icons[index].clone())
    };
    module.add_readouts(panel, led);
    module.add_bars(panel, led);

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

    /// Declares a constant for each icon or key, and an array of them. Returns the constants.
    fn add_parts<'a>(
        &mut self,
        type_name: &str,
        noun: &str,
        parts: impl Iterator<Item = Part<'a>>,
    ) -> Vec<String> {
        let mut lines = Vec::new();
        let mut constants = Vec::new();
        for Part { name, pins, value } in parts {
            let constant = self.identifiers.constant(name, &noun.to_uppercase(), &pins);
            lines.push(format!("/// The {noun} on {}.", pins.replace('_', " and ")));
            lines.push(format!("pub const {constant}: {type_name} = {value};"));
            constants.push(constant);
        }
        if constants.is_empty() {
            return constants;
        }
        let array = format!("{noun}s").to_uppercase();
        lines.push(format!("/// All of these {noun}s."));
        let declaration = format!("pub const {array}: [{type_name}; {}]", constants.len());
        lines.push(constant(&declaration, &list(&constants)));
        self.sections.push(lines.join("\n"));
        self.checks.push(format!("{}(&{array})", array.to_lowercase()));
        constants
    }

    fn add_replies(&mut self, panel: &Panel) {
        let declare = |doc: &str, name: &str, reply: Reply| {
            let bytes = reply.bytes().iter().map(|byte| format!("{byte:#04X}")).join(", ");
            format!(
                "/// {doc}\n{}",
                constant(&format!("pub const {name}: &[u8]"), &format!("&[{bytes}]"))
            )
        };
        let idle = panel.idle_reply.map(|it| declare("The key reply at rest.", "IDLE_REPLY", it));
        let mut lines = Vec::from_iter(idle);
        for &(ref name, reply) in &panel.key_codes {
            let name = self.identifiers.constant(name, "KEY", &reply.to_string().replace(' ', "_"));
            lines.push(declare("The reply while this key is down.", &name, reply));
        }
        self.sections.extend((!lines.is_empty()).then(|| lines.join("\n")));
    }

    fn add_readouts(&mut self, panel: &Panel, led: impl Fn(Led) -> String) {
        let (mut lines, mut constants) = (Vec::new(), Vec::new());
        for (index, field) in panel.fields.iter().enumerate() {
            let is_whole = field.digits.len() == panel.digits.len();
            let slice =
                if is_whole { String::new() } else { format!(".slice({:?})", field.digits) };
            let kind = field.kind.name();
            let mut value = format!("Readout::{kind}({:?}, DIGITS{slice})", field.name);
            value.extend(field.when_leds(panel).leds().map(|it| format!(".when({})", led(it))));
            value.extend(field.blinking.map(|blinking| format!(".blinking({blinking})")));

            let name = self.identifiers.constant(&field.name, "FIELD", &index.to_string());
            let unit =
                if field.unit.is_empty() { String::new() } else { format!(" in {:?}", field.unit) };
            lines.push(format!("/// A {kind}{unit}, to read or to draw."));
            lines.push(constant(&format!("pub const {name}: Readout"), &value));
            constants.push(name);
        }
        if !constants.is_empty() {
            lines.push("/// All of these, for a `Reader`.".into());
            let declaration = format!("pub const READOUTS: [Readout; {}]", constants.len());
            lines.push(constant(&declaration, &list(&constants)));
            self.sections.push(lines.join("\n"));
        }
    }

    fn add_bars(&mut self, panel: &Panel, led: impl Fn(Led) -> String) {
        for (index, (name, leds)) in panel.bars.iter().enumerate() {
            let name = self.identifiers.constant(name, "BAR", &index.to_string());
            let value =
                format!("Bar::new(&{})", list(&leds.iter().map(|&it| led(it)).collect_vec()));
            let definition = constant(&format!("pub const {name}: Bar"), &value);
            self.sections.push(format!("/// A bar graph.\n{definition}"));
            // An LED that is an icon too has been checked as one.
            if !panel.icons.iter().any(|(_, icon)| leds.contains(icon)) {
                self.checks.push(format!("bar({name})"));
            }
        }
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
    let without_name = |line: &str| match (line.find('"'), line.rfind('"')) {
        (Some(start), Some(end)) => format!("{}{}", &line[..start], &line[end..]),
        _ => line.to_owned(),
    };
    let code = body.lines().filter(|line| !line.starts_with("///")).map(without_name).join("\n");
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
    modules.extend(uses("Readout").then(|| "listen::Readout".into()));
    modules.extend(uses("Bar").then(|| "panel::Bar".into()));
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
    let fits = declaration.len() + value.len() + " = ;".len() <= 100;
    let is_short = fits && value.len() <= SHORT_VALUE && !value.contains('\n');
    let attribute = if is_short { "" } else { "#[rustfmt::skip]\n" };
    format!("{attribute}{declaration} = {value};")
}

fn list(elements: &[String]) -> String {
    let line = format!("[{}]", elements.join(", "));
    if line.len() > SHORT_VALUE { one_per_line(elements) } else { line }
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
