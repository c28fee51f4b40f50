//! Debounced key events: presses, clicks, long presses and chords.
//!
//! Pure code with no clock. Pass each scan and the time to [`Keypad::update`], every 1 to 20 ms.
//! The manual's [page on keys](crate::manual::keys) says which setting does what an appliance
//! needs.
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
//!     for event in keypad.update(scan, now_ms) {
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
//! Keys that go down together or are held together are a chord, which gives one `Click`,
//! `DoubleClick` or `LongPress` of all its keys. A finger that rolls from one key to the next gives
//! two clicks: the first key is up within 80 ms of the second's press, and was down alone for at
//! least as long as the two overlap.
//!
//! The long-press time counts from the last key to join. A key that joins after the `LongPress`
//! ends the repeats; for "hold SET, then tap UP", match `Press` and ask [`Keypad::held`]. A chord
//! that is partly let go and then held gives nothing. With [`Keypad::with_chords`], only some
//! chords exist, and other keys do not affect each other.
//!
//! A key that is down when the panel is powered up or plugged in does nothing until it has been
//! released. If it stays down, its only event is `Stuck`.
//!
//! # Chords that cannot be read
//!
//! A chord that is listed in [`Keypad::with_chords`] or [`Keypad::with_long_press_for`] must be
//! possible:
//!
//! - The chip has pins for its keys, and they are fitted.
//! - They are on one KS line, if there are no diodes.
//! - The chip can report them at once, which the two-wire chips mostly cannot.
//!
//! Otherwise a `const` keypad stops the build, and any other gives only [`Event::ImpossibleChord`].
//!
//! # Time
//!
//! The clock may wrap, jitter or be set back. If polling stalls and a key is found up afterwards,
//! that press is no long press and starts no double click.

mod clock;
mod debouncer;
mod event;
mod events;
mod gesture;
mod gestures;
mod ghosting;
mod polling;
mod settings;

pub use event::Event;
pub use events::Events;
pub use polling::Scan;

use crate::Keys;
use crate::chip::Chip;
use clock::Clock;
use debouncer::Debouncer;
use gestures::Gestures;
use polling::Stage;
use settings::Settings;

/// Turns scans into [`Event`]s.
///
/// | Time | Default | With 0 |
/// |---|---|---|
/// | [debounce](Self::with_debounce_ms) | 25 ms | every scan counts |
/// | [long press](Self::with_long_press_ms) | 800 ms | no `LongPress` or `Repeat`: any hold is a `Click` |
/// | [double-click window](Self::with_double_click_ms) | 300 ms, once double clicks are asked for | no `DoubleClick` |
/// | [repeat](Self::with_repeat_ms) | 200 ms | no `Repeat` |
/// | [fastest repeat](Self::with_fastest_repeat_ms) | 0 | repeats do not speed up |
/// | [stuck](Self::with_stuck_ms) | 30 s | no `Stuck` |
/// | [start-up](Self::with_start_up_ms) | 25 ms, or 200 ms on a TM1650 | start-up is the first scan alone |
#[doc(alias = "debounce", alias = "button")]
#[derive(Clone, Debug)]
pub struct Keypad {
    settings: Settings,
    /// A listed chord that can never be read, or else no keys.
    impossible_chord: Keys,
    clock: Clock,
    stage: Stage,
    debouncer: Debouncer,
    gestures: Gestures,
    /// The time since a scan last showed a finger on a key.
    unseen_ms: u32,
    /// Keys that have had a `Press` and are owed a `Release`.
    held: Keys,
    /// Keys that are stuck, or have been down since start-up.
    inert: Keys,
    /// Keys that `swallow` has silenced. While any of them is down, new presses are silenced too.
    swallowed: Keys,
    /// Keys that get no `Press`, because a matrix without diodes may have made them up.
    ghosts: Keys,
}

/// Setting up.
impl Keypad {
    /// A keypad with the default times, every key fitted, and any chord allowed. Its
    /// [start-up](Self::with_start_up_ms) outlasts the chip's first scan, so a key that is held
    /// while the panel is powered up or plugged in does nothing.
    #[doc(alias = "new")]
    pub const fn for_chip<C: Chip>(_chip: &C) -> Self {
        Self {
            settings: Settings::new(C::PROTOCOL, C::KEY_PINS),
            impossible_chord: Keys::empty(),
            clock: Clock::new(),
            stage: Stage::Stopped,
            debouncer: Debouncer::new(),
            gestures: Gestures::NONE,
            unseen_ms: 0,
            held: Keys::empty(),
            inert: Keys::empty(),
            swallowed: Keys::empty(),
            ghosts: Keys::empty(),
        }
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
    /// use tm16xx_driver::{Keys, chip::Tm1638, keypad::Keypad};
    ///
    /// const UP: Keys = Keys::K1_KS1;
    /// const DOWN: Keys = Keys::K2_KS1;
    /// const CHILD_LOCK: Keys = UP.union(DOWN);
    /// const HOLDS: &[(Keys, u32)] = &[(UP, 400), (DOWN, 400), (CHILD_LOCK, 3000)];
    /// const KEYPAD: Keypad = Keypad::for_chip(&Tm1638).with_long_press_for(HOLDS);
    /// ```
    #[doc(alias = "hold")]
    #[must_use]
    pub const fn with_long_press_for(mut self, holds: &'static [(Keys, u32)]) -> Self {
        self.settings.holds = holds;
        self.with_chords_checked()
    }

    /// Only these chords exist, and those in [`with_long_press_for`](Self::with_long_press_for).
    /// All other keys are independent: holding one does not stop another's clicks and repeats,
    /// unless the two could be ghosts in a matrix [without diodes](Self::without_diodes).
    ///
    /// Four keys or chords can be under way at once. More give only `Press` and `Release`.
    #[doc(alias = "combination", alias = "independent")]
    #[must_use]
    pub const fn with_chords(mut self, chords: &'static [Keys]) -> Self {
        self.settings.chords = Some(chords);
        self.with_chords_checked()
    }

    /// Turns double clicks on, and sets how long after a `Release` the next `Press` makes one. A
    /// `Click` then waits that long. They are for all keys, unless you
    /// [choose some](Self::with_double_click_keys).
    #[must_use]
    pub const fn with_double_click_ms(mut self, ms: u32) -> Self {
        self.settings.double_click_ms = ms;
        if self.settings.double_click_keys.is_none() {
            self.settings.double_click_keys = Some(Keys::all());
        }
        self
    }

    /// Turns double clicks on for these keys, and chords of them. The others click at the release.
    #[must_use]
    pub const fn with_double_click_keys(mut self, keys: Keys) -> Self {
        self.settings.double_click_keys = Some(keys);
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
        self.settings.fastest_repeat_ms = ms;
        self
    }

    /// The time from `Press` to `Stuck`. A key whose [listed hold](Self::with_long_press_for) is at
    /// least this long is stuck only after that hold plus this time.
    #[must_use]
    pub const fn with_stuck_ms(mut self, ms: u32) -> Self {
        self.settings.stuck_ms = ms;
        self
    }

    /// Makes start-up last this long after the first scan, and after each failed read.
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
        self.settings.fitted = keys.intersection(Keys::all());
        self.with_chords_checked()
    }

    /// For a matrix without diodes, where keys on different KS lines can show a ghost key.
    ///
    /// A key that makes such a combination gives no `Press` or `Release`, and the gesture under
    /// way comes to nothing. Chords on one KS line still work, and so does rolling to any key.
    #[must_use]
    pub const fn without_diodes(mut self) -> Self {
        self.settings.ghost_check = Some(ghosting::may_be_ghost);
        self.with_chords_checked()
    }

    const fn with_chords_checked(mut self) -> Self {
        self.impossible_chord = self.settings.impossible_chord();
        if !self.impossible_chord.is_empty() {
            a_listed_chord_can_never_be_read();
        }
        self
    }
}

/// Stops the build if it is called in a `const`, and does nothing at run time, where `panic!` would
/// halt the firmware. The compiler cannot say whether a pointer that is out of bounds is null, so
/// it gives up, and its message names this function.
const fn a_listed_chord_can_never_be_read() {
    let out_of_bounds = core::ptr::from_ref(&0_u8).wrapping_add(usize::MAX / 2);
    let _ = out_of_bounds.is_null(); // See "Chords that cannot be read" in the docs of `keypad`.
}

#[cfg(feature = "defmt")]
impl defmt::Format for Keypad {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Keypad {{ held: {}, idle_ms: {}, .. }}", self.held(), self.idle_ms());
    }
}
