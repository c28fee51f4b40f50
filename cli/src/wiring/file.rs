//! The wiring file, a JSON document that `docs/wiring.md` describes. It is a stored format: every
//! later release must open what this one writes.

use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Display};

use anyhow::{Context, Result, anyhow, bail, ensure};
use itertools::Itertools;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::json;
use tm16xx_driver::panel::Segments;
use tm16xx_driver::sim::Model;
use tm16xx_driver::{Keys, Led};

use super::glyph::{self, Glyph};
use super::{ChipType, DigitKind, DigitLeds, Mode, Panel};
use super::{key_name, led_name, parse_key, parse_led};

const VERSION: u64 = 1;

/// Writes one digit, icon or key on each line, so that the file is easy to edit and to diff.
pub fn to_json(panel: &Panel) -> String {
    let digit = |digit: &DigitLeds| {
        let fields = digit.kind().segment_names().filter_map(|(segment, name)| {
            Some(format!(r#""{}": "{}""#, name.to_lowercase(), led_name(digit.led(segment)?)))
        });
        format!("{{{}}}", fields.format(", "))
    };
    let icon = |(name, led): &(String, Led)| {
        format!(r#"{{"led": "{}", "name": {}}}"#, led_name(*led), json!(name))
    };
    let key = |(name, key): &(String, Keys)| {
        format!(r#"{{"key": "{}", "name": {}}}"#, key_name(*key), json!(name))
    };

    let mut fields =
        vec![format!(r#""version": {VERSION}"#), format!(r#""chip": "{}""#, panel.chip_name())];
    if panel.mode.chip.modes.len() > 1 {
        fields.push(format!(r#""grids": {}"#, panel.mode.grids()));
    }
    fields.push(list_field("digits", panel.digits.iter().map(digit).collect()));
    fields.push(list_field("icons", panel.icons.iter().map(icon).collect()));
    fields.push(list_field("keys", panel.keys.iter().map(key).collect()));
    if !panel.glyphs.is_empty() {
        let glyphs = panel.glyphs.iter().map(|&(character, glyph)| {
            format!(r#"{}: "{}""#, json!(character), glyph::letters(glyph))
        });
        fields.push(format!(r#""glyphs": {{{}}}"#, glyphs.format(", ")));
    }
    format!("{{\n  {}\n}}\n", fields.join(",\n  "))
}

fn list_field(name: &str, items: Vec<String>) -> String {
    if items.is_empty() {
        format!("\"{name}\": []")
    } else {
        format!("\"{name}\": [\n    {}\n  ]", items.join(",\n    "))
    }
}

pub fn from_json(text: &str) -> Result<Panel> {
    ensure!(
        text.trim_start().starts_with('{'),
        "line 1: this is no wiring file; `tm16xx learn` and `probe` write one with --format json"
    );
    // Of serde's ways through a file, this one has the clearest messages about its syntax.
    deserialize::<serde_json::Value>(text)?;
    // A later version may have other fields, so its number is read first.
    let Versioned { version } = deserialize(text)?;
    ensure!(
        version == VERSION,
        "line {}: the file has version {version}, and this release reads version {VERSION}",
        line_of_field(text, "version")
    );

    let file: WiringFile<'_> = deserialize(text)?;
    let mut checker = Checker { text, mode: mode_of(text, &file)?, lines_of_leds: HashMap::new() };
    let mut panel = Panel::new(checker.mode);
    for (digit, number) in file.digits.iter().zip(1..) {
        panel.digits.push(checker.digit(digit, number)?);
    }
    for icon in file.icons {
        panel.icons.push((icon.name, checker.unused_led(icon.led)?));
    }
    for key in file.keys {
        let pins = checker.unused_key(key.key, &panel)?;
        panel.keys.push((key.name, pins));
    }
    for (character, letters) in file.glyphs {
        panel.glyphs.push((character, checker.glyph(character, letters)?));
    }
    Ok(panel)
}

/// Puts the line of an error first, as the other messages have it.
fn deserialize<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        anyhow!("line {}, column {}: {cause}", error.line(), error.column())
    })
}

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

/// The names of pins are slices of the file's text, which is how a fault gets its line number.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WiringFile<'a> {
    #[serde(rename = "version")]
    _version: u64,
    chip: &'a str,
    grids: Option<usize>,
    #[serde(borrow, default)]
    digits: Vec<DigitEntry<'a>>,
    #[serde(borrow, default)]
    icons: Vec<IconEntry<'a>>,
    #[serde(borrow, default)]
    keys: Vec<KeyEntry<'a>>,
    #[serde(borrow, default)]
    glyphs: BTreeMap<char, &'a str>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = r#"an icon, such as {"led": "G5_S1", "name": "wifi"}"#)]
struct IconEntry<'a> {
    led: &'a str,
    #[serde(default)]
    name: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = r#"a key, such as {"key": "K1_KS3", "name": "power"}"#)]
struct KeyEntry<'a> {
    key: &'a str,
    #[serde(default)]
    name: String,
}

/// The names of segments and of their LEDs. Unlike a map, it keeps a segment that is given twice.
struct DigitEntry<'a>(Vec<(&'a str, &'a str)>);

impl<'de: 'a, 'a> Deserialize<'de> for DigitEntry<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(DigitVisitor)
    }
}

struct DigitVisitor;

impl<'de> Visitor<'de> for DigitVisitor {
    type Value = DigitEntry<'de>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(r#"a digit, such as {"a": "G1_S1", "b": "G1_S2"}"#)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut segments = Vec::new();
        while let Some(segment) = map.next_entry()? {
            segments.push(segment);
        }
        if segments.is_empty() {
            return Err(serde::de::Error::custom("a digit needs at least one segment"));
        }
        Ok(DigitEntry(segments))
    }
}

fn mode_of(text: &str, file: &WiringFile<'_>) -> Result<Mode> {
    let chip_line = line_of(text, file.chip);
    let Some(model) = Model::from_name(file.chip) else {
        bail!(
            "line {chip_line}: \"{}\" is not one of the chips that `tm16xx chips` lists",
            file.chip
        );
    };
    let modes = ChipType::of(model)?.modes;
    let choices = modes.iter().map(Mode::grids).join(", ");
    let chip = model.name();
    match (file.grids, &modes[..]) {
        (None, &[only]) => Ok(only),
        (None, _) => bail!("line {chip_line}: the {chip} needs \"grids\", one of {choices}"),
        (Some(grids), _) => {
            modes.into_iter().find(|mode| mode.grids() == grids).with_context(|| {
                let line = line_of_field(text, "grids");
                format!(
                    "line {line}: the {chip} has no mode with {grids} grids, only with {choices}"
                )
            })
        }
    }
}

/// Checks the pins in a file against its chip and against each other.
struct Checker<'a> {
    text: &'a str,
    mode: Mode,
    /// Where each LED of the parts so far was given.
    lines_of_leds: HashMap<Led, usize>,
}

impl Checker<'_> {
    fn digit(&mut self, entry: &DigitEntry<'_>, number: usize) -> Result<DigitLeds> {
        let mut digit = DigitLeds::default();
        for &(name, pins) in &entry.0 {
            let segment = self.segment(name)?;
            if digit.led(segment).is_some() {
                return Err(
                    self.fault(name, format!("digit {number} has segment \"{name}\" twice"))
                );
            }
            // Segments of one digit may share an LED.
            let shared = parse_led(pins).filter(|&led| digit.leds().get(led));
            *digit.led_mut(segment) = Some(shared.map_or_else(|| self.unused_led(pins), Ok)?);
        }
        if !digit.has_strokes() && digit.kind() == DigitKind::Seven {
            let cause = format!("digit {number} has only a dot or a colon: make that an icon");
            return Err(self.fault(entry.0[0].0, cause));
        }
        Ok(digit)
    }

    fn segment(&self, name: &str) -> Result<Segments> {
        let mut known = DigitKind::Seven.segment_names().chain(DigitKind::Sixteen.stroke_names());
        match known.find(|(_, known)| known.eq_ignore_ascii_case(name)) {
            Some((segment, _)) => Ok(segment),
            None => {
                let choices =
                    "a to g, a1, a2, d1, d2, g1, g2, h, j to n, dot, colon or colon_lower";
                Err(self.fault(name, format!("\"{name}\" is no segment: use {choices}")))
            }
        }
    }

    fn unused_led(&mut self, pins: &str) -> Result<Led> {
        let Some(led) = parse_led(pins) else {
            let cause = format!("\"{pins}\" is no LED: write GRID5 and SEG1 as \"G5_S1\"");
            return Err(self.fault(pins, cause));
        };
        if !self.mode.map().contains(led) {
            let (chip, grids) = (self.mode.model.name(), self.mode.grids());
            return Err(self.fault(pins, format!("a {chip} with {grids} grids has no {pins}")));
        }
        match self.lines_of_leds.insert(led, line_of(self.text, pins)) {
            Some(line) => Err(self.fault(pins, format!("{pins} is already used on line {line}"))),
            None => Ok(led),
        }
    }

    fn unused_key(&self, pins: &str, panel: &Panel) -> Result<Keys> {
        let cause = match parse_key(pins) {
            None => format!("\"{pins}\" is no key: write K1 and KS3 as \"K1_KS3\""),
            Some(key) if !self.mode.chip.keys().contains(key) => {
                format!("the {} has no key {pins}", self.mode.model.name())
            }
            Some(key) if panel.keys.iter().any(|&(_, used)| used == key) => {
                format!("{pins} is listed twice")
            }
            Some(key) => return Ok(key),
        };
        Err(self.fault(pins, cause))
    }

    fn glyph(&self, character: char, letters: &str) -> Result<Glyph> {
        let lowercase = letters.to_ascii_lowercase();
        if !character.is_ascii_graphic() && character != '°' {
            Err(self.fault(letters, format!("a glyph must be for ASCII or °, not {character:?}")))
        } else if letters.is_empty() || lowercase.contains(|letter| !matches!(letter, 'a'..='g')) {
            Err(self.fault(letters, format!("\"{letters}\" is no glyph: use the letters a to g")))
        } else {
            Ok(glyph::spelled(&lowercase))
        }
    }

    fn fault(&self, slice: &str, cause: impl Display) -> anyhow::Error {
        anyhow!("line {}: {cause}", line_of(self.text, slice))
    }
}

/// The number of the line on which a slice of `text` starts.
fn line_of(text: &str, slice: &str) -> usize {
    let offset = slice.as_ptr().addr() - text.as_ptr().addr();
    text[..offset].matches('\n').count() + 1
}

fn line_of_field(text: &str, name: &str) -> usize {
    let offset = text.find(&format!("\"{name}\"")).unwrap_or(0);
    line_of(text, &text[offset..])
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = r#"{
  "version": 1,
  "chip": "TM1628",
  "grids": 7,
  "digits": [
    {"b": "G1_S2", "c": "G1_S2"},
    {"a": "G2_S1", "g": "G2_S7", "dot": "G2_S8", "colon": "G5_S5", "colon_lower": "G5_S6"}
  ],
  "icons": [
    {"led": "G5_S1", "name": "say \"°C\""}
  ],
  "keys": [
    {"key": "K2_KS3", "name": "power"}
  ],
  "glyphs": {"6": "cdefg", "7": "abcf"}
}
"#;

    #[test]
    fn a_file_is_written_as_it_was_read() {
        assert_eq!(to_json(&from_json(FILE).unwrap()), FILE);
    }

    #[test]
    fn a_fault_is_reported_with_its_line_and_cause() {
        for (right, wrong, line, cause) in [
            (r#""version": 1"#, r#""version": 2, "new": 0"#, 2, "has version 2"),
            ("TM1628", "TM9999", 3, "`tm16xx chips`"),
            (r#""grids": 7,"#, "", 3, "needs \"grids\", one of 4, 5, 6, 7"),
            (r#""grids": 7"#, r#""grids": 8"#, 4, "no mode with 8 grids"),
            (r#""digits""#, r#""digit""#, 5, "unknown field `digit`"),
            (r#""c": "G1_S2""#, r#""b": "G1_S3""#, 6, "segment \"b\" twice"),
            (r#""c": "G1_S2""#, r#""x": "G1_S3""#, 6, "\"x\" is no segment"),
            (r#"{"b": "G1_S2", "c": "G1_S2"}"#, "{}", 6, "at least one segment"),
            (r#""b": "G1_S2", "c""#, r#""dot""#, 6, "only a dot"),
            ("G2_S7", "GRID2", 7, "\"GRID2\" is no LED"),
            ("G2_S7", "G2_S12", 7, "with 7 grids has no G2_S12"),
            ("G5_S1", "g1_s2", 10, "already used on line 6"),
            ("K2_KS3", "K3_KS3", 13, "has no key K3_KS3"),
            (r#""power"}"#, r#""power"}, {"key": "K2_KS3"}"#, 13, "listed twice"),
            (r#""power"}"#, r#""power"},"#, 14, "trailing comma"),
            ("cdefg", "cdexg", 15, "\"cdexg\" is no glyph"),
        ] {
            let message = from_json(&FILE.replace(right, wrong)).unwrap_err().to_string();
            let first_words = message.split([':', ',']).next().unwrap();
            assert!(first_words == format!("line {line}") && message.contains(cause), "{message}");
        }
    }
}
