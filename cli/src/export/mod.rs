//! Writes a panel's wiring as code or as a picture.

pub mod c;
pub mod esphome;
mod identifiers;
pub mod prefix;
pub mod rust;
pub mod signed;
pub mod svg;
