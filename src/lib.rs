#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "sim")]
extern crate std;

#[cfg(feature = "async")]
pub mod asynch;
pub mod board;
mod brightness;
pub mod chip;
mod driver;
mod error;
mod frame;
pub mod keypad;
mod keys;
pub mod panel;
mod shadow;
#[cfg(feature = "sim")]
pub mod sim;
pub mod transport;
mod update;

pub use brightness::Brightness;
pub use driver::Driver;
pub use error::{BusError, Error};
pub use frame::{Frame, Grid, Led, Seg};
pub use keys::Keys;
#[doc(inline)]
pub use transport::{Timing, Tm16xx};

/// The manual's examples run as doctests.
#[cfg(all(doctest, feature = "sim"))]
#[doc = include_str!("../docs/testing.md")]
#[doc = include_str!("../docs/wiring.md")]
struct Manual;
