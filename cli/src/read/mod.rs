//! Lists what a display showed in a capture, given its wiring.

mod event;
mod keys;
mod listing;
mod misfit;
mod readings;
mod watcher;

pub use event::Event;
pub use keys::pressed;
pub use listing::Blinks;
pub use misfit::Evidence;
pub use readings::Sources;
pub use watcher::{Findings, Watcher};
