//! What a display is to show, and when to refresh it. There is no I/O here.

use crate::chip::AddressMap;
use crate::panel::{DrawError, Field, Wiring};
use crate::{Error, Frame, Led};

const REFRESH_MS: u32 = 1000;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Content {
    pub frame: Frame,
    pub field: Field<'static>,
    last_refresh_ms: Option<u32>,
}

impl Content {
    pub const fn new(frame: Frame, field: Field<'static>) -> Self {
        Self { frame, field, last_refresh_ms: None }
    }

    /// Draws in the field, unless the chip lacks pins for it.
    pub fn draw<E>(
        &mut self,
        map: AddressMap,
        draw: impl FnOnce(&Field<'_>, &mut Frame) -> Result<(), DrawError>,
    ) -> Result<(), Error<E>> {
        Wiring::check_pins(map, &self.field)?;
        Ok(draw(&self.field, &mut self.frame)?)
    }

    /// Sets an LED, unless the chip lacks pins for it.
    pub fn set_led<E>(&mut self, map: AddressMap, led: Led, lit: bool) -> Result<(), Error<E>> {
        Wiring::new(map).led(led).check()?;
        self.frame.set(led, lit);
        Ok(())
    }

    /// Whether a second has passed since it last said so, or since it was first asked.
    pub fn is_refresh_due(&mut self, now_ms: u32) -> bool {
        let last_ms = self.last_refresh_ms.get_or_insert(now_ms);
        let is_due = now_ms.wrapping_sub(*last_ms) >= REFRESH_MS;
        if is_due {
            *last_ms = now_ms;
        }
        is_due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refresh_is_due_each_second_on_a_clock_that_wraps_or_is_set_back() {
        let mut content = Content::new(Frame::new(), Field::new(&[]));
        let times = [u32::MAX - 499, 499, 500, 501, 1500, 20, 30];
        let due = times.map(|now_ms| content.is_refresh_due(now_ms));
        assert_eq!(due, [false, false, true, false, true, true, false]);
    }
}
