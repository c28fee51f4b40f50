//! The chips that `--chip` accepts.

use std::io::{self, Write};

use itertools::Itertools;
use tm16xx_driver::sim::Model;

use crate::outcome::Outcome;

/// A `value_parser` for `--chip`. It takes any letter case.
pub fn parse(name: &str) -> Result<Model, String> {
    Model::from_name(name).ok_or_else(|| match &with_same_number(name)[..] {
        [] => format!(
            "choose from {}",
            Model::ALL.iter().copied().map(|model| model.name()).join(", ")
        ),
        similar => format!(
            "this chip is not known. Try one with the same number, although it may differ: {}. \
             `tm16xx chips` lists all that you can choose from",
            similar.join(", ")
        ),
    })
}

pub fn list() -> anyhow::Result<Outcome> {
    let mut output = io::stdout().lock();
    Model::ALL.iter().copied().try_for_each(|model| writeln!(output, "{}", model.name()))?;
    Ok(Outcome::Success)
}

/// The known chips that have the number in `name`: first those with its suffix too, and then
/// those of its maker or of Titan, whose chips the others copy.
fn with_same_number(name: &str) -> Vec<&'static str> {
    let [maker, number, suffix] = parts(name);
    let names = Model::ALL.iter().copied().map(|model| model.name());
    let similar = names.filter(|known| parts(known)[1] == number).sorted_by_key(|known| {
        let [its_maker, _, its_suffix] = parts(known);
        (its_suffix != suffix, !its_suffix.is_empty(), its_maker != maker, its_maker != "TM")
    });
    similar.collect()
}

/// Splits `aip1629b` into `AIP`, `1629` and `B`.
fn parts(name: &str) -> [String; 3] {
    let (maker, rest) = name.split_at(name.find(char::is_numeric).unwrap_or(name.len()));
    let (number, suffix) =
        rest.split_at(rest.find(|c: char| !c.is_numeric()).unwrap_or(rest.len()));
    [maker, number, suffix].map(str::to_uppercase)
}

#[cfg(test)]
mod tests {
    use super::with_same_number;

    #[test]
    fn the_closest_chip_with_the_same_number_comes_first() {
        for (unknown, closest) in [
            ("ht1628b", "TM1628"),
            ("sm1628", "TM1628"),
            ("aip1629b", "TM1629B"),
            ("fd650b", "FD650"),
        ] {
            assert_eq!(with_same_number(unknown)[0], closest);
        }
        assert!(with_same_number("tm162").is_empty() && with_same_number("").is_empty());
    }
}
