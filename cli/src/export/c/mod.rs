//! Writes a panel's wiring as one header for C99 and C++.
//!
//! The tables are generated here. The functions that use them are the `.h` files beside this one.

use itertools::Itertools;
use tm16xx_driver::chip::Protocol;
use tm16xx_driver::chip::catalogue::KeyTable;
use tm16xx_driver::panel::{Digit, Segments, font};
use tm16xx_driver::{Frame, Keys, Led};

use super::identifiers::Identifiers;
use crate::wiring::{DigitKind, DigitParts, Mode, Panel, glyph, key_name, led_name};

const TYPES: &str = "\
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* An LED: the address of its byte in the display RAM, and its bit in that byte. */
typedef struct { uint8_t byte, bit; } panel_led;
#define PANEL_NO_LED 0xFF
";

const KEY_TYPE: &str = "\
/* A key: it is pressed while the bits `mask` of one byte of the chip's reply equal `value`. */
typedef struct { uint8_t byte, mask, value; } panel_key;

static inline bool panel_is_pressed(const uint8_t *reply, panel_key key) {
    return (reply[key.byte] & key.mask) == key.value;
}
";

pub fn header(panel: &Panel) -> String {
    let mut sections = vec![TYPES.into(), chip(panel.mode), include_str!("leds.h").into()];
    if !panel.digits.is_empty() {
        sections.extend([digits(panel), include_str!("digits.h").into()]);
    }
    if !panel.icons.is_empty() {
        sections.push(icons(panel));
    }
    if let Some(table) = panel.mode.chip.key_scan.filter(|_| !panel.keys.is_empty()) {
        sections.extend([KEY_TYPE.into(), keys(panel, table)]);
    }
    format!(
        "/* The wiring of a {} panel, for C99 and C++. Each `ram` has PANEL_RAM_BYTES. */\n\n\
         #ifndef PANEL_WIRING_H\n#define PANEL_WIRING_H\n\n{}\n#endif\n",
        panel.chip_name(),
        sections.join("\n")
    )
}

fn chip(mode: Mode) -> String {
    let mut text = format!("#define PANEL_RAM_BYTES {}\n", mode.map().ram_len());
    if let Some(command) = mode.entry.number() {
        text += &format!(
            "/* Send this first: it selects {} grids. */\n#define PANEL_MODE_COMMAND 0x{command:02X}\n",
            mode.grids()
        );
    }
    let write_command = match mode.map().protocol() {
        Protocol::Tm1650 => "0x68 + 2 * (byte)",
        Protocol::Fd655 | Protocol::Fd6551 => "0x66 + 2 * (byte)",
        _ => "0xC0 + (byte)",
    };
    text + &format!(
        "/* The command that goes before a byte of the RAM. */\n\
         #define PANEL_ADDRESS_COMMAND(byte) ({write_command})\n"
    )
}

/// An initialiser of a `panel_led`.
fn led(mode: Mode, led: Option<Led>) -> String {
    let frame = Frame::from_iter(led);
    let byte_at = |address| frame.as_bytes()[mode.entry.frame_index(address)];
    match (0..usize::from(mode.map().ram_len())).find(|&address| byte_at(address) != 0) {
        Some(address) => format!("{{{address}, {}}}", byte_at(address).trailing_zeros()),
        None => "{PANEL_NO_LED, 0}".into(),
    }
}

fn digits(panel: &Panel) -> String {
    let kind = panel.digits.iter().map(Digit::kind).max().unwrap_or(DigitKind::Seven);
    let row = |digit: &Digit| {
        // In C, each dot of a colon has an entry even if they share an LED.
        let upper =
            |segment| if segment == Segments::COLON { Segments::COLON_UPPER } else { segment };
        let leds =
            kind.segment_names().map(|(segment, _)| led(panel.mode, digit.led(upper(segment))));
        format!("    {{{}}},\n", leds.format(", "))
    };
    let names =
        kind.segment_names().map(|(_, name)| format!("    PANEL_SEGMENT_{name},\n")).join("");
    let count = panel.digits.len();
    let has_colon = panel.digits.iter().any(|digit| digit.led(Segments::COLON).is_some());
    format!(
        "#define PANEL_DIGIT_COUNT {count}\n\
         #define PANEL_HAS_COLON {has_colon}\n\
         #define PANEL_TEXT_BYTES (4 * PANEL_DIGIT_COUNT + 1)\n\n\
         /* A glyph has one bit for each of these. */\n\
         enum {{\n{names}    PANEL_SEGMENT_COUNT\n}};\n\
         #define PANEL_DOT ((uint32_t)1 << PANEL_SEGMENT_DOT)\n\
         #define PANEL_COLON ((uint32_t)3 << PANEL_SEGMENT_COLON)\n\n\
         /* The LED of each segment, for the digits from left to right. */\n\
         static const panel_led PANEL_SEGMENTS[PANEL_DIGIT_COUNT][PANEL_SEGMENT_COUNT] = {{\n{}}};\n\n{}",
        panel.digits.iter().map(row).join(""),
        font_tables(panel, kind),
    )
}

/// The library's font, once to draw with and once to read with.
fn font_tables(panel: &Panel, kind: DigitKind) -> String {
    let (font, glyph_type): (font::Font, _) = match kind {
        DigitKind::Seven => (font::seven_segment, "uint8_t"),
        DigitKind::Fourteen => (font::fourteen_segment, "uint16_t"),
        DigitKind::Sixteen => (font::sixteen_segment, "uint32_t"),
    };
    let glyph = |character| font(character).unwrap_or_default();
    let bits = |glyph: Segments| {
        let lit = kind.segment_names().positions(|(segment, _)| glyph.contains(segment));
        format!("0x{:02X}", lit.map(|bit| 1 << bit).sum::<u32>())
    };
    let to_draw = (' '..='~').chain(['°']).map(|character| bits(glyph(character)));

    // Of characters that look alike, this picks the one that `Field::read` does.
    let likeliest_first =
        " 0123456789-°".chars().chain('A'..='Z').chain('a'..='z').chain('!'..='~');
    let own = panel.glyphs.iter().map(|&(character, bits)| (character, glyph::segments(bits)));
    let to_read = own
        .chain(likeliest_first.map(|character| (character, glyph(character))))
        .filter(|(_, glyph)| !glyph.contains(Segments::DOT))
        .unique_by(|&(_, glyph)| glyph)
        .map(|(character, glyph)| format!("{{{}, {}}}", char_literal(character), bits(glyph)));
    format!(
        "/* The glyphs of printable ASCII, from the space on, and of the degree sign. */\n\
         static const {glyph_type} PANEL_FONT[] = {{\n{}}};\n\
         #define PANEL_DEGREE 95\n\n\
         /* The character that each glyph is read as. */\n\
         static const struct {{ char character; {glyph_type} glyph; }} PANEL_READINGS[] = {{\n{}}};\n",
        rows(to_draw, 10),
        rows(to_read, 6),
    )
}

fn icons(panel: &Panel) -> String {
    let parts = panel.icons.iter().map(|(name, icon)| Part {
        name,
        pins: led_name(*icon),
        initialiser: led(panel.mode, Some(*icon)),
    });
    part_tables("ICON", "panel_led", parts.collect())
}

fn keys(panel: &Panel, table: KeyTable) -> String {
    let parts = panel.keys.iter().map(|(name, key)| Part {
        name,
        pins: key_name(*key),
        initialiser: key_test(table, *key),
    });
    let command = if panel.mode.map().protocol().is_i2c() { 0x4F } else { 0x42 };
    format!(
        "#define PANEL_READ_KEYS_COMMAND 0x{command:02X}\n#define PANEL_REPLY_BYTES {}\n\n{}",
        table.reply_len,
        part_tables("KEY", "panel_key", parts.collect())
    )
}

/// An initialiser of a `panel_key`, found by trying replies on the library's decoder.
fn key_test(table: KeyTable, key: Keys) -> String {
    let decode = |byte: usize, value: u8| {
        let mut reply = vec![0; table.reply_len];
        reply[byte] = value;
        (table.decode)(&reply)
    };
    for (byte, bit) in (0..table.reply_len).cartesian_product(0..8) {
        let mask = 1 << bit;
        if decode(byte, mask) == key {
            return format!("{{{byte}, 0x{mask:02X}, 0x{mask:02X}}}");
        }
    }
    // The other chips reply with one code for the key that is down.
    let code = (0..=u8::MAX).find(|&code| decode(0, code) == key);
    format!("{{0, 0xFF, 0x{:02X}}}", code.expect("each of a chip's keys has a code"))
}

/// An icon or a key.
struct Part<'a> {
    name: &'a str,
    pins: String,
    initialiser: String,
}

/// An index for each part, and tables of their pins and their names.
fn part_tables(kind: &str, c_type: &str, parts: Vec<Part<'_>>) -> String {
    let reserved = ["COUNT", "NAMES"].map(|word| format!("{kind}_{word}"));
    let mut identifiers = Identifiers::new(reserved);
    let indices = parts.iter().map(|part| identifiers.prefixed(part.name, kind, &part.pins));
    let indices = rows(indices.map(|index| format!("PANEL_{index}")), 1);
    let initialisers = rows(parts.iter().map(|part| part.initialiser.clone()), 1);
    let names = parts.iter().map(|part| if part.name.is_empty() { &part.pins } else { part.name });
    let names = rows(names.map(string_literal), 1);
    format!(
        "enum {{\n{indices}    PANEL_{kind}_COUNT\n}};\n\
         static const {c_type} PANEL_{kind}S[PANEL_{kind}_COUNT] = {{\n{initialisers}}};\n\
         static const char *const PANEL_{kind}_NAMES[PANEL_{kind}_COUNT] = {{\n{names}}};\n"
    )
}

/// The indented lines of a list.
fn rows(elements: impl Iterator<Item = String>, per_row: usize) -> String {
    elements.collect_vec().chunks(per_row).map(|row| format!("    {},\n", row.join(", "))).join("")
}

/// The degree sign becomes its last byte in UTF-8.
fn char_literal(character: char) -> String {
    match character {
        '\'' | '\\' => format!("'\\{character}'"),
        '°' => r"'\xB0'".into(),
        _ => format!("'{character}'"),
    }
}

/// The text as UTF-8, whatever the compiler takes the file's encoding to be. `?` is escaped because
/// two of them can start a trigraph.
fn string_literal(text: &str) -> String {
    let escaped = text.bytes().map(|byte| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.format(""))
}
