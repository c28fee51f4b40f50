//! The bridge, which makes transfers on a chip's pins for a host on a serial port.
//!
//! The firmware in `examples/rp2040-bridge` includes `message.rs` and `server.rs` as they are, so
//! those two are `no_std`.

mod client;
mod message;
mod server;

pub use client::{ChipFault, Client};
pub use server::Server;
