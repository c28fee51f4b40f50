//! PulseView's and sigrok-cli's session files (.sr): a zip archive of raw samples.

mod archive;

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::thread;

use anyhow::{Context, Result, ensure};
use tm16xx_driver::sim::{Channels, Sample, TimeBase};

use super::source::{BadValue, Sink, Source};
use crate::capture::input::Input;
use crate::capture::{Options, limits, rate};
use archive::{Archive, Stream};

pub const HOW_TO_EXPORT_FROM_LOGIC: &str =
    "in Logic, choose File > Export Data, select the digital channels, and export them as CSV";

type Settings<'a> = BTreeMap<&'a str, &'a str>;

pub struct Session {
    archive: Archive,
    /// `None` if all the channels are analogue.
    logic: Option<Stream>,
    channels: Channels,
    probes: Vec<Probe>,
    rate: Option<f64>,
}

#[derive(Clone, Copy)]
enum Probe {
    /// This bit of each digital sample.
    Bit(usize),
    /// The analogue channel with this number.
    Volts(usize),
}

impl Session {
    pub fn open(input: Input, options: &Options) -> Result<Self> {
        let mut archive = Archive::open(input, options.max_gib)?;
        let metadata = archive.metadata()?;
        let settings = metadata.lines().filter_map(|line| line.split_once('='));
        let settings: Settings = settings.map(|(key, value)| (key.trim(), value.trim())).collect();

        let mut logic = None;
        let (mut names, mut probes) = (Vec::new(), Vec::new());
        if let Some(prefix) = settings.get("capturefile") {
            let unit_size = settings.get("unitsize").and_then(|size| size.parse().ok());
            let unit_size =
                unit_size.filter(|&size| size > 0).context("the session has no unitsize")?;
            ensure!(unit_size <= limits::CHANNELS / 8, "{}", limits::too_many_channels());
            logic = Some(archive.stream(prefix, unit_size)?);
            // libsigrok 0.3 also names the probes that it did not record.
            for (&number, &name) in numbered(&settings, "probe").range(1..=8 * unit_size) {
                names.push(name.to_string());
                probes.push(Probe::Bit(number - 1));
            }
        }
        let digital = names.len();
        for (number, name) in numbered(&settings, "analog") {
            let is_taken = names[..digital].iter().any(|other| other.eq_ignore_ascii_case(name));
            names.push(if is_taken { format!("{name} (V)") } else { name.into() });
            probes.push(Probe::Volts(number));
        }
        let stated_rate = settings.get("samplerate").and_then(|text| rate::parse(text).ok());
        let channels = names.into_iter().collect();
        Ok(Self { archive, logic, channels, probes, rate: options.rate.or(stated_rate) })
    }

    /// Skips quickly over samples that repeat the one before, as most do.
    fn read_logic(&mut self, picker: &Picker, sink: Sink) -> Result<()> {
        let Some(logic) = &mut self.logic else { return Ok(()) };
        let size = logic.unit_size;
        let mut samples_before = 0;
        logic.read_blocks(|block| {
            let mut at = 0;
            while at < block.len() {
                sink(picker.sample(samples_before + (at / size) as u64, &block[at..]), &[])?;
                at += size + common_length(&block[at..], &block[at + size..]) / size * size;
            }
            samples_before += (block.len() / size) as u64;
            // Any block may be the last, and its last sample then tells where the file ends.
            match block.rchunks(size).next() {
                Some(unit) => sink(picker.sample(samples_before - 1, unit), &[]),
                None => ControlFlow::Continue(()),
            }
        })
    }

    /// Reads as far as all of the streams go.
    fn read_mixed(&self, analogue: Vec<Stream>, picker: &Picker, sink: Sink) -> Result<()> {
        thread::scope(|scope| {
            let logic = self.logic.clone().filter(|_| !picker.bits.is_empty());
            let mut logic = logic.map(|logic| logic.spawn(scope));
            let mut analogue: Vec<_> = analogue.into_iter().map(|it| it.spawn(scope)).collect();
            let mut volts = vec![0.0; analogue.len()];
            for number in 0.. {
                for (stream, volts) in analogue.iter_mut().zip(&mut volts) {
                    let Some(unit) = stream.next_unit()? else { return Ok(()) };
                    *volts = f32::from_le_bytes(unit.try_into()?);
                }
                let unit = match &mut logic {
                    Some(logic) => logic.next_unit()?,
                    None => Some(&[][..]),
                };
                if unit.is_none_or(|unit| sink(picker.sample(number, unit), &volts).is_break()) {
                    break;
                }
            }
            Ok(())
        })
    }
}

impl Source for Session {
    fn channels(&self) -> &Channels {
        &self.channels
    }

    fn is_analogue(&self, channel: usize) -> bool {
        matches!(self.probes[channel], Probe::Volts(_))
    }

    fn time_base(&self) -> TimeBase {
        self.rate.map_or(TimeBase::default(), |hz| TimeBase::from_tick_ns(1).with_sample_rate(hz))
    }

    fn read(&mut self, channels: &[usize], _: BadValue, sink: Sink) -> Result<()> {
        let mut picker = Picker { bits: Vec::new(), mask: 0, rate: self.rate.unwrap_or(1e9) };
        let mut analogue = Vec::new();
        for (place, &channel) in channels.iter().enumerate() {
            match self.probes[channel] {
                Probe::Bit(bit) => {
                    picker.bits.push((bit, place));
                    picker.mask |= 1 << place;
                }
                Probe::Volts(number) => {
                    analogue.push(
                        self.archive.stream(&format!("analog-1-{number}"), size_of::<f32>())?,
                    );
                }
            }
        }
        if analogue.is_empty() {
            self.read_logic(&picker, sink)
        } else {
            self.read_mixed(analogue, &picker, sink)
        }
    }
}

/// Makes a [`Sample`] of the chosen digital channels.
struct Picker {
    /// Each one's bit in the session, and its place in the sample.
    bits: Vec<(usize, usize)>,
    /// All of those places.
    mask: u64,
    rate: f64,
}

impl Picker {
    fn sample(&self, number: u64, unit: &[u8]) -> Sample {
        let mut high = 0;
        for &(bit, place) in &self.bits {
            high |= u64::from((unit[bit / 8] >> (bit % 8)) & 1) << place;
        }
        let time_ns = (number as f64 * 1e9 / self.rate).round() as u64;
        Sample { time_ns, high, low: self.mask & !high }
    }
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
