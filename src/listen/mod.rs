//! Reads an appliance's display off its bus, and presses its keys.
//!
//! | Type | Job |
//! |---|---|
//! | [`Listener`] | follows the bus beside the real chip, and never drives it |
//! | [`Emulator`] | takes the chip's place, and answers key reads |
//! | [`Reader`] | gives readings: the number, time or text of each [`Readout`], and the state of each icon |
//! | [`Settler`] | picks the frames that stay from those that the appliance only passes through |
//!
//! **Many appliances are not isolated from the mains.** Read the manual's
//! [page on listening](crate::manual::listening) before you connect anything.
//!
//! ```
//! use tm16xx_driver::Keys;
//! use tm16xx_driver::chip::Tm1637;
//! use tm16xx_driver::listen::Listener;
//!
//! let mut listener = Listener::new(Tm1637);
//! listener.transfer(&[0xC0, 0x06, 0x5B]);
//! listener.transfer(&[0x42, 0xF5]);
//! assert_eq!(listener.frame().as_bytes()[..4], [0x06, 0x00, 0x5B, 0x00]);
//! assert_eq!(listener.keys(), Keys::K1_KS3);
//! ```

mod chip_state;
mod command;
mod emulator;
mod key_reply;
mod listener;
mod reader;
mod receiver;
mod settler;

pub use emulator::Emulator;
pub use key_reply::encode_keys;
pub use listener::{Counts, Listener};
pub use reader::{Change, IconState, Reader, Readout, Value};
pub use settler::Settler;
