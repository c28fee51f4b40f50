//! PulseView's and sigrok-cli's session files (.sr): a zip archive of raw samples.

mod archive;

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use anyhow::{Context, Result, ensure};
use tm16xx_driver::sim::{Sample, TimeBase};

use super::source::{Sink, Source};
use crate::capture::input::Input;
use crate::capture::{Options, limits, rate};
pub use archive::HOW_TO_EXPORT_FROM_LOGIC;
use archive::{Archive, Stream};

type Settings<'a> = BTreeMap<&'a str, &'a str>;

/// One source for the digital channels, and one for each analogue channel.
pub fn open(input: Input, options: &Options) -> Result<Vec<Source>> {
    let mut archive = Archive::open(input, options.max_gib)?;
    let metadata = archive.metadata()?;
    let settings = metadata.lines().filter_map(|line| line.split_once('='));
    let settings: Settings = settings.map(|(key, value)| (key.trim(), value.trim())).collect();
    let rate = options.rate.or(settings.get("samplerate").and_then(|it| rate::parse(it).ok()));
    let time_base = rate.map(|hz| TimeBase::from_tick_ns(1).with_sample_rate(hz));
    let time_base = time_base.unwrap_or_default();
    // If the rate is unknown, a sample's number is used as its time.
    let hz = rate.unwrap_or(1e9);

    let mut sources = Vec::new();
    let mut probes = numbered(&settings, "probe");
    if let Some(prefix) = settings.get("capturefile") {
        let size = settings.get("unitsize").and_then(|size| size.parse::<usize>().ok());
        let size = size.filter(|&size| size > 0).context("the session has no unitsize")?;
        ensure!(size <= limits::CHANNELS / 8, "{}", limits::too_many_channels());
        let stream = archive.clone().stream(prefix, size)?;
        // libsigrok 0.3 also names the probes that it did not record.
        probes.retain(|number, _| (1..=8 * size).contains(number));
        let bits = Vec::from_iter(probes.keys().map(|number| number - 1));
        let read = move |channels: &[usize], _, sink: Sink| {
            let bits = Vec::from_iter(channels.iter().map(|&channel| bits[channel]));
            read_levels(stream.clone(), &bits, hz, sink)
        };
        let names = probes.values().map(|name| name.to_string());
        sources.push(Source::new(names.collect(), time_base, Box::new(read)));
    }
    for (number, name) in numbered(&settings, "analog") {
        let is_taken = probes.values().any(|other| other.eq_ignore_ascii_case(name));
        let name = if is_taken { format!("{name} (V)") } else { name.into() };
        let archive = archive.clone();
        let read = move |channels: &[usize], _, sink: Sink| {
            let stream = archive.clone().stream(&format!("analog-1-{number}"), size_of::<f32>())?;
            read_volts(stream, channels.len(), hz, sink)
        };
        let source = Source::new([name].into_iter().collect(), time_base, Box::new(read));
        sources.push(Source { analogue: vec![0], ..source });
    }
    Ok(sources)
}

/// Reads these `bits` of each sample. It skips quickly over samples that repeat, as most do.
fn read_levels(stream: Stream, bits: &[usize], hz: f64, sink: Sink) -> Result<()> {
    let sample = |number: u64, unit: &[u8]| {
        let level = |bit: &usize| u64::from(unit[bit / 8] >> (bit % 8) & 1);
        let high = bits.iter().rev().fold(0, |high, bit| high << 1 | level(bit));
        Sample { time_ns: time_ns(number, hz), high, low: !high & u64::MAX >> (64 - bits.len()) }
    };
    let size = stream.unit_size;
    let mut samples_before = 0;
    stream.read_blocks(|block| {
        let mut at = 0;
        while at < block.len() {
            sink(sample(samples_before + (at / size) as u64, &block[at..]), &[])?;
            at += size + common_length(&block[at..], &block[at + size..]) / size * size;
        }
        samples_before += (block.len() / size) as u64;
        // Any block may be the last, and its last sample then tells where the file ends.
        match block.rchunks(size).next() {
            Some(unit) => sink(sample(samples_before - 1, unit), &[]),
            None => ControlFlow::Continue(()),
        }
    })
}

/// Gives each reading `copies` times, since one channel may be both DIO and MISO.
fn read_volts(stream: Stream, copies: usize, hz: f64, sink: Sink) -> Result<()> {
    let (mut volts, mut number) = (vec![0.0; copies], 0);
    stream.read_blocks(|block| {
        block.chunks_exact(size_of::<f32>()).try_for_each(|unit| {
            volts.fill(f32::from_le_bytes([unit[0], unit[1], unit[2], unit[3]]));
            number += 1;
            sink(Sample { time_ns: time_ns(number - 1, hz), high: 0, low: 0 }, &volts)
        })
    })
}

fn time_ns(number: u64, hz: f64) -> u64 {
    (number as f64 * 1e9 / hz).round() as u64
}

/// The values of the settings `prefix1`, `prefix2` and so on, by their numbers.
fn numbered<'a>(settings: &Settings<'a>, prefix: &str) -> BTreeMap<usize, &'a str> {
    let number = |key: &str| key.strip_prefix(prefix)?.parse().ok();
    settings.iter().filter_map(|(key, &value)| Some((number(key)?, value))).collect()
}

/// How many bytes at the start of `a` and `b` are the same.
fn common_length(a: &[u8], b: &[u8]) -> usize {
    let words = a.chunks_exact(8).zip(b.chunks_exact(8));
    let same = 8 * words.take_while(|(a, b)| a == b).count();
    same + a[same..].iter().zip(&b[same..]).take_while(|(a, b)| a == b).count()
}
