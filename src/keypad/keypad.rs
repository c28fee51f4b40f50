//! From scans to events.

use super::clock::{plus, step_to};
use super::debouncer::Debouncer;
use super::events::Events;
use super::gestures::Gestures;
use super::ghosting::may_be_ghost;
use super::key_set::KeySet;
use super::reports::Reports;
use super::settings::Settings;
use crate::Keys;

/// Turns scans into [`Event`](super::Event)s.
///
/// | Time | Default | With 0 |
/// |---|---|---|
/// | [debounce](Self::with_debounce_ms) | 25 ms | every scan counts |
/// | [long press](Self::with_long_press_ms) | 800 ms | no `LongPress` or `Repeat`: any hold is a `Click` |
/// | [double-click window](Self::with_double_click_ms) | 300 ms | `Click` comes at once |
/// | [repeat](Self::with_repeat_ms) | 200 ms | no `Repeat` |
/// | [fastest repeat](Self::with_fastest_repeat_ms) | 0 | repeats do not speed up |
/// | [stuck](Self::with_stuck_ms) | 30 s | no `Stuck` |
/// | [start-up](Self::with_start_up_ms) | 0 | start-up is the first scan alone |
#[doc(alias = "debounce", alias = "button")]
#[derive(Clone, Debug)]
// In this order, the fields that each scan uses are within reach of short instructions.
#[repr(C)]
pub struct Keypad {
    stage: Stage,
    /// How far the clock's last reading is behind its highest.
    behind_ms: u16,
    /// Keys that have had a `Press` and are owed a `Release`.
    held: KeySet,
    /// Keys that are stuck, or have been down since start-up.
    inert: KeySet,
    /// The clock's last reading.
    last_ms: u32,
    /// The time since the first scan, during start-up.
    starting_for_ms: u32,
    /// The time since a scan last showed a key of a gesture down.
    unseen_ms: u32,
    gestures: Gestures,
    /// A pointer, so that only firmware for a matrix without diodes links the function.
    ghost_check: Option<fn(KeySet, KeySet, bool) -> bool>,
    settings: Settings,
    debouncer: Debouncer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// Padding after it would split the zeros of a new keypad, and link a second routine to clear them.
#[repr(u16)]
enum Stage {
    New,
    Cancelled,
    Starting,
    Running,
}

/// Setting up.
impl Keypad {
    /// A keypad with the default times, every key fitted, and any combination allowed.
    pub const fn new() -> Self {
        Self {
            settings: Settings::new(),
            ghost_check: None,
            stage: Stage::New,
            starting_for_ms: 0,
            last_ms: 0,
            behind_ms: 0,
            unseen_ms: 0,
            debouncer: Debouncer::new(),
            gestures: Gestures::new(),
            held: KeySet::EMPTY,
            inert: KeySet::EMPTY,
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
    /// A chip reads no keys for up to 11.4 ms after it gets its supply. If the panel can be
    /// plugged in with a key down, 25 ms keeps that key from counting as a press.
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

/// Polling.
impl Keypad {
    /// Takes a scan that was read at `now_ms`, on a millisecond clock that may wrap.
    #[inline(never)]
    pub fn update(&mut self, keys: Keys, now_ms: u32) -> Events {
        if self.stage == Stage::New {
            self.last_ms = now_ms;
        }
        let step_ms = step_to(now_ms, &mut self.last_ms, &mut self.behind_ms);
        self.unseen_ms = plus(self.unseen_ms, step_ms);

        let scan = KeySet::new(keys) & self.settings.fitted;
        if self.stage != Stage::Running {
            self.start_up(scan, step_ms);
        } else if !(scan | self.debouncer.busy() | self.gestures.waiting).is_empty() {
            return self.run(scan, step_ms);
        }
        Events::new(Reports::empty(), scan)
    }

    /// Call this in place of [`update`](Self::update) when a read failed.
    ///
    /// It releases the held keys, makes no gesture of them, drops a click that was still
    /// waiting for its window, and treats the next scan as the first.
    #[inline(never)]
    pub fn cancel(&mut self) -> Events {
        self.gestures = Gestures::new();
        if self.stage != Stage::New {
            self.stage = Stage::Cancelled;
        }
        Events::new(Reports::RELEASE, core::mem::take(&mut self.held))
    }

    /// The keys that have had their `Press` and not yet their `Release`.
    pub const fn held(&self) -> Keys {
        self.held.keys()
    }

    /// The time from when a key was last down, or else from the first scan, to the last scan.
    ///
    /// It is 0 from a `Press` to its `Release`. Noise does not count, and nor does a key that is
    /// stuck or has been down since start-up, so a panel with a jammed key still dims.
    #[doc(alias = "inactivity", alias = "timeout")]
    pub const fn idle_ms(&self) -> u32 {
        if self.active().is_empty() { self.unseen_ms } else { 0 }
    }

    /// Makes no gesture of the keys that are down, or of any that join them before all are up.
    /// They still give their `Press` and `Release`.
    ///
    /// Call it on the `Press` that wakes the panel, so that the key does nothing else.
    #[doc(alias = "wake")]
    pub fn swallow(&mut self) {
        let going_down = self.debouncer.busy() - self.debouncer.down();
        self.gestures.swallow(self.active() | going_down);
    }

    /// The keys of the gesture under way that are still down.
    const fn active(&self) -> KeySet {
        self.held.without(self.inert)
    }

    fn start_up(&mut self, scan: KeySet, step_ms: u32) {
        if self.stage == Stage::Starting {
            self.starting_for_ms = plus(self.starting_for_ms, step_ms);
        } else {
            (self.starting_for_ms, self.behind_ms) = (0, 0);
        }
        let is_over = self.starting_for_ms >= self.settings.start_up_ms;
        self.stage = if is_over { Stage::Running } else { Stage::Starting };
        // A chip that has just come back has not scanned yet, so keys that were down before the
        // failure have to be seen up for the debounce time.
        self.inert = scan | self.debouncer.down();
        self.debouncer.restart(self.inert);
    }

    /// Takes a scan while a key is down or on its way, or a click is waiting.
    fn run(&mut self, scan: KeySet, step_ms: u32) -> Events {
        let (waiting, gesture) = (self.gestures.waiting, self.gestures.keys);
        if scan.intersects(gesture) {
            self.unseen_ms = 0;
        }
        let mut reports = Reports::empty();
        self.gestures.advance(step_ms, &self.settings, &mut reports);

        let before = self.debouncer.down();
        let stuck = self.debouncer.update(scan, step_ms, &self.settings);
        let down = self.debouncer.down();
        let (released, mut pressed) = (self.held - down, down - before);
        self.held = self.held & down;
        self.inert = self.inert & down;
        if self.active().is_empty() {
            self.gestures.end(scan - before, &self.settings, &mut reports);
        }
        if self.ghost_check.is_some_and(|check| check(down - self.inert, down, !pressed.is_empty()))
        {
            self.gestures.spoil(Reports::EARLIER_CLICK, &mut reports);
            pressed = KeySet::EMPTY;
        } else if !pressed.is_empty() {
            self.gestures.join(pressed, self.unseen_ms, &self.settings, &mut reports);
            self.held = self.held | pressed;
            self.unseen_ms = 0;
        }
        if stuck.intersects(self.active()) {
            self.gestures.spoil(Reports::CLICK_BEFORE_STUCK, &mut reports);
        }
        self.inert = self.inert | stuck;
        self.gestures.hold(self.active(), self.unseen_ms, &self.settings, &mut reports);
        reports.set(Reports::PER_KEY, !(released | pressed | stuck).is_empty());
        Events {
            reports: reports - Reports::CLICK_WAITS,
            per_key: [released, pressed, stuck],
            waiting,
            gesture,
        }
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
