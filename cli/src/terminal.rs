//! Output that is safe for a terminal, and coloured only on one.

use std::fmt::Display;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const NOTABLE: Style = AnsiColor::Yellow.on_default();

/// Escapes the characters that could move the cursor, reorder a line or hide in it. Use it for any
/// text that comes from a file or a device.
pub fn printable(text: &str) -> String {
    let is_invisible = |character| matches!(character, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let mut safe = String::new();
    for character in text.chars() {
        if character.is_control() || is_invisible(character) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Parses the command line, or exits with a message in which the arguments are escaped.
pub fn parse_arguments<T: clap::Parser>() -> T {
    T::try_parse().unwrap_or_else(|error| {
        let escaped = std::env::args_os().map(|argument| printable(&argument.to_string_lossy()));
        T::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}

/// Tells the user something on standard error.
pub fn note(message: impl Display) {
    print_labelled(NOTABLE, "note", message);
}

pub fn error(message: impl Display) {
    print_labelled(BAD, "error", message);
}

fn print_labelled(style: Style, label: &str, message: impl Display) {
    let lines: Vec<_> = message.to_string().split('\n').map(printable).collect();
    // There is nowhere to report a failure of standard error.
    let _: io::Result<()> =
        writeln!(anstream::stderr(), "{style}{label}:{style:#} {}", lines.join("\n"));
}

#[cfg(test)]
mod tests {
    use super::printable;

    #[test]
    fn control_characters_are_escaped_and_letters_are_not() {
        assert_eq!(
            printable("Zähler \x1B[2J\r\u{9B}\u{202E}"),
            r"Zähler \u{1b}[2J\r\u{9b}\u{202e}"
        );
    }
}
