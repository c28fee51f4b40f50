//! The test bench: wires, a virtual clock, and the pins and buses that a driver is given.

mod pins;
mod sim;
mod socket;
mod spi;
mod trace;
mod wires;

pub use pins::{Delay, DelayKind, Line, Pin, PinFault};
pub use sim::Sim;
pub use spi::SpiBus;
