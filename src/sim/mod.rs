//! A pin-level chip for host tests. Needs `std`.
//!
//! [`Sim`] hands out pins and a delay on a virtual clock, and behaves as the chip does: junk in
//! the RAM at power-on, open-drain DIO, keys latched once a scan, display modes. It reports each
//! violation of a [`Rule`]. Its [`Model`]s come from the datasheets and share no table with
//! [`chip`](crate::chip), so it is a second opinion on the driver too.
//!
//! ```
//! use tm16xx_driver::board::led_and_key::{CHIP, DIGITS, S3};
//! use tm16xx_driver::sim::{Model, Sim};
//! use tm16xx_driver::{Driver, Error, Frame};
//!
//! let sim = Sim::new(Model::TM1638);
//! let mut display = Driver::new(CHIP, sim.bus());
//!
//! let mut frame = Frame::new();
//! DIGITS.text(&mut frame, "-4.2°C")?;
//! display.show(&frame)?;
//! assert_eq!(DIGITS.read(&sim.lit()), "-4.2°C   ");
//!
//! sim.press(S3);
//! sim.advance_ms(10);
//! assert_eq!(display.read_keys()?, S3);
//! assert_eq!(sim.violations(), []);
//!
//! sim.unplug();
//! assert_eq!(display.read_keys(), Err(Error::NoReply));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Replay`] runs a logic analyser's capture through the same chip.

mod bench;
mod capture;
mod chip;
mod picture;

pub use bench::*;
pub use capture::*;
pub use chip::{Framing, Model, Rule, Transfer, Violation};
pub use picture::*;
