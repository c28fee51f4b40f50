//! An appliance that follows a script, with its own segment codes, and a reader that listens to it.

use tm16xx_driver::chip::Tm1638;
use tm16xx_driver::listen::{Change, Listener, Reader, Readout};
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::{Grid::*, Led, Seg::*};

pub const DOTTED: Field = Field::row(Digit::common_cathode(G1), 4);
pub const CLOCK: Field = Field::new(&[
    Digit::common_cathode(G1),
    Digit::common_cathode(G2).with_colon(Led::new(G2, S9)),
    Digit::common_cathode(G3),
    Digit::common_cathode(G4),
]);
/// In a script, these are `*` and `+`.
pub const STAR: Led = Led::new(G5, S1);
pub const PLUS: Led = Led::new(G5, S2);

/// Each half of a blink, from 0.5 to 5 Hz, and lit for a quarter to three quarters of the time.
pub const BLINKS: [(u32, u32); 8] = [
    (1000, 1000),
    (1500, 500),
    (500, 1500),
    (500, 500),
    (250, 250),
    (100, 100),
    (140, 60),
    (155, 45),
];

pub fn ram(text: &str) -> [u8; 16] {
    const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
    let (mut ram, mut next) = ([0; 16], 0);
    for character in text.chars() {
        match character {
            '*' => ram[8] |= 1,
            '+' => ram[8] |= 2,
            '.' => ram[next - 2] |= 0x80,
            ':' => ram[next - 1] |= 1,
            _ => {
                let letter =
                    [(' ', 0), ('-', 0x40), ('E', 0x79), ('F', 0x71), ('C', 0x39), ('°', 0x63)]
                        .into_iter()
                        .find(|it| it.0 == character);
                ram[next] = letter.map_or_else(|| NUMERALS[character as usize - 48], |it| it.1);
                next += 2;
            }
        }
    }
    ram
}

/// What is shown, and for how long. `?` is a damaged transfer, and then silence.
pub type Script<'a> = [(&'a str, u32)];

pub fn blink<'a>(
    lit: &'a str,
    dark: &'a str,
    (lit_ms, dark_ms): (u32, u32),
) -> Vec<(&'a str, u32)> {
    [(lit, lit_ms), (dark, dark_ms)].repeat((6000 / (lit_ms + dark_ms)) as usize)
}

/// The ways in which an appliance writes, and its reader is called.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Habit {
    WritesChanges,
    WritesChangesAndIsReadOnlyThen,
    ClearsAndRefreshes,
}

/// Each change as `name=value`, with the time at which the display began to show it.
pub fn timed_changes(habit: Habit, readouts: &[Readout], script: &Script) -> Vec<(u32, String)> {
    let mut listener = Listener::new(Tm1638);
    let mut reader = Reader::<4, 2>::of_at_most(readouts, &[STAR, PLUS]);
    let (mut changes, mut now_ms) = (Vec::new(), 0_u32);
    let mut update = |listener: &Listener<_>, now_ms: u32| {
        // The clock wraps on the way.
        reader.update(listener, now_ms.wrapping_sub(5000));
        while let Some(change) = reader.next_change() {
            let (name, value, age_ms) = match change {
                Change::Readout { name, value, age_ms, .. } => {
                    (name, value.map(|it| it.to_string()), age_ms)
                }
                Change::Icon { led, state, age_ms, .. } => {
                    (if led == STAR { "*" } else { "+" }, state.map(|it| it.to_string()), age_ms)
                }
                _ => unreachable!(),
            };
            changes.push((now_ms - age_ms, format!("{name}={}", value.unwrap_or_default())));
        }
    };
    for &(text, ms) in script {
        for elapsed_ms in 0..ms {
            let refreshes = habit == Habit::ClearsAndRefreshes;
            if elapsed_ms == 0 || habit != Habit::WritesChangesAndIsReadOnlyThen {
                update(&listener, now_ms);
                update(&listener, now_ms);
                if text == "?" {
                    listener.mark_lost();
                } else if elapsed_ms == 0 || refreshes {
                    let is_clearing = refreshes && now_ms % 20 == 7;
                    listener.transfer(
                        &[&[0xC0], &ram(if is_clearing { "" } else { text })[..]].concat(),
                    );
                }
                update(&listener, now_ms);
            }
            now_ms += 1;
        }
    }
    update(&listener, now_ms);
    update(&listener, now_ms);
    changes
}

/// Checks the values that each name takes, in order and however the appliance writes.
#[track_caller]
pub fn assert_reads(readouts: &[Readout], script: &Script, expected: &[(&str, &[&str])]) {
    for habit in
        [Habit::WritesChanges, Habit::WritesChangesAndIsReadOnlyThen, Habit::ClearsAndRefreshes]
    {
        let changes = timed_changes(habit, readouts, script);
        for (name, values) in expected {
            let prefix = format!("{name}=");
            let mut read: Vec<_> =
                changes.iter().filter_map(|it| it.1.strip_prefix(&prefix)).collect();
            read.dedup();
            assert_eq!(read, *values, "{name}, {habit:?}, {script:?}");
        }
    }
}
