//! The formats in which a wiring is printed.

pub mod c;
mod identifiers;
pub mod rust;
pub mod svg;
