//! The header of a VCD file: its time base, and which channel is which.

use std::collections::HashSet;
use std::format;
use std::io::Read;
use std::string::String;
use std::vec::Vec;

use super::CaptureError;
use super::words::Words;
use crate::sim::Line;

pub(super) const FS_PER_NS: u128 = 1_000_000;

/// What people call STB, CLK and DIO when they do not use those names.
const OTHER_NAMES: [&[&str]; 3] = [
    &["strobe", "cs", "cs#", "ncs", "ss"],
    &["clock", "sck", "sclk", "scl"],
    &["data", "din", "mosi", "sda"],
];

#[derive(Debug)]
struct Channel {
    code: String,
    name: String,
    /// The name with its scopes: `top.panel.clk`.
    path: String,
}

#[derive(Debug, Default)]
pub(super) struct Header {
    /// The length of a time stamp's unit, in femtoseconds.
    pub(super) tick_fs: Option<u128>,
    /// The time between samples, if the file states its rate.
    pub(super) sample_fs: Option<u128>,
    /// The codes of all the variables.
    pub(super) codes: HashSet<Vec<u8>>,
    channels: Vec<Channel>,
}

impl Header {
    pub(super) fn read(words: &mut Words<impl Read>) -> Result<Self, CaptureError> {
        let mut header = Self::default();
        let mut scopes = Vec::new();
        let mut begun = false;
        while words.advance()? {
            let keyword = words.word.clone();
            if !keyword.starts_with(b"$") {
                // sigrok writes notes of its own above the header.
                if begun {
                    return Err(words.error("does not belong in the header"));
                }
                words.skip_rest_of_line()?;
                continue;
            }
            begun = true;
            let section = words.section()?;
            match &keyword[..] {
                b"$enddefinitions" => return Ok(header),
                b"$comment" => header.sample_fs = stated_sample_fs(&section).or(header.sample_fs),
                b"$timescale" => {
                    let unreadable = || {
                        words.error_here(format!("\"{}\" is not a timescale", section.join(" ")))
                    };
                    header.tick_fs = Some(timescale_fs(&section.concat()).ok_or_else(unreadable)?);
                }
                b"$scope" => scopes.push(section.last().cloned().unwrap_or_default()),
                b"$upscope" => drop(scopes.pop()),
                b"$var" => header
                    .declare(&section, &scopes)
                    .ok_or_else(|| words.error_here("incomplete $var"))?,
                _ => {}
            }
        }
        Err(words.error_here(if begun {
            "the file ends before $enddefinitions"
        } else {
            "there is no VCD header; export the capture as Value Change Dump"
        }))
    }

    fn declare(&mut self, section: &[String], scopes: &[String]) -> Option<()> {
        let [kind, width, code, name @ ..] = section else { return None };
        self.codes.insert(code.clone().into_bytes());
        if width == "1" && kind != "real" {
            let name = name.join(" ");
            let path = format!("{}.{name}", scopes.join("."));
            self.channels.push(Channel { code: code.clone(), name, path });
        }
        Some(())
    }

    /// The codes of STB, CLK and DIO.
    pub(super) fn find(&self, names: Option<[&str; 3]>) -> Result<Vec<Vec<u8>>, CaptureError> {
        let mut codes = Vec::new();
        for line in Line::ALL {
            let own_name = format!("{line}");
            let name = names.map_or(&own_name[..], |names| names[line as usize]);
            let other_names = if names.is_some() { &[] } else { OTHER_NAMES[line as usize] };
            // The closest kind of match decides, and it must be with one channel alone.
            let matches = [
                self.codes_where(|channel| channel.name == name),
                self.codes_where(|channel| {
                    [&channel.name, &channel.path]
                        .iter()
                        .any(|known| known.eq_ignore_ascii_case(name))
                }),
                self.codes_where(|channel| {
                    other_names.iter().any(|other| channel.name.eq_ignore_ascii_case(other))
                }),
            ];
            match matches.iter().find(|codes| !codes.is_empty()).map(Vec::as_slice) {
                Some([code]) if !codes.contains(code) => codes.push(code.clone()),
                _ => return Err(CaptureError::Channel { wanted: line, found: self.names() }),
            }
        }
        Ok(codes)
    }

    fn codes_where(&self, matches: impl Fn(&&Channel) -> bool) -> Vec<Vec<u8>> {
        let codes: HashSet<_> =
            self.channels.iter().filter(matches).map(|channel| channel.code.as_bytes()).collect();
        codes.into_iter().map(Vec::from).collect()
    }

    /// The channels' names, with their scopes where that is needed to tell them apart.
    fn names(&self) -> Vec<String> {
        let distinct: HashSet<_> = self.channels.iter().map(|channel| &channel.name).collect();
        let need_scopes = distinct.len() < self.channels.len();
        self.channels
            .iter()
            .map(|channel| if need_scopes { &channel.path } else { &channel.name }.clone())
            .collect()
    }
}

/// Reads `100ns`.
fn timescale_fs(text: &str) -> Option<u128> {
    let (count, unit) = text.split_at(text.find(|character: char| !character.is_ascii_digit())?);
    let unit: vcd::TimescaleUnit = unit.to_ascii_lowercase().parse().ok()?;
    let count = count.parse::<u32>().ok().filter(|&count| count > 0)?;
    Some(u128::from(count) * 1_000_000_000_000_000 / u128::from(unit.divisor()))
}

/// Reads sigrok's `Acquisition with 3/8 channels at 24 MHz`.
fn stated_sample_fs(comment: &[String]) -> Option<u128> {
    let words: Vec<_> = comment.iter().flat_map(|word| word.split_whitespace()).collect();
    let [.., at, rate, unit] = words[..] else { return None };
    let power = ["Hz", "kHz", "MHz", "GHz"].iter().position(|&known| known == unit)?;
    let hz = rate.parse::<f64>().ok()? * 1000f64.powi(power as i32);
    (at == "at" && hz >= 1.0).then(|| (1e15 / hz).ceil() as u128)
}
