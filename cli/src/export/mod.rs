//! Writes a panel's wiring as code or as a picture.

pub mod c;
mod identifiers;
pub mod rust;
pub mod svg;
