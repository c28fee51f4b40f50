//! What a person sees on a panel.

mod ascii;
mod reading;
mod shape;
mod svg;

pub use ascii::picture;
pub use reading::{assert_shows, shows};
pub use svg::Svg;
