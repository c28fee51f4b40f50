//! The chips that `--chip` accepts.

use itertools::Itertools;
use tm16xx_driver::sim::Model;

/// Chips that are sold as replacements for one with another number.
const REPLACEMENTS: [(&str, &str); 3] =
    [("ET6226", "TM1650"), ("HW650", "TM1650"), ("GN6932", "TM1629A")];

/// Takes any letter case. For a name that is not known, the error says what to try.
pub fn parse(name: &str) -> Result<Model, String> {
    const LIST: &str = "`tm16xx chips` lists all that you can choose from";
    let [maker, number, _] = parts(name);
    let replaced = REPLACEMENTS.iter().find(|(clone, _)| *clone == format!("{maker}{number}"));
    Model::from_name(name).ok_or_else(|| match (replaced, &with_same_number(name)[..]) {
        (Some((_, original)), _) => format!(
            "this chip is not known. Try the one that it replaces, although it may differ: \
             {original}. {LIST}"
        ),
        (None, []) => format!("choose from {}", Model::ALL.iter().map(Model::name).join(", ")),
        (None, similar) => format!(
            "this chip is not known. Try one with the same number, although it may differ: {}. \
             {LIST}",
            similar.join(", ")
        ),
    })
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
    use super::{parse, with_same_number};

    #[test]
    fn a_clone_points_to_its_original() {
        for (clone, original) in [
            ("ET6226", "TM1650"),
            ("et6226m", "TM1650"),
            ("HW650EP", "TM1650"),
            ("GN6932", "TM1629A"),
            ("GN1640", "TM1640"),
            ("AiP1668", "TM1668"),
        ] {
            let message = parse(clone).unwrap_err();
            assert!(message.contains(&format!("may differ: {original}")), "{message}");
        }
    }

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
