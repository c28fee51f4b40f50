//! What the user knows about a capture that its files may not say.

use super::analogue::Threshold;
use super::time_unit::TimeUnit;

/// Whatever is left out is worked out from the files.
#[derive(Clone, Debug)]
pub struct Options {
    /// The names of the bus's channels.
    pub stb: Option<String>,
    pub clk: Option<String>,
    pub dio: Option<String>,
    pub miso: Option<String>,
    /// The sample rate, in hertz.
    pub rate: Option<f64>,
    pub time_unit: Option<TimeUnit>,
    pub thresholds: Vec<Threshold>,
    /// The chip's supply, in volts.
    pub supply: Option<f32>,
    /// The most that a session may expand to.
    pub max_gib: u32,
}
