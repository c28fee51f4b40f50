//! The chip model: from edges to bytes to registers, with each violation reported.

mod damage;
mod digit_command;
mod family;
mod framing;
mod key_codes;
mod key_scanner;
mod meaning;
mod model;
mod models;
mod registers;
mod rule;
mod serial;
mod transfer;
mod violation;

pub use damage::Damage;
use digit_command::{Control, DigitCommand};
pub(super) use family::Family;
pub use framing::Framing;
pub(super) use key_scanner::KeyScanner;
pub use model::Model;
pub(super) use registers::{Registers, Settings};
pub use rule::Rule;
pub(super) use serial::{Serial, Turn};
pub use transfer::Transfer;
pub use violation::Violation;
