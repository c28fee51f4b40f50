//! Debounced key events: presses, clicks, long presses and chords.
//!
//! Pure code with no clock. Pass each scan and the time to [`Keypad::update`], every 1 to 20 ms.
//!
//! ```
//! use tm16xx_driver::Keys;
//! use tm16xx_driver::keypad::{Event, Keypad};
//!
//! const UP: Keys = Keys::K1_KS1;
//! const DOWN: Keys = Keys::K2_KS1;
//! // In a pattern, `UP | DOWN` means either key. A chord needs a constant of its own.
//! const BOTH: Keys = UP.union(DOWN);
//!
//! let mut keypad = Keypad::new().with_fitted(BOTH);
//! let mut locked = false;
//! for now_ms in (0..2000).step_by(10) {
//!     // In firmware, this is `display.read_keys()`.
//!     let scan: Result<Keys, ()> = Ok(if now_ms < 100 { Keys::empty() } else { BOTH });
//!     let events = match scan {
//!         Ok(keys) => keypad.update(keys, now_ms),
//!         Err(_) => keypad.cancel(),
//!     };
//!     for event in events {
//!         match event {
//!             Event::LongPress(BOTH) => locked = !locked,
//!             Event::Click(UP | DOWN) => unreachable!("one key alone, clicked"),
//!             _ => {}
//!         }
//!     }
//! }
//! assert!(locked);
//! ```
//!
//! # Gestures
//!
//! Keys that overlap in time are one gesture, from the first key down to the last key up. It
//! gives one `Click`, `DoubleClick` or `LongPress` of all its keys. The long-press time counts
//! from the last key to join. A key that joins after the `LongPress` only ends the repeats; for
//! "hold SET, then tap UP", match `Press` and ask [`Keypad::held`]. A chord that is partly let
//! go and then held gives nothing.
//!
//! A key that is down at start-up does nothing until it has been released. If it stays
//! down, its only event is `Stuck`.
//!
//! # An appliance's keys
//!
//! | To | Use |
//! |---|---|
//! | give a key or chord a hold time of its own | [`Keypad::with_long_press_for`] |
//! | make a held key count ever faster | [`Keypad::with_fastest_repeat_ms`] |
//! | count every quick tap, and keep double clicks for some keys | [`Keypad::with_double_click_keys`] |
//! | dim the panel when it is left alone | [`Keypad::idle_ms`] |
//! | let the key that wakes the panel do nothing else | [`Keypad::swallow`] |
//!
//! The `air_fryer` example uses them all.
//!
//! # Time
//!
//! The clock may wrap, jitter or be set back. If polling stalls and a key is found up afterwards,
//! that press is no long press and starts no double click.

mod clock;
mod debouncer;
mod event;
mod events;
mod gestures;
mod ghosting;
mod key_set;
#[expect(clippy::module_inception, reason = "a type lives in the file that is named after it")]
mod keypad;
mod reports;
mod settings;

pub use event::Event;
pub use events::Events;
pub use keypad::Keypad;
