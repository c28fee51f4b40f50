//! What the user knows that the capture may not show.

use itertools::Itertools;
use tm16xx_driver::{Frame, Led};

use super::part::Part;
use super::sighting::{SLACK, Sighting};
use crate::playback::seconds;
use crate::wiring::Panel;

#[derive(Clone, Debug, Default)]
pub struct Clues {
    pub sightings: Vec<Sighting>,
    /// How many digits the display has, with dark ones, a half digit, a sign and a unit.
    pub digits: Option<u8>,
    /// An LED that is named colon or dot joins the digits.
    pub names: Vec<(Part, String)>,
    /// The display mode, as its number of grids.
    pub grids: Option<usize>,
    /// The wiring from `--wiring`. If there is one, `sightings` and `digits` describe only the new
    /// number.
    pub known: Option<Panel>,
    /// The icons that `learn` has found by their blinking.
    pub blinkers: Frame,
}

impl Clues {
    /// The name that the user gave a part, or an empty one.
    pub fn name_of(&self, part: Part) -> String {
        let named = self.names.iter().rfind(|(named, _)| *named == part);
        named.map_or_else(|| self.known_name_of(part).into(), |(_, name)| name.clone())
    }

    fn known_name_of(&self, part: Part) -> &str {
        fn find<T: PartialEq>(parts: &[(String, T)], wanted: T) -> Option<&str> {
            parts.iter().find(|(_, part)| *part == wanted).map(|(name, _)| name.as_str())
        }
        let name = self.known.as_ref().and_then(|known| match part {
            Part::Led(led) => find(&known.icons, led),
            Part::Key(key) => find(&known.keys, key),
            Part::Code(code) => find(&known.key_codes, code),
        });
        name.unwrap_or_default()
    }

    /// Ignores each `--name` for a part that the known wiring already names or uses, since its
    /// fields may depend on that part. Returns the parts whose name would have changed.
    pub fn keep_known_names(&mut self) -> Vec<Part> {
        let (mut refused, used) = (Vec::new(), self.known_leds());
        for (part, name) in std::mem::take(&mut self.names) {
            let known = self.known_name_of(part);
            // A field would then wait for this LED too.
            let mut conditions =
                self.known.iter().flat_map(|it| &it.fields).flat_map(|it| &it.when);
            let is_used =
                matches!(part, Part::Led(led) if used.get(led) || conditions.contains(&name));
            if known.is_empty() && !is_used {
                self.names.push((part, name));
            } else if known != name {
                refused.push(part);
            }
        }
        refused
    }

    /// The LEDs that the known wiring names or uses. Its other icons may turn out to be segments.
    fn known_leds(&self) -> Frame {
        let Some(known) = &self.known else { return Frame::new() };
        let named = known.icons.iter().filter(|(name, _)| !name.is_empty()).map(|&(_, led)| led);
        let in_bars = known.bars.iter().flat_map(|(_, leds)| leds.iter().copied());
        let in_fields = known.fields.iter().flat_map(|field| field.when_leds(known).leds());
        known.digit_leds() | named.chain(in_bars).chain(in_fields).collect()
    }

    fn named_leds(&self) -> Frame {
        let led =
            |&(part, _): &(Part, String)| if let Part::Led(led) = part { Some(led) } else { None };
        self.names.iter().filter_map(led).collect()
    }

    /// The LEDs whose use is known.
    pub fn taken(&self) -> Frame {
        self.named_leds() | self.known_leds()
    }

    /// The LEDs that cannot be segments of the number that `learn` is looking for.
    pub fn icons(&self) -> Frame {
        self.taken() | self.blinkers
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
