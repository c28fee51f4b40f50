//! The header of a VCD file: its time base and its channels.

use std::collections::HashMap;
use std::format;
use std::io::Read;
use std::string::String;
use std::vec::Vec;

use super::words::Words;
use crate::sim::capture::{CaptureError, Channels, TimeBase};

/// Each channel stores the names of its scopes, so their number and their length need limits.
const MAX_DEPTH: usize = 256;
const MAX_PATH: usize = 1024;

/// The words before "at 24 MHz" that make it the sample rate, and not some other frequency.
const RATE_WORDS: [&str; 7] =
    ["channels", "simulated", "emulated", "sampled", "captured", "recorded", "acquired"];

#[derive(Debug, Default)]
pub(super) struct Header {
    pub(super) time_base: TimeBase,
    pub(super) channels: Channels,
    /// The code of every variable, with its first channel if it is one bit wide.
    pub(super) codes: HashMap<Vec<u8>, Option<usize>>,
    pub(super) has_strings: bool,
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
                words.rest_of_line()?;
                continue;
            }
            begun = true;
            let section = words.section()?;
            match &keyword[..] {
                b"$enddefinitions" => return Ok(header),
                b"$comment" => {
                    let hz = stated_rate(&section).unwrap_or_default();
                    header.time_base = header.time_base.with_sample_rate(hz);
                }
                b"$timescale" => {
                    let unreadable =
                        || words.error_here(format!("{:?} is not a timescale", section.join(" ")));
                    header.time_base.tick_fs =
                        Some(timescale_fs(&section.concat()).ok_or_else(unreadable)?);
                }
                b"$scope" if scopes.len() == MAX_DEPTH => {
                    return Err(words.error_here(format!("more than {MAX_DEPTH} nested scopes")));
                }
                b"$scope" => scopes.push(section.last().cloned().unwrap_or_default()),
                b"$upscope" => {
                    scopes.pop();
                }
                b"$var" => header
                    .declare(&section, &scopes)
                    .ok_or_else(|| words.error_here("incomplete $var"))?,
                _ => {}
            }
        }
        Err(words.error_here(if begun {
            "the file is cut short: it ends before $enddefinitions"
        } else {
            "there is no VCD header; export the capture as Value Change Dump"
        }))
    }

    fn declare(&mut self, section: &[String], scopes: &[String]) -> Option<()> {
        let [kind, width, code, name @ ..] = section else { return None };
        let channel = self.codes.entry(code.clone().into_bytes()).or_default();
        self.has_strings |= kind == "string";
        if width == "1" && !["real", "realtime", "string"].contains(&kind.as_str()) {
            let name = name.join(" ");
            let is_short = scopes.iter().map(String::len).sum::<usize>() <= MAX_PATH;
            let path = if is_short { format!("{}.{name}", scopes.join(".")) } else { name.clone() };
            *channel = Some(self.channels.push(name, path, *channel));
        }
        Some(())
    }
}

/// Reads `100ns`.
fn timescale_fs(text: &str) -> Option<u128> {
    let (count, unit) = text.split_at(text.find(|character: char| !character.is_ascii_digit())?);
    let unit: ::vcd::TimescaleUnit = unit.to_ascii_lowercase().parse().ok()?;
    let count = count.parse::<u32>().ok().filter(|&count| count > 0)?;
    Some(u128::from(count) * 1_000_000_000_000_000 / u128::from(unit.divisor()))
}

/// Reads the hertz from sigrok's `Acquisition with 3/8 channels at 24 MHz`.
fn stated_rate(comment: &[String]) -> Option<f64> {
    // A word may still have a no-break space in it.
    let words: Vec<_> = comment.iter().flat_map(|word| word.split_whitespace()).collect();
    let [.., subject, at, rate, unit] = words[..] else { return None };
    let power = ["Hz", "kHz", "MHz", "GHz"].iter().position(|&known| known == unit)?;
    let hz = rate.parse::<f64>().ok()? * 1000f64.powi(power as i32);
    (at == "at" && RATE_WORDS.iter().any(|word| subject.eq_ignore_ascii_case(word))).then_some(hz)
}
