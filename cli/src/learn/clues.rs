//! What the user knows that the capture may not show.

use tm16xx_driver::{Frame, Keys, Led};

use super::sighting::{SLACK, Sighting};
use crate::playback::seconds;

#[derive(Clone, Debug, Default)]
pub struct Clues {
    pub sightings: Vec<Sighting>,
    /// How many digits the display has, with dark ones, a half digit, a sign and a unit.
    pub digits: Option<u8>,
    /// An LED that is named colon or dot joins the digits.
    pub names: Vec<(Part, String)>,
    /// The display mode, as its number of grids.
    pub grids: Option<usize>,
    /// The icons that `learn` has found by their blinking.
    pub blinkers: Frame,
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

    pub fn named_leds(&self) -> Frame {
        let led = |(part, _): &(Part, String)| match part {
            Part::Led(led) => Some(*led),
            Part::Key(_) => None,
        };
        self.names.iter().filter_map(led).collect()
    }

    /// The LEDs that are no segments.
    pub fn icons(&self) -> Frame {
        self.named_leds() | self.blinkers
    }

    pub fn named_keys(&self) -> Keys {
        let key = |(part, _): &(Part, String)| match part {
            Part::Led(_) => None,
            Part::Key(key) => Some(*key),
        };
        self.names.iter().filter_map(key).collect()
    }

    pub fn leds_named(&self, name: &str) -> Frame {
        let has_name = |&led: &Led| self.name_of(Part::Led(led)).eq_ignore_ascii_case(name);
        self.named_leds().leds().filter(has_name).collect()
    }

    /// The fewest digits that the display can have.
    pub fn least_width(&self) -> usize {
        self.widest_sighting().max(self.digits.map_or(1, usize::from))
    }

    pub fn widest_sighting(&self) -> usize {
        self.sightings.iter().map(Sighting::width).max().unwrap_or(0)
    }

    /// The flag that would say what the display showed at a time, unless one has been given.
    pub fn saw_flag(&self, time: i64) -> Option<String> {
        let is_given = self.sightings.iter().any(|sighting| (sighting.time - time).abs() <= SLACK);
        (!is_given).then(|| format!("--saw {}=TEXT", seconds(time)))
    }
}
