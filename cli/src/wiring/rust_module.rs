//! Writes a panel's wiring as a Rust module.

use itertools::Itertools;
use tm16xx_driver::panel::Segments;
use tm16xx_driver::{Grid, Led, Seg};

use super::digit_leds::DigitLeds;
use super::leds::led_name;
use super::names::{Names, key_name};
use super::panel::Panel;
use super::rust_syntax::{array, call_with_slice, chain, definition, is_short};

pub fn rust_module(panel: &Panel) -> String {
    let mut module = Module { names: Names::new(), sections: Vec::new(), checks: Vec::new() };
    module.chip(panel);
    module.digits(&panel.digits);
    let icons = panel.icons.iter().map(|(name, icon)| (name, led_name(*icon), led(*icon)));
    module.parts("Led", "LEDs", icons);
    let keys = panel.keys.iter().map(|(name, keys)| {
        let pins = key_name(*keys);
        (name, pins.clone(), format!("Keys::{pins}"))
    });
    module.parts("Keys", "keys", keys);
    module.finish(panel)
}

struct Module {
    names: Names,
    /// The groups of items, which blank lines separate.
    sections: Vec<String>,
    /// The arguments of `assert_wiring!`.
    checks: Vec<String>,
}

impl Module {
    fn chip(&mut self, &Panel { chip, mode, .. }: &Panel) {
        let value = match mode.variant {
            Some((mode, _)) => {
                format!("chip::{chip}::new(chip::{}::Mode::{mode})", chip.to_lowercase())
            }
            None => format!("chip::{chip}"),
        };
        let declaration = format!("pub const CHIP: chip::{chip}");
        self.sections.push(format!("/// The panel's chip.\n{}", definition(&declaration, &value)));
        self.checks.push("CHIP".into());
    }

    fn digits(&mut self, digits: &[DigitLeds]) {
        if digits.is_empty() {
            return;
        }
        let listed = if is_row(digits) { &digits[..1] } else { digits };
        let shared = SharedPins::of(listed);
        self.sections.extend(shared.as_ref().map(SharedPins::definition));

        let mut elements = Vec::new();
        for (digit, number) in listed.iter().zip(1..) {
            let expression = digit_expression(digit, shared.as_ref());
            if is_short(&format!("{expression}, 16")) {
                elements.push(expression);
            } else {
                let name = self.names.constant(&number.to_string(), "DIGIT", "");
                self.sections.push(definition(&format!("const {name}: Digit"), &expression));
                elements.push(name);
            }
        }
        let value = match &elements[..] {
            [first] => format!("Field::row({first}, {})", digits.len()),
            _ => call_with_slice("Field::new", &elements),
        };
        let definition = definition("pub const DIGITS: Field", &value);
        self.sections.push(format!("/// The digits, from left to right.\n{definition}"));
        self.checks.push("field(DIGITS)".into());
    }

    /// Declares the icons or the keys from their names, pins and values, and an array of them.
    fn parts<'a>(
        &mut self,
        type_name: &str,
        plural: &str,
        parts: impl Iterator<Item = (&'a String, String, String)>,
    ) {
        let (singular, all) = (plural.trim_end_matches('s'), plural.to_uppercase());
        let (mut lines, mut constants) = (Vec::new(), Vec::new());
        for (name, pins, value) in parts {
            let constant = self.names.constant(name, &singular.to_uppercase(), &pins);
            lines.push(format!("/// The {singular} on {}.", pins.replace('_', " and ")));
            lines.push(definition(&format!("pub const {constant}: {type_name}"), &value));
            constants.push(constant);
        }
        if !constants.is_empty() {
            lines.push(format!("/// All of these {plural}."));
            let declaration = format!("pub const {all}: [{type_name}; {}]", constants.len());
            lines.push(definition(&declaration, &array(&constants)));
            self.sections.push(lines.join("\n"));
            self.checks.push(format!("{}(&{all})", all.to_lowercase()));
        }
    }

    fn finish(self, panel: &Panel) -> String {
        let body = self.sections.join("\n\n");
        let code = body.lines().filter(|line| !line.starts_with("///")).join("\n");
        let words = code.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        let words: Vec<_> = words.collect();
        let uses = |name: &str| words.contains(&name);
        let pins = |kind: &str, any_pin: bool| match (uses(kind), any_pin) {
            (true, _) => Some(format!("{kind}::{{self, *}}")),
            (false, true) => Some(format!("{kind}::*")),
            (false, false) => None,
        };

        let mut modules = vec!["chip".to_owned()];
        if uses("Field") {
            let segments = if uses("Segments") { ", Segments" } else { "" };
            modules.push(format!("panel::{{Digit, Field{segments}}}"));
        }
        let types = [
            pins("Grid", Grid::ALL.iter().any(|grid| uses(&format!("{grid:?}")))),
            uses("Keys").then(|| "Keys".into()),
            uses("Led").then(|| "Led".into()),
            pins("Seg", Seg::ALL.iter().any(|seg| uses(&format!("{seg:?}")))),
        ];
        // The editions sort modules and types differently, unless a blank line is between them.
        let imports = [modules, types.into_iter().flatten().collect()]
            .map(|paths| paths.iter().map(|path| format!("use tm16xx_driver::{path};\n")).join(""));

        format!(
            "// The wiring of a {} panel.\n\n{}\n{body}\n\ntm16xx_driver::assert_wiring!({});\n",
            panel.chip.to_uppercase(),
            imports.iter().filter(|group| !group.is_empty()).join("\n"),
            self.checks.join(", "),
        )
    }
}

fn led(led: Led) -> String {
    format!("Led::new({:?}, {:?})", led.grid(), led.seg())
}

/// Whether `Field::row` makes the other digits from the first.
fn is_row(digits: &[DigitLeds]) -> bool {
    let on_one_seg = digits[0].strokes.iter().flatten().map(|led| led.seg()).all_equal();
    let next = |led: Led| match on_one_seg {
        true => Some(Led::new(led.grid(), *Seg::ALL.get(led.seg() as usize + 1)?)),
        false => Some(Led::new(*Grid::ALL.get(led.grid() as usize + 1)?, led.seg())),
    };
    digits.iter().tuple_windows().all(|(left, right)| {
        let moved = left.segments().map(|(segments, led)| (segments, next(led)));
        moved.eq(right.segments().map(|(segments, led)| (segments, Some(led))))
    })
}

/// A digit whose segments share one pin.
#[derive(Clone, PartialEq, Eq)]
struct Regular {
    /// `Grid` or `Seg`, and the pin of that type that they share.
    common: (&'static str, String),
    /// The other pins of A to G, and of the dot if it shares that pin too.
    pins: Vec<String>,
}

impl Regular {
    fn of(digit: &DigitLeds) -> Option<Self> {
        let strokes: Vec<Led> = digit.strokes.into_iter().collect::<Option<_>>()?;
        let grid: fn(&Led) -> String = |led| format!("{:?}", led.grid());
        let seg: fn(&Led) -> String = |led| format!("{:?}", led.seg());
        [("Grid", grid, seg), ("Seg", seg, grid)].into_iter().find_map(|(kind, common, other)| {
            let pin = strokes.iter().map(common).all_equal_value().ok()?;
            let dot = digit.dot.filter(|dot| common(dot) == pin);
            let pins = strokes.iter().chain(&dot).map(other).collect();
            Some(Self { common: (kind, pin), pins })
        })
    }

    /// Whether the segments are on pins 1, 2, 3 and so on.
    fn is_standard(&self) -> bool {
        self.pins.iter().zip(1..).all(|(pin, number)| pin[1..] == number.to_string())
    }
}

/// The pin list that is written once, as a constant.
struct SharedPins(Vec<String>);

impl SharedPins {
    /// The commonest list that has no shorter form. It has the dot only if every digit on those
    /// pins has its dot there.
    fn of(digits: &[DigitLeds]) -> Option<Self> {
        let regular = digits.iter().filter_map(Regular::of).filter(|digit| !digit.is_standard());
        let lists: Vec<_> = regular.map(|digit| digit.pins).collect();
        let alike = |list: &[String]| lists.iter().filter(|it| it[..7] == list[..7]).collect_vec();
        let commonest = lists.iter().rev().max_by_key(|list| alike(list).len())?;
        let len = if alike(commonest).iter().all_equal() { commonest.len() } else { 7 };
        Some(Self(commonest[..len].to_vec()))
    }

    fn name(&self) -> &'static str {
        if self.0.len() == 7 { "A_TO_G" } else { "A_TO_DOT" }
    }

    fn definition(&self) -> String {
        let kind = if self.0[0].starts_with('G') { "Grid" } else { "Seg" };
        definition(&format!("const {}: [{kind}; {}]", self.name(), self.0.len()), &array(&self.0))
    }
}

fn digit_expression(digit: &DigitLeds, shared: Option<&SharedPins>) -> String {
    let mut calls = Vec::new();
    // The constructor, and how many of A to G and the dot it sets.
    let (receiver, done) = match Regular::of(digit) {
        Some(regular) => {
            let Regular { common: (kind, pin), pins } = &regular;
            let on_pin = |list: &str| format!("Digit::on_{}({pin}, {list})", kind.to_lowercase());
            if regular.is_standard() {
                calls.extend((pins.len() == 7).then(|| "without_dot()".to_owned()));
                let electrode = if *kind == "Grid" { "cathode" } else { "anode" };
                (format!("Digit::common_{electrode}({pin})"), pins.len())
            } else if let Some(shared) = shared.filter(|shared| pins.starts_with(&shared.0)) {
                (on_pin(shared.name()), shared.0.len())
            } else {
                (on_pin(&array(pins)), pins.len())
            }
        }
        None if digit.strokes.iter().all(Option::is_some) => {
            let leds = digit.strokes.iter().chain([&digit.dot]).flatten().copied();
            let leds: Vec<_> = leds.map(led).collect();
            (format!("Digit::from_leds({})", array(&leds)), leds.len())
        }
        None => ("Digit::EMPTY".to_owned(), 0),
    };
    calls.extend(digit.segments().skip(done).map(|(segments, it)| match segments {
        Segments::COLON => format!("with_colon({})", led(it)),
        _ => {
            let name = segments.iter_names().map(|(name, _)| name).join("");
            format!("with(Segments::{name}, {})", led(it))
        }
    }));
    chain(&receiver, &calls)
}
