//! The word that the names in a C header and an ESPHome package begin with.

use std::fmt;
use std::str::FromStr;

use anyhow::{Error, ensure};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prefix(String);

impl Prefix {
    /// Gives each name in `code` that starts with `panel_` or `PANEL_` this prefix instead. A
    /// line's text from its first double quote on may be the user's, and stays as it is.
    pub fn apply(&self, code: &str) -> String {
        let rename = |word: &str| match word.split_once('_') {
            Some(("panel", rest)) => format!("{self}_{rest}"),
            Some(("PANEL", rest)) => format!("{}_{rest}", self.0.to_uppercase()),
            _ => word.into(),
        };
        let lines = code.split_inclusive('\n').flat_map(|line| {
            let (names, text) = line.split_at(line.find('"').unwrap_or(line.len()));
            names.split_inclusive(|it| !is_in_name(it)).map(rename).chain([text.into()])
        });
        lines.collect()
    }
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

impl Default for Prefix {
    fn default() -> Self {
        Self("panel".into())
    }
}

impl FromStr for Prefix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        ensure!(
            text.starts_with(|first: char| first.is_ascii_alphabetic())
                && text.chars().all(is_in_name)
                && text.len() <= 32,
            "use up to 32 ASCII letters, digits and _, with a letter first, such as hot_tub"
        );
        Ok(Self(text.trim_end_matches('_').to_lowercase()))
    }
}

impl fmt::Display for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::Prefix;

    #[test]
    fn only_the_start_of_a_name_changes() {
        let code = "panel_x(PANEL_ICON_PANEL_LIGHT, a_panel_b); /* a panel */ \"panel_x\"\n";
        let renamed = "tub_x(TUB_ICON_PANEL_LIGHT, a_panel_b); /* a panel */ \"panel_x\"\n";
        assert_eq!("Tub_".parse::<Prefix>().unwrap().apply(code), renamed);
        assert!(["", "1a", "../a", "a-b", "ü"].iter().all(|it| it.parse::<Prefix>().is_err()));
    }
}
