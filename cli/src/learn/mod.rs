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
//! [`reading`] joins steps 2 to 4, and [`number`] adds the checks of step 5. [`infer`] puts the
//! number into a new or a known panel, with the icons and the [`keys`]. The wiring is decided only
//! if no step has a doubt.

mod ambiguity;
mod blinkers;
mod candidate;
mod check;
mod clues;
mod count;
mod digit_order;
mod infer;
mod keys;
mod listing;
mod marks;
mod notation;
mod number;
mod part;
mod reading;
mod report;
mod roles;
mod segment_order;
mod sighting;
mod timeline;

pub use clues::Clues;
pub use infer::infer;
pub use listing::listing;
pub use part::Part;
pub use report::Report;
pub use sighting::Sighting;
pub use timeline::Timeline;
