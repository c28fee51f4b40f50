//! What a person sees on a panel.

mod ascii;

pub use ascii::{picture, shows, text};
