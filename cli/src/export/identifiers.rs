//! Turns what the user calls an icon or a key into the name of a constant.

use std::collections::HashSet;

use itertools::Itertools;

/// Keeps each constant on one line.
const LONGEST: usize = 40;

/// The identifiers that a generated file has used.
pub struct Identifiers {
    reserved: HashSet<String>,
    used: HashSet<String>,
}

impl Identifiers {
    /// `reserved` are those that the file declares or imports for its own use.
    pub fn new(reserved: impl IntoIterator<Item = String>) -> Self {
        Self { reserved: reserved.into_iter().collect(), used: HashSet::new() }
    }

    /// Reserves the names that parts of different kinds have in common, so that a key and an icon
    /// become `KEY_POWER` and `LED_POWER`.
    pub fn reserve_shared<'a>(&mut self, kinds: impl IntoIterator<Item = Vec<&'a String>>) {
        let names =
            kinds.into_iter().flat_map(|names| names.into_iter().map(|it| words(it)).unique());
        self.reserved.extend(names.duplicates());
    }

    /// A new identifier for `name`. One that cannot stand alone gets `kind` before it, and a part
    /// with no name is called after its `pins`.
    pub fn constant(&mut self, name: &str, kind: &str, pins: &str) -> String {
        let base = words(name);
        let starts_with_digit = base.starts_with(|first: char| first.is_ascii_digit());
        if base.is_empty() {
            self.unique(format!("{kind}_{pins}"))
        } else if starts_with_digit || self.reserved.contains(&base) {
            self.unique(format!("{kind}_{base}"))
        } else {
            self.unique(base)
        }
    }

    /// A new identifier that always starts with `kind`.
    pub fn prefixed(&mut self, name: &str, kind: &str, pins: &str) -> String {
        let base = words(name);
        self.unique(format!("{kind}_{}", if base.is_empty() { pins } else { &base }))
    }

    fn unique(&mut self, base: String) -> String {
        let mut identifier = base.clone();
        let mut number = 1;
        while self.reserved.contains(&identifier) || !self.used.insert(identifier.clone()) {
            number += 1;
            identifier = format!("{base}_{number}");
        }
        identifier
    }
}

/// The name in ASCII capitals, with `_` between its words.
fn words(name: &str) -> String {
    // A hyphen at the end means minus. Anywhere else it only joins words.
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
    use super::Identifiers;

    #[test]
    fn any_name_becomes_a_new_identifier() {
        let mut names = Identifiers::new(["S1", "CHIP"].map(String::from));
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
