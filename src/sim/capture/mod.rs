//! Runs a logic analyser's capture through the simulated chip.
//!
//! `Vcd` reads a file as samples, `Decoder` turns samples into transfers, and `Replay` joins the
//! two.

mod change;
mod channels;
mod clocking;
mod decoder;
mod diagnosis;
mod error;
mod ram_table;
mod receiver;
mod replay;
mod sample;
mod sample_grid;
mod sampling;
mod time_base;
mod vcd;

pub use self::vcd::Vcd;
pub use super::chip::Damage;
pub use channels::Channels;
pub use decoder::Decoder;
pub use error::CaptureError;
pub use replay::Replay;
pub use sample::Sample;
pub use time_base::TimeBase;
