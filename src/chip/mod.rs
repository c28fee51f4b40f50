//! The chips: an address map and at most a key decoder each, with no I/O.
//!
//! A chip without display modes is a unit struct, such as [`Tm1638`]. One with modes takes a
//! `Mode` from its own module, as in `Tt1628::new(tt1628::Mode::Grids7)`. A compatible part is
//! another name for the same type.
//!
//! # Adding a chip
//!
//! ```
//! use tm16xx_driver::chip::{AddressMap, Chip, KeyLayout, KeyScan};
//! use tm16xx_driver::{Grid, Keys};
//!
//! /// Six grids × nine segments, with keys on K1 × KS1–4.
//! struct Salvaged;
//!
//! impl Salvaged {
//!     // Inherent and `const`, so that `assert_wiring!` can call it.
//!     const fn address_map(&self) -> AddressMap {
//!         AddressMap::new(Grid::G6, 0x01FF)
//!     }
//! }
//!
//! impl Chip for Salvaged {
//!     fn address_map(&self) -> AddressMap {
//!         Salvaged::address_map(self)
//!     }
//! }
//!
//! impl KeyScan for Salvaged {
//!     type Reply = [u8; 2];
//!     const KEYS: Keys = KeyLayout::Triples.decode([0xFF; 2], [0x09; 2]);
//!
//!     fn decode_keys(&self, reply: [u8; 2]) -> Keys {
//!         KeyLayout::Triples.decode(reply, [0x09; 2])
//!     }
//! }
//!
//! assert_eq!(Salvaged.decode_keys([0x00, 0x08]), Keys::K1_KS4);
//! ```

mod address_map;
#[cfg(feature = "sim")]
#[doc(hidden)]
pub mod catalogue;
mod compatible;
mod declare;
mod key_code;
mod key_layout;
mod protocol;

// The one list of chips: each one's module, its type, and the types that `compatible` has as other
// names for it. A module is public if it has a `Mode`.
declare::list! {
    pub mod fd620: Fd620;
    pub mod fd628: Fd628;
    mod fd655: Fd655;
    mod fd6551: Fd6551;
    mod hbs658: Hbs658;
    pub mod pt6961: Pt6961;
    mod tm1616: Tm1616;
    pub mod tm1618: Tm1618, Aip1618;
    pub mod tm1620: Tm1620;
    pub mod tm1620b: Tm1620b;
    pub mod tm1623: Tm1623;
    pub mod tm1624: Tm1624;
    mod tm1629: Tm1629;
    mod tm1629c: Tm1629c;
    pub mod tm1630: Tm1630;
    mod tm1636: Tm1636;
    mod tm1637: Tm1637;
    mod tm1638: Tm1638;
    mod tm1639: Tm1639;
    mod tm1640: Tm1640, Tm1640b, Aip1640;
    mod tm1650: Tm1650, Aip650, Fd650;
    mod tm1651: Tm1651;
    pub mod tt1628: Tt1628, Tt1668, Tm1628, Tm1668, Pt6964, Aip1628, Sm1628c;
    mod tt1629a: Tt1629a, Tm1629a;
    mod tt1629bx: Tt1629bx, Tm1629b;
}

pub use address_map::AddressMap;
pub use key_layout::KeyLayout;
pub use protocol::Protocol;

pub use compatible::*;

use crate::Keys;

/// A chip of the TM16xx family.
pub trait Chip {
    /// The protocol in its address map, so that the wrong transport stops the build. Without it,
    /// every call on the wrong transport returns [`WrongTransport`](crate::Error::WrongTransport).
    const PROTOCOL: Option<Protocol> = None;

    /// Its [`KeyScan::KEYS`], so that a [`Keypad`](crate::keypad::Keypad) can refuse a chord on
    /// other pins. For a chip without key pins this is all keys, since they come from elsewhere.
    const KEY_PINS: Keys = Keys::all();

    /// Its pins, RAM and protocol in its present mode.
    fn address_map(&self) -> AddressMap;
}

/// A chip with several display modes, which [`set_mode`](crate::Driver::set_mode) switches.
pub trait MultiMode: Chip {
    /// Its modes.
    type Mode;

    /// Makes [`Chip::address_map`] describe `mode`.
    fn set_mode(&mut self, mode: Self::Mode);
}

/// A chip that scans keys, which [`read_keys`](crate::Driver::read_keys) needs.
#[diagnostic::on_unimplemented(message = "`{Self}` has no key-scan pins")]
pub trait KeyScan: Chip {
    /// Exactly the bytes that it answers a key read with, such as `[u8; 4]`.
    type Reply: AsMut<[u8]> + Default;

    /// The keys that it has pins for, which the wiring check goes by.
    const KEYS: Keys;

    /// The pressed keys in a reply, with the spare bits left out.
    fn decode_keys(&self, reply: Self::Reply) -> Keys;
}
