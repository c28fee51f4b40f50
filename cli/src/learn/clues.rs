//! What the user knows that the capture may not show.

use tm16xx_driver::{Keys, Led};

use super::sighting::Sighting;
use crate::wiring::{Leds, parse_led};

#[derive(Debug, Default, clap::Args)]
pub struct Clues {
    /// What the display showed at a time in the capture, such as 3.2=12:34. Write a dark digit as
    /// a space or _, and one that is no numeral as ?. May be given more than once
    #[arg(long = "saw", value_name = "SECONDS=TEXT", allow_hyphen_values = true)]
    pub sightings: Vec<Sighting>,

    /// How many digits the number's field has, dark ones included
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u8).range(1..=16))]
    pub digits: Option<u8>,

    /// Name an LED or a key, such as G5_S1=wifi or K1_KS3=power. An LED that is named colon or dot
    /// joins the digits. May be given more than once
    #[arg(long = "name", value_name = "PINS=NAME", value_parser = parse_name)]
    pub names: Vec<(Part, String)>,

    /// The display mode as its number of grids, if the capture does not show it being set
    #[arg(long, value_name = "COUNT")]
    pub grids: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Led(Led),
    Key(Keys),
}

impl Clues {
    /// The name that the user gave a part, or an empty one.
    pub fn name_of(&self, part: Part) -> String {
        let named = self.names.iter().rfind(|(named, _)| *named == part);
        named.map_or(String::new(), |(_, name)| name.clone())
    }

    pub fn named_leds(&self) -> Leds {
        let led = |(part, _): &(Part, String)| match part {
            Part::Led(led) => Some(*led),
            Part::Key(_) => None,
        };
        self.names.iter().filter_map(led).collect()
    }

    pub fn leds_named(&self, name: &str) -> Leds {
        let has_name = |&led: &Led| self.name_of(Part::Led(led)).eq_ignore_ascii_case(name);
        self.named_leds().iter().filter(has_name).collect()
    }

    /// The fewest digits that the field can have.
    pub fn least_width(&self) -> usize {
        let seen = self.sightings.iter().map(|sighting| sighting.cells.len());
        seen.chain(self.digits.map(usize::from)).max().unwrap_or(1)
    }
}

fn parse_name(argument: &str) -> Result<(Part, String), String> {
    let (pins, name) = argument.split_once('=').ok_or("write it as PINS=NAME")?;
    let key = || Keys::from_name(&pins.to_ascii_uppercase()).map(Part::Key);
    let part = parse_led(pins).map(Part::Led).or_else(key);
    Ok((part.ok_or("write an LED's pins as G5_S1, and a key's as K1_KS3")?, name.trim().into()))
}
