//! Debounced key events: presses, clicks, long presses and chords.
//!
//! Pure code with no clock. Pass each scan and the time to [`Keypad::update`], every 1 to 20 ms.
//! The manual's [page on keys](crate::manual::keys) says which setting does what an appliance needs.
//!
//! ```
//! use tm16xx_driver::{Keys, chip::Tm1638};
//! use tm16xx_driver::keypad::{Event, Keypad};
//!
//! const UP: Keys = Keys::K1_KS1;
//! const DOWN: Keys = Keys::K2_KS1;
//! // In a pattern, `UP | DOWN` means either key. A chord needs a constant of its own.
//! const BOTH: Keys = UP.union(DOWN);
//!
//! let mut keypad = Keypad::for_chip(&Tm1638).with_fitted(BOTH);
//! let mut locked = false;
//! for now_ms in (0..2000).step_by(10) {
//!     // In firmware, this is `display.read_keys()`.
//!     let scan: Result<Keys, ()> = Ok(if now_ms < 100 { Keys::empty() } else { BOTH });
//!     let events = match scan {
//!         Ok(keys) => keypad.update(keys, now_ms),
//!         Err(_) => keypad.cancel_at(now_ms),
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
//! With [`Keypad::for_chip`], a key that is down when the panel is powered up or plugged in does
//! nothing until it has been released. If it stays down, its only event is `Stuck`.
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
mod polling;
mod settings;

pub use event::Event;
pub use events::Events;

use crate::Keys;
use crate::chip::Chip;
use clock::Clock;
use debouncer::Debouncer;
use gestures::Gestures;
use ghosting::may_be_ghost;
use key_set::KeySet;
use polling::Stage;
use settings::Settings;

/// Turns scans into [`Event`]s.
///
/// | Time | Default | With 0 |
/// |---|---|---|
/// | [debounce](Self::with_debounce_ms) | 25 ms | every scan counts |
/// | [long press](Self::with_long_press_ms) | 800 ms | no `LongPress` or `Repeat`: any hold is a `Click` |
/// | [double-click window](Self::with_double_click_ms) | 300 ms | `Click` comes at once |
/// | [repeat](Self::with_repeat_ms) | 200 ms | no `Repeat` |
/// | [fastest repeat](Self::with_fastest_repeat_ms) | 0 | repeats do not speed up |
/// | [stuck](Self::with_stuck_ms) | 30 s | no `Stuck` |
/// | [start-up](Self::with_start_up_ms) | 0, or [the chip's](Self::for_chip) | start-up is the first scan alone |
#[doc(alias = "debounce", alias = "button")]
#[derive(Clone, Debug)]
// It was released with this, and cargo-semver-checks counts taking it away as a break.
#[repr(C)]
pub struct Keypad {
    clock: Clock,
    stage: Stage,
    /// The time since a scan last showed a key of a gesture down.
    unseen_ms: u32,
    gestures: Gestures,
    /// Keys that have had a `Press` and are owed a `Release`.
    held: KeySet,
    /// Keys that are stuck, or have been down since start-up.
    inert: KeySet,
    debouncer: Debouncer,
    /// A pointer, so that only firmware for a matrix without diodes links the function.
    ghost_check: Option<fn(KeySet, KeySet, bool) -> bool>,
    settings: Settings,
}

/// Setting up.
impl Keypad {
    /// A keypad with the default times, every key fitted, and any combination allowed.
    pub const fn new() -> Self {
        Self {
            settings: Settings::new(),
            ghost_check: None,
            clock: Clock::new(),
            stage: Stage::Stopped,
            unseen_ms: 0,
            debouncer: Debouncer::new(),
            gestures: Gestures::new(),
            held: KeySet::EMPTY,
            inert: KeySet::EMPTY,
        }
    }

    /// A keypad for this chip: as [`new`](Self::new), with a [start-up](Self::with_start_up_ms)
    /// that outlasts the chip's first scan. A key that is held while the panel is powered up or
    /// plugged in then does nothing.
    pub fn for_chip(chip: &(impl Chip + ?Sized)) -> Self {
        // A TM1650 reports a key after two scans, which are up to 80 ms apart. The other chips
        // report it after one, within 11.4 ms.
        let is_slow = chip.address_map().protocol().is_i2c();
        Self::new().with_start_up_ms(if is_slow { 200 } else { 25 })
    }

    /// How long a change must last. A chip repeats one sample for up to 11.4 ms, so under 12 ms
    /// a single bad scan can get through.
    #[must_use]
    pub const fn with_debounce_ms(mut self, ms: u16) -> Self {
        self.settings.debounce_ms = ms;
        self
    }

    /// The time from `Press` to `LongPress`.
    #[must_use]
    pub const fn with_long_press_ms(mut self, ms: u32) -> Self {
        self.settings.long_press_ms = ms;
        self
    }

    /// Long-press times for some keys or chords, in place of the common one. With 0, any hold of
    /// those keys is a `Click`.
    ///
    /// A listed chord is timed from its last key, and works even if that key lands after the first
    /// one's `LongPress`.
    ///
    /// ```
    /// use tm16xx_driver::{Keys, keypad::Keypad};
    ///
    /// const UP: Keys = Keys::K1_KS1;
    /// const DOWN: Keys = Keys::K2_KS1;
    /// const CHILD_LOCK: Keys = UP.union(DOWN);
    /// const HOLDS: &[(Keys, u32)] = &[(UP, 400), (DOWN, 400), (CHILD_LOCK, 3000)];
    /// let keypad = Keypad::new().with_long_press_for(HOLDS);
    /// ```
    #[doc(alias = "hold")]
    #[must_use]
    pub const fn with_long_press_for(mut self, holds: &'static [(Keys, u32)]) -> Self {
        self.settings.holds = holds;
        self
    }

    /// How long after a `Release` the next `Press` makes a double click. `Click` waits that long,
    /// so turn it off if you use `Click` and not `DoubleClick`.
    #[must_use]
    pub const fn with_double_click_ms(mut self, ms: u32) -> Self {
        self.settings.double_click_ms = ms;
        self
    }

    /// Only these keys, and chords of them, can be double-clicked. The others click at once.
    #[must_use]
    pub const fn with_double_click_keys(mut self, keys: Keys) -> Self {
        self.settings.double_click_keys = KeySet::new(keys);
        self
    }

    /// The time from `LongPress` to the first `Repeat`, and between repeats.
    #[must_use]
    pub const fn with_repeat_ms(mut self, ms: u32) -> Self {
        self.settings.repeat_ms = ms;
        self
    }

    /// Makes each repeat come an eighth sooner than the last, until they are this far apart.
    #[doc(alias = "acceleration")]
    #[must_use]
    pub const fn with_fastest_repeat_ms(mut self, ms: u32) -> Self {
        self.settings.fastest_repeat_ms = if ms > 0xFFFF { 0xFFFF } else { ms as u16 };
        self
    }

    /// The time from `Press` to `Stuck`.
    #[must_use]
    pub const fn with_stuck_ms(mut self, ms: u32) -> Self {
        self.settings.stuck_ms = ms;
        self
    }

    /// Makes start-up last this long after the first scan, and after each [`cancel`](Self::cancel).
    ///
    /// A chip reads no keys for a while after it gets its supply: up to 11.4 ms, or 160 ms on a
    /// TM1650. A key that was down all along counts as a press unless start-up lasts longer than
    /// that. [`for_chip`](Self::for_chip) sets a time that does.
    #[must_use]
    pub const fn with_start_up_ms(mut self, ms: u32) -> Self {
        self.settings.start_up_ms = ms;
        self
    }

    /// Ignores all keys but these, so that noise cannot press one that is not on the panel.
    #[must_use]
    pub const fn with_fitted(mut self, keys: Keys) -> Self {
        self.settings.fitted = KeySet::new(keys);
        self
    }

    /// For a matrix without diodes, where keys on different KS lines can show a ghost key.
    ///
    /// A key that makes such a combination gives no `Press` or `Release`, and the gesture under
    /// way comes to nothing. Chords on one KS line still work.
    #[must_use]
    pub const fn without_diodes(mut self) -> Self {
        self.ghost_check = Some(may_be_ghost);
        self
    }
}

impl Default for Keypad {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Keypad {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Keypad {{ held: {}, idle_ms: {}, .. }}", self.held(), self.idle_ms());
    }
}
