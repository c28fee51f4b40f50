//! Works out a panel's wiring from a capture of its display.
//!
//! 1. [`timeline`] plays the capture, and keeps the frames that the appliance meant to show.
//! 2. [`segment_order`] finds the orders of the pins that turn the most patterns into numerals.
//! 3. [`candidate`] lists the digits that each order allows, upright, upside down or halved.
//!    [`roles`] spots the sign, the unit and icons among them.
//! 4. [`digit_order`] arranges them so that they match the user's [`sighting`]s and [`count`]
//!    smoothly. It keeps every arrangement that the evidence does not clearly rule out.
//! 5. If several are left, [`ambiguity`] says what would tell them apart. If one is, [`check`]
//!    reads the whole capture with it, and [`marks`] adds the dots and the colon.
//!
//! If blinking icons keep a clock undecided, [`blinkers`] sets them aside for a second try.
//! [`reading`] joins steps 2 to 4, and [`infer`] runs them all. A wiring is printed
//! only if none of them has a doubt.

mod ambiguity;
mod blinkers;
mod candidate;
mod check;
mod clues;
mod count;
mod digit_order;
mod infer;
mod listing;
mod marks;
mod notation;
mod reading;
mod report;
mod roles;
mod segment_order;
mod sighting;
mod timeline;

pub use clues::{Clues, Part};
pub use infer::infer;
pub use listing::listing;
pub use report::Report;
pub use sighting::Sighting;
pub use timeline::Timeline;
