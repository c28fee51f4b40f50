//! The wiring file, a JSON document that `docs/wiring.md` describes. It is a stored format: every
//! later release must open what this one writes.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use itertools::Itertools;
use serde_json::json;
use tm16xx_driver::panel::Digit;
use tm16xx_driver::{Keys, Led};

use super::field::unused_name;
use super::glyph::{self, Glyph};
use super::json::{self, Node};
use super::{ChipType, DigitKind, DigitParts, Mode, NamedField, Panel, Reply};
use super::{key_name, led_name, parse_key, parse_led};
use crate::escape::printable_lines;

const VERSION: usize = 1;

/// Writes one digit, icon or key on each line, so that the file is easy to edit and to diff.
pub fn to_json(panel: &Panel) -> String {
    let digit = |digit: &Digit| {
        let field = |(_, name, led): (_, &str, _)| {
            format!(r#""{}": "{}""#, name.to_lowercase(), led_name(led))
        };
        format!("{{{}}}", digit.segments().into_iter().map(field).format(", "))
    };
    let icon = |(name, led): &(String, Led)| {
        format!(r#"{{"led": "{}", "name": {}}}"#, led_name(*led), json!(name))
    };
    let key = |(name, key): &(String, Keys)| {
        format!(r#"{{"key": "{}", "name": {}}}"#, key_name(*key), json!(name))
    };

    let code = |(name, reply): &(String, Reply)| {
        format!(r#"{{"reply": "{reply}", "name": {}}}"#, json!(name))
    };
    let bar = |(name, leds): &(String, Vec<Led>)| {
        let leds = leds.iter().map(|&led| json!(led_name(led))).format(", ");
        format!(r#"{{"name": {}, "leds": [{leds}]}}"#, json!(name))
    };

    let mut fields =
        vec![format!(r#""version": {VERSION}"#), format!(r#""chip": "{}""#, panel.chip_name())];
    if panel.mode.chip.modes.len() > 1 {
        fields.push(format!(r#""grids": {}"#, panel.mode.grids()));
    }
    fields.push(list_field("digits", panel.digits.iter().map(digit).collect()));
    fields.push(list_field("icons", panel.icons.iter().map(icon).collect()));
    fields.extend(panel.idle_reply.map(|reply| format!(r#""idle_reply": "{reply}""#)));
    let keys = panel.keys.iter().map(key).chain(panel.key_codes.iter().map(code));
    fields.push(list_field("keys", keys.collect()));
    if !panel.fields.is_empty() {
        fields
            .push(list_field("fields", panel.fields.iter().map(|it| it.to_json(panel)).collect()));
    }
    if !panel.bars.is_empty() {
        fields.push(list_field("bars", panel.bars.iter().map(bar).collect()));
    }
    if !panel.glyphs.is_empty() {
        let glyphs = panel.glyphs.iter().map(|&(character, glyph)| {
            format!(r#"{}: "{}""#, json!(character), glyph::letters(glyph))
        });
        fields.push(format!(r#""glyphs": {{{}}}"#, glyphs.format(", ")));
    }
    printable_lines(&format!("{{\n  {}\n}}\n", fields.join(",\n  ")))
}

fn list_field(name: &str, items: Vec<String>) -> String {
    if items.is_empty() {
        format!("\"{name}\": []")
    } else {
        format!("\"{name}\": [\n    {}\n  ]", items.join(",\n    "))
    }
}

pub fn from_json(text: &str) -> Result<Panel> {
    ensure!(!text.trim().is_empty(), "the file is empty, as it is after an undecided `learn`");
    ensure!(
        text.trim_start().starts_with(['{', '/', '#']),
        "line 1: this is no wiring file; `tm16xx learn` and `probe` write one with --format json"
    );
    let text = json::plain(text)?;
    let root = Node::root(&text);

    // A later version may have other fields, so its number is read first.
    let version = root.field("version")?;
    let number = version.whole_number()?;
    if number != VERSION {
        let cause =
            format!("the file has version {number}, and this release reads version {VERSION}");
        return Err(version.fault(cause));
    }
    let names = [
        "version",
        "chip",
        "grids",
        "digits",
        "icons",
        "idle_reply",
        "keys",
        "fields",
        "bars",
        "glyphs",
    ];
    let [_, _, grids, digits, icons, idle_reply, keys, fields, bars, glyphs] =
        root.named(names, "an object")?;
    let mode = mode_of(root.field("chip")?, grids)?;
    let mut reader = Reader { panel: Panel::new(mode), lines_of_leds: HashMap::new() };

    for digit in Node::items(digits)? {
        reader.add_digit(digit)?;
    }
    for icon in Node::items(icons)? {
        let [_, name] = icon.named(["led", "name"], r#"icons such as {"led": "G5_S1"}"#)?;
        let led = reader.unused_led(icon.field("led")?)?;
        reader.panel.icons.push((name.map_or(Ok(String::new()), Node::text)?, led));
    }
    reader.panel.idle_reply = idle_reply.map(|reply| reader.unused_reply(reply)).transpose()?;
    for key in Node::items(keys)? {
        reader.add_key(key)?;
    }
    for field in Node::items(fields)? {
        if reader.panel.fields.len() == Panel::MOST_FIELDS {
            return Err(field.fault(format!("a file has at most {} fields", Panel::MOST_FIELDS)));
        }
        reader.panel.fields.push(NamedField::from_json(field, &reader.panel)?);
    }
    // The LEDs of a bar may be listed as icons too, which is how `learn` finds them.
    reader.lines_of_leds.retain(|&led, _| reader.panel.digit_leds().get(led));
    for bar in Node::items(bars)? {
        reader.add_bar(bar)?;
    }
    if let Some(glyphs) = glyphs {
        let glyphs = glyphs.fields(r#"an object such as {"6": "cdefg"}"#)?;
        reader.panel.glyphs = glyphs.into_iter().map(own_glyph).try_collect()?;
        reader.panel.glyphs.sort_unstable();
    }
    Ok(reader.panel)
}

fn mode_of(chip: Node<'_>, grids: Option<Node<'_>>) -> Result<Mode> {
    let name = chip.text()?;
    let unknown = |advice| chip.fault(format!("\"chip\" is \"{name}\": {advice}"));
    let model = crate::chip_name::parse(&name).map_err(unknown)?;
    let modes = ChipType::of(model)?.modes;
    let (name, choices) = (model.name(), modes.iter().map(Mode::grids).join(", "));
    let Some(grids) = grids else {
        let open = |_| chip.fault(format!("the {name} needs \"grids\", one of {choices}"));
        return modes.into_iter().exactly_one().map_err(open);
    };
    let count = grids.whole_number()?;
    modes.into_iter().find(|mode| mode.grids() == count).ok_or_else(|| {
        grids.fault(format!("the {name} has no mode with {count} grids, only with {choices}"))
    })
}

fn own_glyph(field: Node<'_>) -> Result<(char, Glyph)> {
    let (name, letters) = (field.name(), field.text()?.trim().to_ascii_lowercase());
    let character = name.parse().ok().filter(|&it: &char| it.is_ascii_graphic() || it == '°');
    let Some(character) = character else {
        return Err(field.fault(format!("a glyph is for one ASCII character or °, not \"{name}\"")));
    };
    if letters.is_empty() || letters.contains(|letter| !matches!(letter, 'a'..='g')) {
        return Err(field.fault(format!("\"{letters}\" is no glyph: use the letters a to g")));
    }
    Ok((character, glyph::spelled(&letters)))
}

/// Checks the pins in a file against its chip and against each other.
struct Reader {
    panel: Panel,
    /// Where each LED of the parts so far was given.
    lines_of_leds: HashMap<Led, usize>,
}

impl Reader {
    fn add_digit(&mut self, entry: Node<'_>) -> Result<()> {
        let mut segments = Vec::new();
        for field in entry.fields(r#"digits such as {"a": "G1_S1", "b": "G1_S2"}"#)? {
            let mut known =
                DigitKind::Seven.segment_names().chain(DigitKind::Sixteen.stroke_names());
            let Some((segment, _)) = known.find(|(_, it)| it.eq_ignore_ascii_case(&field.name()))
            else {
                let choices =
                    "a to g, a1, a2, d1, d2, g1, g2, h, j to n, dot, colon or colon_lower";
                return Err(
                    field.fault(format!("\"{}\" is no segment: use {choices}", field.name()))
                );
            };
            if segments.iter().any(|&(other, _)| other == segment) {
                return Err(field.fault(format!("\"{}\" is given twice", field.name())));
            }
            // Segments of one digit may share an LED.
            let shared =
                parse_led(&field.text()?).filter(|it| segments.iter().any(|(_, led)| led == it));
            segments.push((segment, shared.map_or_else(|| self.unused_led(field), Ok)?));
        }
        // The whole colon comes before its lower dot.
        segments.sort_by_key(|(segment, _)| segment.bits().trailing_zeros());
        let digit = segments.iter().fold(Digit::EMPTY, |digit, &(it, led)| digit.with(it, led));
        if digit.stroke_leds().is_dark() {
            let cause = "a digit needs at least one segment: if it has only a dot or a colon, make that an icon";
            return Err(entry.fault(cause));
        }
        self.panel.digits.push(digit);
        Ok(())
    }

    fn add_key(&mut self, entry: Node<'_>) -> Result<()> {
        let [key, reply, name] =
            entry.named(["key", "reply", "name"], r#"keys such as {"key": "K1_KS3"}"#)?;
        let name = name.map_or(Ok(String::new()), Node::text)?;
        match (key, reply) {
            (Some(key), None) => self.panel.keys.push((name, self.unused_key(key)?)),
            (None, Some(reply)) => self.panel.key_codes.push((name, self.unused_reply(reply)?)),
            _ => return Err(entry.fault(r#"a key has either "key" or "reply""#)),
        }
        Ok(())
    }

    fn add_bar(&mut self, entry: Node<'_>) -> Result<()> {
        let example = r#"bars such as {"name": "level", "leds": ["G6_S1", "G6_S2"]}"#;
        let [_, leds] = entry.named(["name", "leds"], example)?;
        let name = unused_name(entry, &self.panel)?;
        let leds: Vec<_> =
            Node::items(leds)?.into_iter().map(|it| self.unused_led(it)).try_collect()?;
        if leds.is_empty() {
            return Err(entry.fault(r#"a bar needs "leds""#));
        }
        self.panel.bars.push((name, leds));
        Ok(())
    }

    fn unused_reply(&self, field: Node<'_>) -> Result<Reply> {
        let (text, mode) = (field.text()?, self.panel.mode);
        let mut used = self.panel.key_codes.iter().map(|it| it.1).chain(self.panel.idle_reply);
        let cause = match Reply::parse(&text) {
            None => format!("\"{text}\" is no reply: write its bytes in hexadecimal, as \"1B 1B\""),
            Some(reply) if reply.bytes().len() > mode.chip.reply_len() => {
                format!("the {}'s reply has {} bytes", mode.model.name(), mode.chip.reply_len())
            }
            Some(reply) if used.contains(&reply) => format!("the reply {reply} is listed twice"),
            Some(reply) => return Ok(reply),
        };
        Err(field.fault(cause))
    }

    fn unused_led(&mut self, field: Node<'_>) -> Result<Led> {
        let (pins, mode) = (field.text()?, self.panel.mode);
        let cause = match parse_led(&pins) {
            None => format!("\"{pins}\" is no LED: write GRID5 and SEG1 as \"G5_S1\""),
            Some(led) if !mode.map().contains(led) => {
                format!("a {} with {} grids has no {pins}", mode.model.name(), mode.grids())
            }
            Some(led) => match self.lines_of_leds.insert(led, field.line()) {
                Some(line) => format!("{pins} is already used on line {line}"),
                None => return Ok(led),
            },
        };
        Err(field.fault(cause))
    }

    fn unused_key(&self, field: Node<'_>) -> Result<Keys> {
        let (pins, mode) = (field.text()?, self.panel.mode);
        let cause = match parse_key(&pins) {
            None => format!("\"{pins}\" is no key: write K1 and KS3 as \"K1_KS3\""),
            Some(key) if !mode.chip.keys().contains(key) => {
                format!("the {} has no key {pins}", mode.model.name())
            }
            Some(key) if self.panel.keys.iter().any(|&(_, used)| used == key) => {
                format!("{pins} is listed twice")
            }
            Some(key) => return Ok(key),
        };
        Err(field.fault(cause))
    }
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

    const READINGS: &str = r#"{
  "version": 1,
  "chip": "TM1638",
  "digits": [
    {"a": "G1_S1"},
    {"a": "G2_S1"},
    {"a": "G3_S1"}
  ],
  "icons": [
    {"led": "G5_S1", "name": "celsius"}
  ],
  "idle_reply": "1B 1B",
  "keys": [
    {"key": "K2_KS3", "name": "power"},
    {"reply": "08 09", "name": "up"}
  ],
  "fields": [
    {"name": "water", "digits": [1, 2], "unit": "°C", "when": ["celsius"], "blinking": false},
    {"name": "remaining", "kind": "time"}
  ],
  "bars": [
    {"name": "level", "leds": ["G5_S1", "G6_S2"]}
  ]
}
"#;

    #[test]
    fn fields_bars_and_replies_are_written_as_they_were_read() {
        assert_eq!(to_json(&from_json(READINGS).unwrap()), READINGS);
        let typed = READINGS.replace("08 09", "0x8, 0x09").replace("false", "\"false\"");
        assert_eq!(to_json(&from_json(&typed.replace("time", "Time")).unwrap()), READINGS);
    }

    #[test]
    fn a_fault_in_a_field_a_bar_or_a_reply_is_reported_with_its_line_and_cause() {
        for (right, wrong, message) in [
            ("1B 1B", "1B1B", "line 12: \"1B1B\" is no reply"),
            ("1B 1B", "1 2 3 4 5", "line 12: the TM1638's reply has 4 bytes"),
            ("08 09", "1b 1b", "line 15: the reply 1B 1B is listed twice"),
            (r#""reply": "08 09", "#, "", "line 15: a key has either"),
            ("[1, 2]", "[2, 1]", "line 18: a field's digits are consecutive"),
            ("[1, 2]", "[2, 3]", "line 18: a field's digits are consecutive"),
            ("[1, 2]", "[]", "line 18: a field's digits are consecutive"),
            (r#"["celsius"]"#, r#"["heat"]"#, "line 18: \"heat\" is not the name"),
            ("false", "0", "line 18: \"blinking\" needs true or false"),
            ("°C", "\u{FFFD}C", "line 18: this text is in another encoding"),
            ("time", "date", "line 19: \"date\" is no kind"),
            ("remaining", " ", "line 19: a field or a bar needs a name"),
            ("level", "water", "line 22: another field or bar is called"),
            ("G6_S2", "G2_S1", "line 22: G2_S1 is already used on line 6"),
        ] {
            let error = from_json(&READINGS.replace(right, wrong)).unwrap_err().to_string();
            assert!(error.starts_with(message), "{error}");
        }
    }

    #[test]
    fn comments_trailing_commas_and_escapes_change_nothing() {
        let edited = FILE
            .replace(r#""power"}"#, r#""power",}, // The red one."#)
            .replace(r#""G5_S1""#, r#"/* Top left. */ "G5\u005fS1""#);
        assert_eq!(to_json(&from_json(&format!("// The fryer.\n{edited}")).unwrap()), FILE);
    }

    #[test]
    fn a_comment_keeps_the_line_numbers_and_any_character_may_be_an_escape() {
        let message = from_json(&format!("/* °\n*/{}", FILE.replace("TM1628", "X"))).unwrap_err();
        assert!(message.to_string().starts_with("line 4:"), "{message}");
        let panel = from_json(&FILE.replace("power", r"\ud83d\udd25 // #1,]")).unwrap();
        assert_eq!(panel.keys[0].0, "🔥 // #1,]");
    }

    #[test]
    fn a_name_that_could_turn_a_line_around_is_written_with_escapes() {
        let escaped = FILE.replace("power", r"\u202epower\u009b");
        assert_eq!(to_json(&from_json(&escaped).unwrap()), escaped);
    }

    #[test]
    fn a_fault_is_reported_with_its_line_and_cause() {
        for (right, wrong, line, cause) in [
            (r#""version": 1"#, r#""version": 2, "new": 0"#, 2, "has version 2"),
            ("TM1628", "TM9999", 3, "choose from AiP1618"),
            ("TM1628", "GN1640", 3, "may differ: TM1640"),
            (r#""grids": 7,"#, "", 3, "needs \"grids\", one of 4, 5, 6, 7"),
            (r#""grids": 7"#, r#""grids": 8"#, 4, "no mode with 8 grids"),
            (r#""digits""#, r#""digit""#, 5, "\"digit\" is not one of"),
            (r#""c": "G1_S2""#, r#""b": "G1_S3""#, 6, "\"b\" is given twice"),
            (r#""c": "G1_S2""#, r#""x": "G1_S3""#, 6, "\"x\" is no segment"),
            (r#"{"b": "G1_S2", "c": "G1_S2"}"#, "{}", 6, "at least one segment"),
            (r#""b": "G1_S2", "c""#, r#""dot""#, 6, "only a dot"),
            ("G2_S7", "GRID2", 7, "\"GRID2\" is no LED"),
            ("G2_S7", "G2_S12", 7, "with 7 grids has no G2_S12"),
            ("G5_S1", "g1_s2", 10, "already used on line 6"),
            ("K2_KS3", "K3_KS3", 13, "has no key K3_KS3"),
            (r#""power"}"#, r#""power"}, {"key": "K2_KS3"}"#, 13, "listed twice"),
            (r#""power"}"#, r#""power""#, 14, "expected `,` or `}`"),
            (r#""grids": 7"#, r#""grids": "all""#, 4, r#""grids" needs a whole number, not "all""#),
            (r#""TM1628""#, "1628", 3, r#""chip" needs a text in quotes, not 1628"#),
            (r#""chip": "TM1628","#, "", 1, r#""chip" is missing"#),
            (r#""led": "G5_S1", "#, "", 10, r#""led" is missing"#),
            ("cdefg", "cdexg", 15, "\"cdexg\" is no glyph"),
        ] {
            let message = from_json(&FILE.replace(right, wrong)).unwrap_err().to_string();
            let first_words = message.split([':', ',']).next().unwrap();
            assert!(first_words == format!("line {line}") && message.contains(cause), "{message}");
        }
    }
}
