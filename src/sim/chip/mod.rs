//! The chip model: from edges to bytes to registers, with each violation reported.

mod model;
mod models;
mod registers;
mod rule;
mod serial;
mod transfer;

pub use model::Model;
pub(super) use registers::Registers;
pub use rule::{Rule, Violation};
pub(super) use serial::{OUTPUT_DELAY_NS, Serial, minimum_ns};
pub use transfer::Transfer;
