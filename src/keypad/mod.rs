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

mod debounce;
mod event;
mod gesture;

pub use event::{Event, Events};

use crate::Keys;
use debounce::Debouncer;
use gesture::{Gestures, Times};

/// Turns scans into [`Event`]s.
///
/// | Time | Default | With 0 |
/// |---|---|---|
/// | [debounce](Self::with_debounce_ms) | 25 ms | every scan is believed |
/// | [long press](Self::with_long_press_ms) | 800 ms | no `LongPress` or `Repeat`: any hold is a `Click` |
/// | [double-click window](Self::with_double_click_ms) | 300 ms | `Click` comes at once |
/// | [repeat](Self::with_repeat_ms) | 200 ms | no `Repeat` |
/// | [stuck](Self::with_stuck_ms) | 30 s | no `Stuck` |
/// | [start-up](Self::with_start_up_ms) | 0 | start-up is the first scan alone |
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Keypad {
    times: Times,
    fitted: Keys,
    has_diodes: bool,

    /// The time of the last scan; `None` until the first.
    last_ms: Option<u32>,
    /// The time since the first scan, until start-up is over.
    starting_for_ms: Option<u32>,
    debouncer: Debouncer,
    gestures: Gestures,
    /// Keys that have had a `Press` and are owed a `Release`.
    held: Keys,
    /// Keys that are stuck, or have been down since start-up.
    inert: Keys,
    /// Keys that have had their `Stuck`.
    stuck: Keys,
}

impl Keypad {
    /// A clock that steps back by less than this is waited for; by more, it has been set anew.
    const JITTER_MS: u32 = 1000;

    /// A keypad with the default times, every key fitted, and any combination allowed.
    pub const fn new() -> Self {
        Self {
            times: Times {
                debounce_ms: 25,
                long_press_ms: 800,
                double_click_ms: 300,
                repeat_ms: 200,
                stuck_ms: 30_000,
                start_up_ms: 0,
            },
            fitted: Keys::all(),
            has_diodes: true,
            last_ms: None,
            starting_for_ms: Some(0),
            debouncer: Debouncer::new(Keys::empty()),
            gestures: Gestures::new(),
            held: Keys::empty(),
            inert: Keys::empty(),
            stuck: Keys::empty(),
        }
    }

    /// How long a change must last. A chip repeats one sample for up to 11.4 ms, so under 12 ms
    /// a single bad scan can get through.
    #[must_use]
    pub const fn with_debounce_ms(mut self, ms: u16) -> Self {
        self.times.debounce_ms = ms;
        self
    }

    /// The time from `Press` to `LongPress`.
    #[must_use]
    pub const fn with_long_press_ms(mut self, ms: u32) -> Self {
        self.times.long_press_ms = ms;
        self
    }

    /// How long after a `Release` the next `Press` makes a double click. `Click` waits that long,
    /// so turn it off if you use `Click` and not `DoubleClick`.
    #[must_use]
    pub const fn with_double_click_ms(mut self, ms: u32) -> Self {
        self.times.double_click_ms = ms;
        self
    }

    /// The time from `LongPress` to the first `Repeat`, and between repeats.
    #[must_use]
    pub const fn with_repeat_ms(mut self, ms: u32) -> Self {
        self.times.repeat_ms = ms;
        self
    }

    /// The time from `Press` to `Stuck`.
    #[must_use]
    pub const fn with_stuck_ms(mut self, ms: u32) -> Self {
        self.times.stuck_ms = ms;
        self
    }

    /// Makes start-up last this long after the first scan, and after each [`cancel`](Self::cancel).
    ///
    /// A chip reads no keys for up to 11.4 ms after it gets its supply. If the panel can be
    /// plugged in with a key down, 25 ms keeps that key from counting as a press.
    #[must_use]
    pub const fn with_start_up_ms(mut self, ms: u32) -> Self {
        self.times.start_up_ms = ms;
        self
    }

    /// Ignores all keys but these, so that noise cannot press one that is not on the panel.
    #[must_use]
    pub const fn with_fitted(mut self, keys: Keys) -> Self {
        self.fitted = keys;
        self
    }

    /// For a matrix without diodes, where keys on different KS lines can show a phantom key.
    ///
    /// A key that makes such a combination gives no `Press` or `Release`, and the gesture under
    /// way comes to nothing. Chords on one KS line still work.
    #[must_use]
    pub const fn without_diodes(mut self) -> Self {
        self.has_diodes = false;
        self
    }

    /// The keys that have had their `Press` and not yet their `Release`.
    pub const fn held(&self) -> Keys {
        self.held
    }

    /// Takes a scan that was read at `now_ms`, on a millisecond clock that may wrap.
    pub fn update(&mut self, keys: Keys, now_ms: u32) -> Events {
        let scan = keys & self.fitted & Keys::all();
        let mut events = Events::new();
        let step_ms = self.step_to(now_ms);
        if let Some(elapsed_ms) = self.starting_for_ms {
            let elapsed_ms = elapsed_ms.saturating_add(step_ms);
            self.starting_for_ms = (elapsed_ms < self.times.start_up_ms).then_some(elapsed_ms);
            // A chip that has just come back has not scanned yet, so keys that were down
            // before the failure have to be seen up for the debounce time.
            self.inert = scan | self.debouncer.down;
            self.debouncer = Debouncer::new(self.inert);
            return events;
        }

        let before = self.debouncer.down;
        self.debouncer.update(scan, step_ms, self.times.debounce_ms);
        let down = self.debouncer.down;
        self.gestures.advance(step_ms, scan, &self.times, &mut events);

        events.push(Event::Release, self.held - down);
        self.held &= down;
        self.inert &= down;
        self.stuck &= down;
        if self.active().is_empty() {
            self.gestures.end(&self.times, &mut events);
        }
        self.press(down - before, &mut events);
        self.find_stuck(&mut events);
        self.gestures.hold(self.active(), &self.times, &mut events);
        events
    }

    /// Call this in place of [`update`](Self::update) when a read failed.
    ///
    /// It releases the held keys, makes no gesture of them, drops a click that was still
    /// waiting for its window, and treats the next scan as the first.
    pub fn cancel(&mut self) -> Events {
        let mut events = Events::new();
        events.push(Event::Release, core::mem::take(&mut self.held));
        self.gestures = Gestures::new();
        (self.last_ms, self.starting_for_ms) = (None, Some(0));
        events
    }

    /// The time since the last scan, which is 0 at the first.
    fn step_to(&mut self, now_ms: u32) -> u32 {
        let last_ms = self.last_ms.replace(now_ms).unwrap_or(now_ms);
        let (forward_ms, back_ms) = (now_ms.wrapping_sub(last_ms), last_ms.wrapping_sub(now_ms));
        if back_ms < Self::JITTER_MS {
            self.last_ms = Some(last_ms);
        }
        if forward_ms < back_ms { forward_ms } else { 0 }
    }

    /// The keys of the gesture under way that are still down.
    fn active(&self) -> Keys {
        self.held - self.inert
    }

    fn press(&mut self, pressed: Keys, events: &mut Events) {
        // An inert key blocks no other, but it can still help to make a phantom.
        let down = self.debouncer.down;
        if self.has_diodes
            || (down - self.inert).share_a_ks_line() && !pressed.close_a_loop_in(down)
        {
            self.gestures.join(pressed, events);
            events.push(Event::Press, pressed);
            self.held |= pressed;
        } else {
            self.gestures.spoil(events);
        }
    }

    fn find_stuck(&mut self, events: &mut Events) {
        if self.times.stuck_ms == 0 {
            return;
        }
        let stuck = self.debouncer.down_for(self.times.stuck_ms) - self.stuck;
        if stuck.intersects(self.active()) {
            self.gestures.spoil(events);
        }
        events.push(Event::Stuck, stuck);
        self.stuck |= stuck;
        self.inert |= stuck;
    }
}

impl Default for Keypad {
    fn default() -> Self {
        Self::new()
    }
}
