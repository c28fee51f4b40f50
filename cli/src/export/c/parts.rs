//! The tables of what the user has named: icons, keys, fields and bars.

use itertools::Itertools;
use tm16xx_driver::panel::{Digit, Segments};
use tm16xx_driver::{Frame, Keys};

use super::syntax::{self, table};
use crate::export::identifiers::Identifiers;
use crate::wiring::{FieldKind, Mode, NamedField, Panel, Reply, key_name, led_name, stroke_leds};

/// The parts of one kind, in the order of the header's tables.
pub struct Indices {
    kind: &'static str,
    /// The name of each, or else its pins.
    pub names: Vec<String>,
    /// The constant for each one's index, such as `ICON_HEATER`, without the prefix.
    pub constants: Vec<String>,
}

impl Indices {
    pub fn of_icons(panel: &Panel) -> Self {
        Self::new("ICON", panel.icons.iter().map(|(name, led)| (name, led_name(*led))))
    }

    /// The keys of the matrix come before those that are codes.
    pub fn of_keys(panel: &Panel) -> Self {
        let keys = panel.keys.iter().map(|(name, key)| (name, key_name(*key)));
        let codes = panel.key_codes.iter().map(|(name, code)| (name, code.to_string()));
        Self::new("KEY", keys.chain(codes))
    }

    pub fn of_fields(panel: &Panel) -> Self {
        Self::new("FIELD", panel.fields.iter().zip(0..).map(|(it, at)| (&it.name, at.to_string())))
    }

    pub fn of_bars(panel: &Panel) -> Self {
        Self::new("BAR", panel.bars.iter().zip(0..).map(|(it, at)| (&it.0, at.to_string())))
    }

    fn new<'a>(kind: &'static str, parts: impl Iterator<Item = (&'a String, String)>) -> Self {
        let reserved = ["COUNT", "NAMES", "UNITS"].map(|word| format!("{kind}_{word}"));
        let mut identifiers = Identifiers::new(reserved);
        let part = |(name, pins): (&String, String)| {
            let constant = identifiers.prefixed(name, kind, &pins.replace(' ', "_"));
            (if name.is_empty() { pins } else { name.clone() }, constant)
        };
        let (names, constants) = parts.map(part).unzip();
        Self { kind, names, constants }
    }

    /// The constants, the table that they are indices of, and the names.
    fn tables(&self, c_type: &str, unused: &str, parts: impl Iterator<Item = String>) -> String {
        let kind = self.kind;
        format!(
            "enum {{\n{}    PANEL_{kind}_COUNT\n}};\n{}{}",
            syntax::rows(self.constants.iter().map(|constant| format!("PANEL_{constant}")), 1),
            table(c_type, &format!("PANEL_{kind}S"), 1, unused, parts),
            strings(&format!("PANEL_{kind}_NAMES"), self.names.iter()),
        )
    }
}

pub fn tables(panel: &Panel) -> String {
    [icons(panel), keys(panel), fields(panel), bars(panel)].join("\n")
}

fn strings<'a>(name: &str, texts: impl Iterator<Item = &'a String>) -> String {
    table("const char *", name, 1, "\"\"", texts.map(|text| syntax::string(text)))
}

fn icons(panel: &Panel) -> String {
    let leds = panel.icons.iter().map(|&(_, led)| syntax::led(panel.mode, Some(led)));
    Indices::of_icons(panel).tables("panel_led", &syntax::led(panel.mode, None), leds)
}

fn keys(panel: &Panel) -> String {
    let reply = |reply: Reply| match reply.bytes() {
        [] => "{0, {0}}".into(),
        bytes => format!("{{{}, {}}}", bytes.len(), syntax::bytes(bytes)),
    };
    let key = |[byte, mask, value, chord_value]: [u8; 4], code| {
        format!("{{{byte}, {mask:#04X}, {value:#04X}, {chord_value:#04X}, {}}}", reply(code))
    };
    let in_matrix = panel.keys.iter().map(|it| key(key_test(panel.mode, it.1), Reply::default()));
    let keys = in_matrix.chain(panel.key_codes.iter().map(|&(_, code)| key([0; 4], code)));
    format!(
        "{}#define PANEL_IDLE_REPLY {}\n",
        Indices::of_keys(panel).tables("panel_key", &key([0, 0, 1, 1], Reply::default()), keys),
        reply(panel.idle_reply.unwrap_or_default())
    )
}

/// The byte, mask and values of a `panel_key`, found by trying replies on the library's decoder.
fn key_test(mode: Mode, key: Keys) -> [u8; 4] {
    let decode = |byte: u8, value: u8| {
        let mut reply = [0; Reply::LONGEST];
        reply[usize::from(byte)] = value;
        mode.keys_in(Reply::new(&reply))
    };
    let mut bits = (0..Reply::LONGEST as u8).cartesian_product((0..8).map(|bit| 1 << bit));
    if let Some((byte, mask)) = bits.find(|&(byte, mask)| decode(byte, mask) == key) {
        return [byte, mask, mask, mask];
    }
    // The other chips reply with a code for the key that is down. A TM1650 has one for a pair too.
    let mut codes = (0..=u8::MAX).filter(|&code| decode(0, code).contains(key));
    let code = codes.next().expect("each of a chip's keys has a code");
    [0, 0xFF, code, codes.next_back().unwrap_or(code)]
}

fn fields(panel: &Panel) -> String {
    let unused = "{{0, 0}, PANEL_TEXT, 0, 0, false, false, false, false, {0}, {0}, {0}}";
    let fields = panel.fields.iter().map(|it| field(panel, it));
    Indices::of_fields(panel).tables("panel_field", unused, fields)
        + &strings("PANEL_FIELD_UNITS", panel.fields.iter().map(|field| &field.unit))
}

fn field(panel: &Panel, field: &NamedField) -> String {
    let digits = &panel.digits[field.digits.clone()];
    let neighbours = || panel.fields.iter().filter(|other| other.overlaps(field));
    let (leds, icons) = (field.readout(panel).leds(), field.when_leds(panel));
    let marks = leds & !stroke_leds(digits);
    let numbers = neighbours().filter(|it| it.kind == FieldKind::Number);
    let mut others_icons = numbers.map(|it| it.when_leds(panel)).chain([Frame::new()]);
    let lacks_own_icon = others_icons.any(|others| (icons & !others).is_dark());
    let has_colon = |digit: &&Digit| {
        digit.led(Segments::COLON_UPPER).and(digit.led(Segments::COLON_LOWER)).is_some()
    };
    let blinking = match field.blinking {
        None => "STEADY_OR_BLINKING",
        Some(false) => "ONLY_STEADY",
        Some(true) => "ONLY_BLINKING",
    };
    let mask = |leds: Frame| syntax::bytes(&syntax::ram(panel.mode, leds));
    format!(
        "{{{{{}, {}}}, PANEL_{}, PANEL_{blinking}, {}, {}, {}, {}, {},\n     {}}}",
        field.digits.start,
        field.digits.end,
        field.kind.name().to_uppercase(),
        digits.iter().filter(has_colon).count(),
        !marks.is_dark() && lacks_own_icon,
        neighbours().any(|it| it.kind == FieldKind::Number),
        neighbours().any(|it| it.kind == FieldKind::Time),
        neighbours().any(|it| it.blinking == Some(true)),
        [leds, marks, icons].map(mask).join(",\n     "),
    )
}

fn bars(panel: &Panel) -> String {
    let ends = panel.bars.iter().scan(0, |end, (_, leds)| {
        *end += leds.len();
        Some(format!("{{{}, {end}}}", *end - leds.len()))
    });
    let leds = panel.bars.iter().flat_map(|(_, leds)| leds);
    let leds = leds.map(|&led| syntax::led(panel.mode, Some(led))).collect_vec();
    format!(
        "{}#define PANEL_LEDS_OF_BARS_COUNT {}\n{}",
        Indices::of_bars(panel).tables("panel_range", "{0, 0}", ends),
        leds.len(),
        table(
            "panel_led",
            "PANEL_LEDS_OF_BARS",
            8,
            &syntax::led(panel.mode, None),
            leds.into_iter()
        ),
    )
}
