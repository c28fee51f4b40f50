//! The files of one recording, with one list of channels and one clock.

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use tm16xx_driver::sim::{Channels, TimeBase};

use super::format::{Format, Source};
use super::input::Input;
use super::{Options, limits};
use crate::escape::printable;

pub struct Recording {
    pub parts: Vec<Part>,
    pub channels: Channels,
    /// The names of the channels, escaped for the terminal.
    pub names: Vec<String>,
    /// Each channel's part, and its number there.
    pub places: Vec<(usize, usize)>,
    /// The time base of the part whose times are the least exact.
    pub time_base: TimeBase,
    /// What is added to the earliest file's own times so that none is below zero.
    pub offset_ns: u64,
}

pub struct Part {
    pub file: String,
    pub source: Source,
    /// What is added to the source's times to put them on the recording's clock.
    pub delay_ns: u64,
}

impl Recording {
    pub fn open(inputs: Vec<Input>, options: &Options) -> Result<Self> {
        let mut parts = Vec::new();
        for input in inputs {
            let file = input.name.clone();
            let sources = Format::of(&input).and_then(|format| format.open(input, options));
            for source in sources.context(file.clone())? {
                parts.push(Part { file: file.clone(), source, delay_ns: 0 });
            }
        }
        let counts = parts.iter().map(|part| 0..part.source.channels.names().len()).enumerate();
        let places = counts.flat_map(|(part, all)| all.map(move |it| (part, it))).collect_vec();
        ensure!(places.len() <= limits::CHANNELS, "{}", limits::too_many_channels());
        ensure!(
            places.len() >= 2,
            "a bus has two or more channels, and this capture has {}; if each channel has a file \
             of its own, give them all",
            places.len()
        );

        let start = |it: &Part| i128::from(it.source.epoch_ns) - i128::from(it.source.offset_ns);
        let earliest = parts.iter().min_by_key(|part| start(part)).context("give a file")?;
        let (first_ns, offset_ns) = (start(earliest), earliest.source.offset_ns);
        for part in &mut parts {
            part.delay_ns = u64::try_from(start(part) - first_ns)?;
        }
        let time_bases = || parts.iter().map(|part| part.source.time_base);
        ensure!(
            time_bases().map(|it| it.resolution_ns().is_some()).all_equal(),
            "only some of the files have a unit of time; give the --rate of the others"
        );
        let coarsest =
            time_bases().max_by_key(|&it| (it.sample_rate().is_none(), it.resolution_ns()));
        let channels = channels_of(&parts)?;
        let names = channels.names().iter().map(|name| printable(name)).collect();
        let time_base = coarsest.unwrap_or_default();
        Ok(Self { parts, channels, names, places, time_base, offset_ns })
    }

    pub fn is_analogue(&self, channel: usize) -> bool {
        let (part, number) = self.places[channel];
        self.parts[part].source.analogue.contains(&number)
    }

    /// The channel that the user means by `name`, which may be a part of its name: `2`, `CH2` and
    /// `clk` are all parts of `CH2 CLK (V)`. A digital channel is preferred to an analogue one.
    pub fn named(&self, name: &str) -> Result<usize> {
        let wanted = tokens(name);
        let has_part = |name: &String| {
            !wanted.is_empty() && tokens(name).windows(wanted.len()).contains(&wanted[..])
        };
        let matches =
            self.names.iter().positions(has_part).min_set_by_key(|&it| self.is_analogue(it));
        let found = self.channels.named(name).or(matches.into_iter().exactly_one().ok());
        found.with_context(|| {
            let list = self.list();
            format!("there is not exactly one channel named \"{name}\"; the capture has {list}")
        })
    }

    /// The names, for a message.
    pub fn list(&self) -> String {
        let more = if self.names.len() > limits::SEARCHED_CHANNELS { " and more" } else { "" };
        self.names.iter().take(limits::SEARCHED_CHANNELS).join(", ") + more
    }
}

/// The runs of letters and the runs of digits, in lower case.
fn tokens(name: &str) -> Vec<String> {
    let runs = name.chars().chunk_by(|c| (c.is_alphabetic(), c.is_numeric()));
    let runs = runs.into_iter().filter(|&((is_word, is_number), _)| is_word || is_number);
    runs.map(|(_, run)| String::from_iter(run).to_lowercase()).collect()
}

/// The channels of all parts. Some instruments give the one channel in each file the same name, and
/// such a channel is named after its file instead.
fn channels_of(parts: &[Part]) -> Result<Channels> {
    if let [part] = parts {
        return Ok(part.source.channels.clone());
    }
    let names = parts.iter().map(|part| part.source.channels.names()).collect_vec();
    let counts = names.iter().flat_map(|names| names.iter().unique()).counts();
    let mut all = Vec::new();
    for (Part { file, .. }, names) in parts.iter().zip(&names) {
        let shared = names.iter().find(|name| counts[name] > 1);
        match shared {
            None => all.extend(names.iter().cloned()),
            Some(_) if names.len() == 1 => all.push(file.clone()),
            Some(name) => bail!(
                "{file} and another file both have a channel \"{name}\"; give several files only \
                 for the channels of one recording"
            ),
        }
    }
    Ok(all.into_iter().collect())
}
