//! Turns what the user calls a part into the name of a constant.

use std::collections::HashSet;

use itertools::Itertools;
use tm16xx_driver::{Grid, Keys, Seg};

/// Keeps each constant on one line.
const LONGEST: usize = 40;

/// The names that a module has used.
pub struct Names(HashSet<String>);

impl Names {
    /// Starts with those that the module declares or imports itself.
    pub fn new() -> Self {
        let own = ["CHIP", "DIGITS", "LEDS", "KEYS", "A_TO_G", "A_TO_DOT"].map(String::from);
        let grids = Grid::ALL.map(|grid| format!("{grid:?}"));
        let segs = Seg::ALL.map(|seg| format!("{seg:?}"));
        Self(own.into_iter().chain(grids).chain(segs).collect())
    }

    /// A new identifier for `name`. One that cannot stand alone gets `kind` before it, and a part
    /// with no name is called after its `pins`.
    pub fn constant(&mut self, name: &str, kind: &str, pins: &str) -> String {
        let mut base = match words(name) {
            words if words.is_empty() => format!("{kind}_{pins}"),
            words => words,
        };
        let is_reserved = Self::new().0.contains(&base);
        if is_reserved || base.starts_with(|first: char| first.is_ascii_digit()) {
            base = format!("{kind}_{base}");
        }
        let mut unique = base.clone();
        for number in 2.. {
            if self.0.insert(unique.clone()) {
                break;
            }
            unique = format!("{base}_{number}");
        }
        unique
    }
}

/// Such as `K1_KS3`.
pub fn key_name(key: Keys) -> String {
    key.iter_names().map(|(name, _)| name).join("_")
}

/// The name in ASCII capitals, with `_` between its words.
fn words(name: &str) -> String {
    // A hyphen inside a name only joins words.
    let name = match name.trim().strip_suffix('-') {
        Some(stem) => format!("{stem} minus"),
        None => name.to_owned(),
    };
    let spelled = name.replace('+', " plus ").replace('%', " percent ").replace('°', " deg ");
    let ascii = deunicode::deunicode_with_tofu(&spelled, " ").to_ascii_uppercase();
    let words = ascii.split(|character: char| !character.is_ascii_alphanumeric());
    let mut joined = words.filter(|word| !word.is_empty()).join("_");
    joined.truncate(LONGEST);
    joined.trim_end_matches('_').to_owned()
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn any_name_becomes_a_new_identifier() {
        let mut names = Names::new();
        for (name, constant) in [
            ("Wi-Fi", "WI_FI"),
            ("wi fi", "WI_FI_2"),
            ("  keep   warm! ", "KEEP_WARM"),
            ("°C", "DEG_C"),
            ("temp+", "TEMP_PLUS"),
            ("-", "MINUS"),
            ("2 cups", "KEY_2_CUPS"),
            ("Tür", "TUR"),
            ("s1", "KEY_S1"),
            ("chip", "KEY_CHIP"),
            ("self", "SELF"),
            ("_", "KEY_K1_KS3"),
            ("", "KEY_K1_KS3_2"),
        ] {
            assert_eq!(names.constant(name, "KEY", "K1_KS3"), constant);
        }
    }
}
