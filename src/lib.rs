#![doc = include_str!("../docs/rustdoc/links.txt")]
#![doc = include_str!("../docs/rustdoc/picture.txt")]
#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "sim")]
extern crate std;

#[cfg(feature = "async")]
pub mod asynch;
#[cfg(feature = "async")]
mod await_point;
pub mod board;
mod brightness;
pub mod chip;
mod display;
mod driver;
mod error;
mod frame;
pub mod keypad;
mod keys;
pub mod listen;
// Its examples run as doctests, and need the simulator.
#[cfg(all(doc, any(feature = "sim", not(doctest))))]
pub mod manual;
pub mod panel;
mod shadow;
#[cfg(feature = "sim")]
pub mod sim;
pub mod transport;
mod update;

pub use brightness::Brightness;
pub use display::Display;
pub use driver::Driver;
pub use error::Error;
pub use frame::{Frame, Grid, Led, Seg};
pub use keys::Keys;
#[doc(inline)]
pub use transport::{Timing, Tm16xx};
