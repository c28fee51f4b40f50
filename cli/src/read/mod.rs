//! Lists what a display showed in a capture, given its wiring.

mod event;
mod watcher;

pub use event::Event;
pub use watcher::Watcher;
