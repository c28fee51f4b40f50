//! From scans to events.

use core::mem;

use super::gestures::Gestures;
use super::{Event, Events, Keypad};
use crate::Keys;

/// What [`Keypad::update`] takes: [`Keys`], or the `Result` of `read_keys`.
pub trait Scan {
    /// The keys that were down, or `None` if the read failed.
    fn keys(self) -> Option<Keys>;
}

impl Scan for Keys {
    fn keys(self) -> Option<Keys> {
        Some(self)
    }
}

impl<E> Scan for Result<Keys, E> {
    fn keys(self) -> Option<Keys> {
        self.ok()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// There has been no scan yet, or none since a failed read.
    Stopped,
    Starting {
        for_ms: u32,
    },
    Running,
}

/// Polling.
impl Keypad {
    /// Takes the result of a `read_keys` at `now_ms`, on a millisecond clock that may wrap. It
    /// takes plain [`Keys`] too.
    ///
    /// A failed read releases the held keys, makes no gesture of them, and starts the keypad anew.
    /// [`idle_ms`](Self::idle_ms) goes on counting, so a menu times out while the panel is
    /// unplugged.
    pub fn update(&mut self, scan: impl Scan, now_ms: u32) -> Events {
        self.poll(scan.keys(), now_ms)
    }

    /// What [`update`](Self::update) does with a failed read, for when you have no `Result`.
    pub fn cancel_at(&mut self, now_ms: u32) -> Events {
        self.poll(None, now_ms)
    }

    /// The keys that have had their `Press` and not yet their `Release`.
    pub const fn held(&self) -> Keys {
        self.held
    }

    /// How long no key has been down, as of the last [`update`](Self::update). Before any key has
    /// been pressed, it counts from the first update.
    ///
    /// It is 0 from a `Press` to its `Release`. Noise does not count, and nor does a key that is
    /// stuck or has been down since start-up, so a panel with a jammed key still dims.
    #[doc(alias = "inactivity", alias = "timeout")]
    pub const fn idle_ms(&self) -> u32 {
        if self.inert.contains(self.held) { self.unseen_ms } else { 0 }
    }

    /// Gives no more events until all keys are up, apart from `Stuck` and the `Release` of each key
    /// that has had its `Press`.
    ///
    /// Call it on the `Press` that wakes the panel, so that neither that key nor another under the
    /// same palm does anything else.
    #[doc(alias = "wake")]
    pub fn swallow(&mut self) {
        self.swallowed |= self.debouncer.busy() - self.inert;
        self.gestures.0.iter_mut().for_each(|gesture| gesture.spoil());
    }

    fn poll(&mut self, scan: Option<Keys>, now_ms: u32) -> Events {
        let step_ms = self.clock.step_to(now_ms);
        self.unseen_ms = self.unseen_ms.saturating_add(step_ms);
        let mut events = Events::new();
        match scan.map(|keys| keys & self.settings.fitted) {
            _ if !self.impossible_chord.is_empty() => {
                events.push(Event::ImpossibleChord(self.impossible_chord));
            }
            None => self.stop(&mut events),
            Some(scan) if self.stage == Stage::Running => self.run(scan, step_ms, &mut events),
            Some(scan) => self.start_up(scan, step_ms),
        }
        events
    }

    fn stop(&mut self, events: &mut Events) {
        self.stage = Stage::Stopped;
        self.gestures = Gestures::NONE;
        events.push(Event::Release(mem::take(&mut self.held)));
    }

    fn start_up(&mut self, scan: Keys, step_ms: u32) {
        let for_ms = if let Stage::Starting { for_ms } = self.stage {
            for_ms.saturating_add(step_ms)
        } else {
            self.clock.forget_setbacks();
            0
        };
        let is_over = for_ms >= self.settings.start_up_ms;
        self.stage = if is_over { Stage::Running } else { Stage::Starting { for_ms } };
        // A chip that has just come back has not scanned yet, so keys that were down before the
        // failure have to be seen up for the debounce time.
        let down = scan | self.debouncer.down;
        if self.settings.protocol.is_some_and(|protocol| !protocol.is_three_wire()) {
            // The chip reports one key at a time, so more may be down behind these.
            self.swallowed |= down - self.inert;
        }
        self.inert = down;
        self.debouncer.restart(down);
    }

    fn run(&mut self, scan: Keys, step_ms: u32, events: &mut Events) {
        if scan.intersects(self.gestures.keys() | (self.swallowed - self.inert)) {
            self.unseen_ms = 0;
        }
        for gesture in &mut self.gestures.0 {
            gesture.advance(scan, step_ms, &self.settings, events);
        }

        // A key that appears with no empty scan in between is the same hand. Two-wire chips report
        // its keys one after another.
        if self.debouncer.last_scan().intersects(self.swallowed) {
            self.swallowed |= scan - self.inert;
        }
        let was_down = self.debouncer.down;
        let stuck = self.debouncer.update(scan, step_ms, &self.settings);
        let pressed = self.debouncer.down - was_down;
        self.release_keys(pressed, events);
        self.press_keys(pressed, events);

        for gesture in self.gestures.with_any_of(stuck) {
            gesture.report_waiting(events);
            gesture.spoil();
        }
        events.push(Event::Stuck(stuck));
        self.inert |= stuck;
        self.swallowed -= stuck;

        let live = self.live();
        for gesture in &mut self.gestures.0 {
            gesture.hold(live, &self.settings, events);
        }
    }

    /// Reports the keys that have come up, and ends their gestures.
    fn release_keys(&mut self, pressed: Keys, events: &mut Events) {
        let down = self.debouncer.down;
        events.push(Event::Release(self.held - down));
        self.held &= down;
        self.inert &= down;
        self.ghosts &= down;
        self.swallowed &= self.debouncer.busy();

        let staying = self.live() - pressed;
        for gesture in &mut self.gestures.0 {
            // A key that the finger has rolled on to is alone now, and so no ghost.
            self.ghosts -= gesture.release(staying, &self.settings, events);
        }
    }

    /// Gives each key that has gone down to a gesture, and reports it.
    fn press_keys(&mut self, pressed: Keys, events: &mut Events) {
        if !self.swallowed.is_empty() {
            self.swallowed |= pressed;
        }
        let live = self.live();
        for key in (pressed & live).each() {
            let down = self.debouncer.down;
            let is_ghost = self.settings.ghost_check.is_some_and(|check| check(live, down));
            let partners =
                if is_ghost { live } else { self.gestures.partners(key, live, &self.settings) };
            self.ghosts.set(key, is_ghost);
            if let Some(gesture) = self.gestures.unite(partners, events) {
                gesture.join(key, &self.settings, events);
                if is_ghost {
                    gesture.spoil_chord();
                }
            }
            self.unseen_ms = 0;
        }

        // The first `Press` comes alone, so that `swallow` is in time for the keys that went down
        // with it. Debouncing keeps those down until the next scan.
        let mut unreported = live - self.held - self.ghosts;
        if self.inert.contains(self.held) && self.settings.debounce_ms > 0 {
            unreported = unreported.take_first();
        }
        self.held |= unreported;
        events.push(Event::Press(unreported));
    }

    /// The keys that are down, and can be part of a gesture.
    fn live(&self) -> Keys {
        self.debouncer.down - self.inert - self.swallowed
    }
}
