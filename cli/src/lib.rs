//! The code behind the `tm16xx` command. Its API may change in any release.
//!
//! Flags, file paths and the terminal belong to [`commands`]. The other modules take readers and
//! values, and return values.

pub mod capture;
pub mod chip_name;
pub mod commands;
pub mod decode;
pub mod escape;
pub mod export;
pub mod learn;
pub mod playback;
pub mod probe;
pub mod read;
pub mod wiring;
