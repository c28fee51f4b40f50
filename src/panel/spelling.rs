//! Text as people type and paste it, reduced to the characters that fonts have.

use core::str::Chars;

/// Stands for a character that takes no room.
const NOTHING: u8 = 0;
/// `°` in Latin-1.
const DEGREE: u8 = 0xB0;

/// The first code point of a run, its length, and what it is shown as, in rising order.
#[rustfmt::skip]
static RESPELLINGS: [(u16, u8, u8); 26] = [
    (0x0009,  1, b' '),    // tab
    (0x000A,  4, NOTHING), // line ends
    (0x0085,  1, NOTHING), // next line
    (0x00A0,  1, b' '),    // no-break space
    (0x00AD,  1, NOTHING), // soft hyphen
    (0x00BA,  1, DEGREE),  // masculine ordinal
    (0x02D7,  1, b'-'),    // modifier minus
    (0x02DA,  1, DEGREE),  // ring above
    (0x1D52,  1, DEGREE),  // superscript o
    (0x2000, 11, b' '),    // typographic spaces
    (0x200B,  5, NOTHING), // zero-width spaces and direction marks
    (0x2010,  6, b'-'),    // hyphens and dashes
    (0x2018,  2, b'\''),
    (0x201C,  2, b'"'),
    (0x2028,  7, NOTHING), // line and paragraph separators, direction marks
    (0x202F,  1, b' '),    // narrow no-break space
    (0x205F,  1, b' '),    // mathematical space
    (0x2060, 10, NOTHING), // word joiner and other invisibles
    (0x2070,  1, DEGREE),  // superscript zero
    (0x2212,  1, b'-'),    // minus sign
    (0x2218,  1, DEGREE),  // ring operator
    (0x3000,  1, b' '),    // ideographic space
    (0xFE00, 16, NOTHING), // variation selectors
    (0xFE58,  1, b'-'),    // small em dash
    (0xFE63,  1, b'-'),    // small hyphen-minus
    (0xFEFF,  1, NOTHING), // byte order mark
];

/// The next character that takes room, as it is shown.
pub(super) fn next_shown(typed: &mut Chars<'_>) -> Option<char> {
    typed.find_map(|character| match character {
        ' '..='~' => Some(character),
        _ => respelled(character),
    })
}

/// The letter of `℃` or `℉`, which are shown as a `°` and that letter.
pub(super) fn unit_letter(character: char) -> Option<char> {
    match character {
        '℃' => Some('C'),
        '℉' => Some('F'),
        _ => None,
    }
}

/// Whether a text hands this character to the font as it is.
pub(super) fn is_shown_as_typed(character: char) -> bool {
    unit_letter(character).is_none() && respelled(character) == Some(character)
}

/// What a character is shown as, or `None` if it takes no room.
fn respelled(typed: char) -> Option<char> {
    let Ok(code) = u16::try_from(typed) else { return Some(typed) };
    // Full-width ASCII, from East Asian keyboards.
    if let 0xFF01..=0xFF5E = code {
        return Some(char::from((code - 0xFEE0) as u8));
    }
    for &(first, len, clean) in &RESPELLINGS {
        let Some(offset) = code.checked_sub(first) else { break };
        if offset < len.into() {
            return (clean != NOTHING).then_some(char::from(clean));
        }
    }
    Some(typed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runs_are_in_rising_order() {
        assert!(RESPELLINGS.is_sorted_by(|run, next| run.0 + u16::from(run.1) <= next.0));
    }

    #[test]
    fn pasted_text_is_shown_as_if_it_were_typed_plainly() {
        let mut typed = "\u{FEFF}−４\u{A0}˚C\r\n".chars();
        assert!(core::iter::from_fn(|| next_shown(&mut typed)).eq("-4 °C".chars()));
    }
}
