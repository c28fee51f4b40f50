//! PulseView's and sigrok-cli's session files (.sr): a zip archive of raw samples.

use std::collections::BTreeMap;
use std::io::Read;
use std::ops::ControlFlow;

use anyhow::{Context, Result, anyhow, bail, ensure};
use tm16xx_driver::sim::{Channels, Sample, TimeBase};
use zip::ZipArchive;

use super::source::{Levels, Sink, Source};
use crate::capture::input::{Input, read_up_to};
use crate::capture::limited::Limited;
use crate::capture::{CaptureArgs, limits, rate};

pub const HOW_TO_EXPORT_FROM_LOGIC: &str =
    "in Logic, choose File > Export Data, select the digital channels, and export them as CSV";

const SAMPLES_PER_BLOCK: usize = 1 << 14;

type Archive = ZipArchive<Limited<Input>>;

pub struct Session {
    archive: Archive,
    /// The members that hold the samples, in order.
    chunks: Vec<usize>,
    /// The bytes in a sample.
    unit_size: usize,
    channels: Channels,
    /// Each channel's bit in a sample.
    bits: Vec<usize>,
    rate: Option<f64>,
}

impl Session {
    pub fn open(input: Input, args: &CaptureArgs) -> Result<Self> {
        let (input, allowance) = Limited::new(input, "its directory", limits::ZIP_DIRECTORY_MIB);
        let mut archive =
            ZipArchive::new(input).context("the zip archive is damaged or cut short")?;
        allowance.lift();
        let metadata = read_metadata(&mut archive)?;
        let settings = metadata.lines().filter_map(|line| line.split_once('='));
        let settings: BTreeMap<_, _> =
            settings.map(|(key, value)| (key.trim(), value.trim())).collect();

        let prefix = settings.get("capturefile").context("the session has no digital channels")?;
        let unit_size = settings.get("unitsize").and_then(|size| size.parse().ok());
        let unit_size =
            unit_size.filter(|&size| size > 0).context("the session has no unitsize")?;
        ensure!(unit_size <= limits::CHANNELS / 8, "{}", limits::too_many_channels());
        let probes: BTreeMap<usize, String> = settings
            .iter()
            .filter_map(|(key, name)| {
                Some((key.strip_prefix("probe")?.parse().ok()?, name.to_string()))
            })
            .collect();
        let is_in_sample = |probe: &usize| (1..=8 * unit_size).contains(probe);
        ensure!(
            probes.keys().all(is_in_sample),
            "the session names a channel that its samples lack"
        );

        let stated_rate = settings.get("samplerate").and_then(|text| rate::parse(text).ok());
        Ok(Self {
            chunks: find_chunks(&mut archive, prefix, args.max_size)?,
            archive,
            unit_size,
            bits: probes.keys().map(|probe| probe - 1).collect(),
            channels: probes.into_values().collect(),
            rate: args.rate.or(stated_rate),
        })
    }

    /// Gives `each` the samples in blocks. A sample may be split between two chunks.
    fn read_blocks(&mut self, mut each: impl FnMut(&[u8]) -> ControlFlow<()>) -> Result<()> {
        let mut block = vec![0; SAMPLES_PER_BLOCK * self.unit_size];
        let mut filled = 0;
        for &chunk in &self.chunks {
            let mut chunk = self.archive.by_index(chunk)?;
            let mut left = chunk.size();
            loop {
                let count = chunk.read(&mut block[filled..]).context("the session is damaged")?;
                if count == 0 {
                    break;
                }
                left = left
                    .checked_sub(count as u64)
                    .context("the session expands to more than the size that it states")?;
                filled += count;
                let whole = filled - filled % self.unit_size;
                if each(&block[..whole]).is_break() {
                    return Ok(());
                }
                block.copy_within(whole..filled, 0);
                filled -= whole;
            }
        }
        ensure!(filled == 0, "the file is cut short");
        Ok(())
    }
}

impl Source for Session {
    fn channels(&self) -> &Channels {
        &self.channels
    }

    fn time_base(&self) -> TimeBase {
        self.rate.map_or(TimeBase::default(), |hz| TimeBase::from_tick_ns(1).with_sample_rate(hz))
    }

    fn read(&mut self, channels: &[usize], _: Levels, sink: Sink) -> Result<()> {
        let bits: Vec<_> = channels.iter().map(|&channel| self.bits[channel]).collect();
        let all = (0..bits.len()).fold(0_u64, |all, place| all | 1 << place);
        let (size, rate) = (self.unit_size, self.rate.unwrap_or(1e9));
        let (mut samples_before, mut last) = (0, None);
        self.read_blocks(|block| {
            let mut at = 0;
            while at < block.len() {
                let unit = &block[at..at + size];
                let levels = bits.iter().rev().map(|bit| u64::from(unit[bit / 8] >> (bit % 8) & 1));
                let high = levels.fold(0, |high, level| high << 1 | level);
                if last.replace(high) != Some(high) {
                    let index = samples_before + (at / size) as u64;
                    let time_ns = (index as f64 * 1e9 / rate).round() as u64;
                    sink(Sample { time_ns, high, low: all & !high })?;
                }
                // Most samples repeat the one before.
                at += size + common_length(&block[at..], &block[at + size..]) / size * size;
            }
            samples_before += (block.len() / size) as u64;
            ControlFlow::Continue(())
        })
    }
}

/// How many bytes at the start of `a` and `b` are the same.
fn common_length(a: &[u8], b: &[u8]) -> usize {
    let words = a.chunks_exact(8).zip(b.chunks_exact(8));
    let same = 8 * words.take_while(|(a, b)| a == b).count();
    same + a[same..].iter().zip(&b[same..]).take_while(|(a, b)| a == b).count()
}

fn read_metadata(archive: &mut Archive) -> Result<String> {
    let has = |name| archive.index_for_name(name).is_some();
    if has("meta.json") {
        bail!("this is a Saleae .sal file, whose format is not public; {HOW_TO_EXPORT_FROM_LOGIC}");
    }
    ensure!(
        !has("[Content_Types].xml") && !has("mimetype"),
        "this is a spreadsheet; save it as CSV"
    );
    ensure!(has("metadata"), "this zip archive is not a PulseView session; unpack it first");
    let most = limits::TEXT_MIB << 20;
    let metadata =
        read_up_to(archive.by_name("metadata")?, most).context("the session is damaged")?;
    ensure!(
        (metadata.len() as u64) < most,
        "the list of channels is longer than the limit of {} MiB",
        limits::TEXT_MIB
    );
    Ok(String::from_utf8_lossy(&metadata).into_owned())
}

/// The members named `prefix-1`, `prefix-2` and so on or, in old sessions, just `prefix`.
fn find_chunks(archive: &mut Archive, prefix: &str, max_gib: u32) -> Result<Vec<usize>> {
    let numbered = format!("{prefix}-");
    let count = archive.file_names().filter(|name| name.starts_with(&numbered)).count();
    let names: Vec<_> = match count {
        0 => vec![prefix.into()],
        _ => (1..=count).map(|number| format!("{numbered}{number}")).collect(),
    };
    let (mut chunks, mut size) = (Vec::new(), 0_u64);
    for name in names {
        let chunk = archive.index_for_name(&name);
        let chunk = chunk.ok_or_else(|| anyhow!("the session lacks its samples in {name:?}"))?;
        size = size.saturating_add(archive.by_index_raw(chunk)?.size());
        chunks.push(chunk);
    }
    ensure!(
        size <= u64::from(max_gib) << 30,
        "the session expands to more than the limit of {max_gib} GiB; --max-size raises it"
    );
    Ok(chunks)
}
