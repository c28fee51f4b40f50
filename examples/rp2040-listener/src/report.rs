//! Prints what the appliance shows.

use core::fmt::{self, Write};

use tm16xx_driver::listen::{Counts, Listener, Settler};
use tm16xx_driver::{Frame, Keys};

use crate::panel::{Chip, DIGITS, ICONS, KEYS};

pub struct Report {
    settler: Settler,
    frame: Option<Frame>,
    keys: Keys,
}

impl Default for Report {
    fn default() -> Self {
        let icons = Frame::from_iter(ICONS.map(|(_, led)| led));
        Self { settler: Settler::new(DIGITS.leds() | icons), frame: None, keys: Keys::empty() }
    }
}

impl Report {
    /// Prints a line if a frame has settled or the keys have changed.
    pub fn update(
        &mut self,
        out: &mut impl Write,
        listener: &Listener<Chip>,
        now_ms: u32,
    ) -> fmt::Result {
        let (settled, keys) = (self.settler.update(listener, now_ms), listener.keys());
        if settled.is_none() && keys == self.keys {
            return Ok(());
        }
        (self.frame, self.keys) = (settled.or(self.frame), keys);

        if let Some(frame) = self.frame {
            write!(out, "[{}]", DIGITS.read(&frame))?;
            for (name, _) in ICONS.iter().filter(|&&(_, led)| frame.get(led)) {
                write!(out, " {name}")?;
            }
        }
        for (name, _) in KEYS.iter().filter(|&&(_, key)| keys.contains(key)) {
            write!(out, " key:{name}")?;
        }
        out.write_str("\r\n")
    }
}

pub fn print_counts(out: &mut impl Write, counts: Counts) -> fmt::Result {
    let Counts { accepted, foreign, damaged, .. } = counts;
    write!(out, "{accepted} accepted, {foreign} foreign, {damaged} damaged\r\n")
}
