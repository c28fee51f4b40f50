//! Prints what the appliance shows.

use core::fmt::{self, Write};
use core::iter::zip;
use core::mem::replace;

use tm16xx_driver::Keys;
use tm16xx_driver::listen::{Change, Counts, Listener, Reader};

use crate::panel::{self, Chip, ICON_NAMES, ICONS, KEYS, READOUTS};

/// An appliance that refreshes its display or polls its keys is never silent for so long.
const SILENCE_MS: u32 = 1000;

pub struct Report {
    reader: Reader<'static, { READOUTS.len() }, { ICONS.len() }>,
    keys: Keys,
    is_silent: bool,
}

impl Default for Report {
    fn default() -> Self {
        Self { reader: Reader::new(&READOUTS, &ICONS), keys: Keys::empty(), is_silent: false }
    }
}

impl Report {
    /// Prints a line for each reading or key that has changed.
    pub fn update(
        &mut self,
        out: &mut impl Write,
        listener: &Listener<Chip>,
        now_ms: u32,
    ) -> fmt::Result {
        self.reader.update(listener, now_ms);
        while let Some(change) = self.reader.next_change() {
            print_change(out, change)?;
        }

        let keys = panel::keys(listener);
        let old_keys = replace(&mut self.keys, keys);
        for (name, key) in KEYS {
            let is_down = keys.contains(key);
            if is_down != old_keys.contains(key) {
                write!(out, "{name}: {}\r\n", if is_down { "pressed" } else { "released" })?;
            }
        }

        let is_silent = self.reader.silent_ms() >= SILENCE_MS;
        if replace(&mut self.is_silent, is_silent) != is_silent {
            write!(out, "bus: {}\r\n", if is_silent { "silent" } else { "active" })?;
        }
        Ok(())
    }
}

fn print_change(out: &mut impl Write, change: Change<'_>) -> fmt::Result {
    match change {
        Change::Readout { name, value, .. } => print_reading(out, name, value),
        Change::Icon { led, state, .. } => zip(ICON_NAMES, ICONS)
            .filter(|&(_, icon)| icon == led)
            .try_for_each(|(name, _)| print_reading(out, name, state)),
        _ => Ok(()),
    }
}

fn print_reading(
    out: &mut impl Write,
    name: &str,
    value: Option<impl fmt::Display>,
) -> fmt::Result {
    match value {
        Some(value) => write!(out, "{name}: {value}\r\n"),
        None => write!(out, "{name}: none\r\n"),
    }
}

pub fn print_counts(out: &mut impl Write, counts: Counts) -> fmt::Result {
    let Counts { accepted, foreign, damaged, .. } = counts;
    write!(out, "{accepted} accepted, {foreign} foreign, {damaged} damaged\r\n")
}
