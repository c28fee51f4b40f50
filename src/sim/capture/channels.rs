//! The names of a capture's channels, and what they say about the wiring.

use std::collections::HashSet;
use std::string::{String, ToString};
use std::vec::Vec;

use crate::sim::Line;

/// What people call STB, CLK and DIO when they do not use those names.
const OTHER_NAMES: [&[&str]; 3] = [
    &["strobe", "cs", "cs#", "ncs", "ss"],
    &["clock", "sck", "sclk", "scl"],
    &["data", "din", "mosi", "sda"],
];
/// What they call the two data lines of a four-wire bus.
const MOSI_NAMES: &[&str] = &["mosi", "din"];
const MISO_NAMES: &[&str] = &["miso", "dout"];

#[derive(Clone, Debug)]
struct Channel {
    name: String,
    /// The name with its scopes: `top.panel.clk`.
    path: String,
    /// The first channel with the same signal. A VCD file may list one signal in several scopes.
    signal: usize,
}

/// The names of a capture's one-bit channels. A channel's number is its place in the list.
///
/// ```
/// use tm16xx_driver::sim::{Channels, Line};
///
/// let channels: Channels = ["SCK", "MISO", "MOSI", "CS"].map(String::from).into_iter().collect();
/// assert_eq!(Line::ALL.map(|line| channels.usual(line)), [Some(3), Some(0), Some(2)]);
/// assert_eq!(channels.miso_for(2), channels.named("miso"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Channels(Vec<Channel>);

impl Channels {
    /// Adds a name. `same_as` is an earlier channel that has the same signal.
    pub(super) fn push(&mut self, name: String, path: String, same_as: Option<usize>) -> usize {
        let signal = same_as.unwrap_or(self.0.len());
        self.0.push(Channel { name, path, signal });
        signal
    }

    /// The names, with their scopes if that is needed to tell them apart.
    pub fn names(&self) -> Vec<String> {
        let distinct: HashSet<_> = self.0.iter().map(|channel| &channel.name).collect();
        let need_scopes = distinct.len() < self.0.len();
        self.0
            .iter()
            .map(|channel| if need_scopes { &channel.path } else { &channel.name }.clone())
            .collect()
    }

    /// The one channel that has this name, in any letter case, with or without its scopes.
    pub fn named(&self, name: &str) -> Option<usize> {
        self.find(name, &[])
    }

    /// The one channel that has the name of `line` or, failing that, a usual other name for it,
    /// such as CS, SCK or DATA.
    pub fn usual(&self, line: Line) -> Option<usize> {
        self.find(&line.to_string(), OTHER_NAMES[line as usize])
    }

    /// The channel named MISO or DOUT, if `dio` is named MOSI or DIN.
    pub fn miso_for(&self, dio: usize) -> Option<usize> {
        self.0.get(dio).filter(|dio| is_among(&dio.name, MOSI_NAMES))?;
        self.find(MISO_NAMES[0], MISO_NAMES)
    }

    /// The closest kind of match decides, and it must be with one signal alone.
    fn find(&self, name: &str, other_names: &[&str]) -> Option<usize> {
        let kinds: [&dyn Fn(&&Channel) -> bool; 3] = [
            &|channel| channel.name == name,
            &|channel| is_among(name, &[&channel.name, &channel.path]),
            &|channel| is_among(&channel.name, other_names),
        ];
        let kind = kinds.into_iter().find(|kind| self.0.iter().any(|channel| kind(&channel)))?;
        let mut signals = self.0.iter().filter(kind).map(|channel| channel.signal);
        signals.next().filter(|&first| signals.all(|other| other == first))
    }
}

impl FromIterator<String> for Channels {
    fn from_iter<I: IntoIterator<Item = String>>(names: I) -> Self {
        let mut channels = Self::default();
        for name in names {
            channels.push(name.clone(), name, None);
        }
        channels
    }
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|other| name.eq_ignore_ascii_case(other))
}
