//! Value Change Dump files, through the library's reader.

use std::io::Read;

use anyhow::Result;
use tm16xx_driver::sim::{Sample, Vcd};

use super::source::{Sink, Source};
use crate::capture::input::Input;
use crate::capture::limited::Limited;
use crate::capture::limits;

pub fn is_vcd(text: &[u8]) -> bool {
    const KEYWORDS: [&[u8]; 6] =
        [b"$date", b"$version", b"$comment", b"$timescale", b"$scope", b"$var"];
    text.split(u8::is_ascii_whitespace).any(|word| KEYWORDS.contains(&word))
}

pub fn open(input: Input, rate: Option<f64>) -> Result<Source> {
    let mut vcd = read_header(&input)?;
    let (channels, time_base) = (vcd.channels().clone(), vcd.time_base());
    let time_base = rate.map_or(time_base, |hz| time_base.with_sample_rate(hz));
    // The first time stamp gives the offset. A fault on the way is met and reported later.
    vcd.select(&Vec::from_iter(0..limits::SEARCHED_CHANNELS));
    let _ = vcd.next();
    let read = move |channels: &[usize], _, sink: Sink| read(&input, channels, sink);
    Ok(Source { offset_ns: vcd.offset_ns(), ..Source::new(channels, time_base, Box::new(read)) })
}

fn read(input: &Input, channels: &[usize], sink: Sink) -> Result<()> {
    let mut vcd = read_header(input)?;
    vcd.select(channels);
    let mut last = Sample::default();
    for sample in &mut vcd {
        last = sample?;
        if sink(last, &[]).is_break() {
            return Ok(());
        }
    }
    let _ = sink(Sample { time_ns: vcd.time_ns(), ..last }, &[]);
    Ok(())
}

fn read_header(input: &Input) -> Result<Vcd<impl Read + use<>>> {
    let (text, allowance) = Limited::new(input.text(), "the list of channels", limits::TEXT_MIB);
    let vcd = Vcd::new(text)?;
    allowance.lift();
    Ok(vcd)
}
