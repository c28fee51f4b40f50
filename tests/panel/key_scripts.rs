//! Plays scripts of keys to a keypad.

use std::ops::Range;

use tm16xx_driver::Keys;
use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
use tm16xx_driver::keypad::Event::{self, *};
use tm16xx_driver::keypad::Keypad;

pub const A: Keys = Keys::K1_KS2;
/// On the same KS line as A.
pub const B: Keys = Keys::K2_KS2;
pub const C: Keys = Keys::K1_KS10;
pub const AB: Keys = A.union(B);
pub const NONE: Keys = Keys::empty();

/// Keys, and when they read as down.
pub type Script = [(Keys, Range<u32>)];

pub fn poll(
    keypad: &mut Keypad,
    script: &Script,
    times: impl Iterator<Item = u32>,
    clock_offset: u32,
) -> Vec<(u32, Event)> {
    let scan = |now| -> Keys {
        script.iter().filter(|(_, when)| when.contains(&now)).map(|(keys, _)| *keys).collect()
    };
    times
        .flat_map(|now| {
            keypad.update(scan(now), now.wrapping_add(clock_offset)).map(move |event| (now, event))
        })
        .collect()
}

/// Polls each millisecond, until a second after the script's end.
pub fn timed(mut keypad: Keypad, script: &Script) -> Vec<(u32, Event)> {
    let end = script.iter().map(|(_, when)| when.end).max().unwrap();
    poll(&mut keypad, script, 0..end + 1000, 0)
}

pub fn events(keypad: Keypad, script: &Script) -> Vec<Event> {
    timed(keypad, script).into_iter().map(|(_, event)| event).collect()
}

pub fn gestures(keypad: Keypad, script: &Script) -> Vec<Event> {
    events(keypad, script)
        .into_iter()
        .filter(|event| !matches!(event, Press(_) | Release(_)))
        .collect()
}

/// The defaults, but ready after its first scan.
pub const fn plain() -> Keypad {
    Keypad::for_chip(&Tt1628::new(Mode::Grids7)).with_start_up_ms(0)
}

pub fn double_clicking() -> Keypad {
    plain().with_double_click_ms(300)
}

pub fn no_repeat() -> Keypad {
    double_clicking().with_repeat_ms(0)
}
