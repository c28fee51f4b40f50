//! Lists what a display showed in a capture, given its wiring.

mod event;
mod misfit;
mod watcher;

pub use event::Event;
pub use watcher::{Findings, Watcher};
