//! Makes text from a file or a device safe to show.

/// Escapes the characters that could move the cursor, reorder a line or hide in it.
///
/// The escapes are JSON's, such as `\u001b`, so a line of JSON keeps its meaning.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || is_invisible(character) {
            safe += &format!("\\u{:04x}", u32::from(character));
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Like [`printable`], but it keeps the line feeds.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// Direction marks, line separators, characters of no width, and the two that XML forbids.
fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{61C}'
            | '\u{200B}'..='\u{200F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}'
            | '\u{FEFF}'
            | '\u{FFFE}'..='\u{FFFF}'
    )
}

#[cfg(test)]
mod tests {
    use super::{printable, printable_lines};

    const NAME: &str = "Zähler \x1B[2J\n\x7F\u{9B}\u{202E}\u{61C}";

    #[test]
    fn control_and_direction_characters_are_escaped_and_letters_are_not() {
        assert_eq!(printable(NAME), r"Zähler \u001b[2J\u000a\u007f\u009b\u202e\u061c");
        assert_eq!(printable_lines("a\r\nb\n"), "a\\u000d\nb\n");
    }

    #[test]
    fn escaped_json_has_the_same_value() {
        let json = printable(&serde_json::to_string(NAME).unwrap());
        assert_eq!(serde_json::from_str::<String>(&json).unwrap(), NAME);
    }
}
