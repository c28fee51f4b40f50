//! Channels of volts, as an oscilloscope gives them.
//!
//! One pass fills a [`Histogram`], which gives a channel's two levels. In later passes a
//! [`Comparator`] turns the volts into logic levels and times the edges, for the [`report`].

mod comparator;
mod histogram;
pub mod report;

pub use comparator::Comparator;
pub use histogram::Histogram;

/// The value of `--threshold`.
#[derive(Clone, Debug, PartialEq)]
pub struct Threshold {
    /// `None` for every channel.
    pub channel: Option<String>,
    pub volts: f32,
}

/// Reads `1.5` or `CH1=1.5V`.
pub fn parse_threshold(text: &str) -> Result<Threshold, String> {
    Ok(match text.rsplit_once('=') {
        Some((name, volts)) => Threshold { channel: Some(name.into()), volts: parse_volts(volts)? },
        None => Threshold { channel: None, volts: parse_volts(text)? },
    })
}

/// Reads the value of `--supply`.
pub fn parse_supply(text: &str) -> Result<f32, String> {
    let volts = parse_volts(text).ok().filter(|volts| (1.0..=7.0).contains(volts));
    volts.ok_or_else(|| "give a supply from 1 to 7 V, such as 5 or 3.3V".into())
}

fn parse_volts(text: &str) -> Result<f32, String> {
    let number = text.trim().trim_end_matches(['V', 'v', ' ']).replace(',', ".");
    let volts = number.parse::<f32>().ok().filter(|volts| volts.is_finite());
    volts.ok_or_else(|| "give volts, such as 1.5 or CH1=1.5".into())
}
