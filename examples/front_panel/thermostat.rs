//! The application: a fridge thermostat. Nothing here knows of the simulator.

use tm16xx_driver::chip::Chip;
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::panel::{Blink, DrawError, Field, Number, Scroll, lamp_test};
use tm16xx_driver::{Frame, Keys, Led};

/// How one front panel is wired.
pub struct Panel {
    pub temperature: Field<'static>,
    pub status: Field<'static>,
    pub cooling: Led,
    pub up: Keys,
    pub down: Keys,
}

const LAMP_TEST_MS: u32 = 500;
const EDIT_MS: u32 = 3000;
const EDIT_BLINK: Blink = Blink::new(600);
const PACE: Scroll = Scroll::new(300);

pub struct Thermostat {
    panel: &'static Panel,
    keypad: Keypad,
    /// In tenths of a degree.
    target: i32,
    edited_at_ms: Option<u32>,
    locked_at_ms: Option<u32>,
}

impl Thermostat {
    pub fn new(chip: &impl Chip, panel: &'static Panel) -> Self {
        let keypad = Keypad::for_chip(chip).with_fitted(panel.up | panel.down);
        Self { panel, keypad, target: 40, edited_at_ms: None, locked_at_ms: None }
    }

    /// Acts on a key read, or on its failure.
    pub fn handle<E>(&mut self, scan: Result<Keys, E>, now_ms: u32) {
        let Panel { up, down, .. } = *self.panel;
        for event in self.keypad.update(scan, now_ms) {
            match event {
                Event::LongPress(keys) if keys == up | down => {
                    self.locked_at_ms = self.locked_at_ms.xor(Some(now_ms));
                }
                Event::Click(key) | Event::LongPress(key) | Event::Repeat(key)
                    if self.locked_at_ms.is_none() && key != up | down =>
                {
                    self.target = (self.target + if key == up { 5 } else { -5 }).clamp(-20, 90);
                    self.edited_at_ms = Some(now_ms);
                }
                _ => {}
            }
        }
        self.edited_at_ms.take_if(|&mut at_ms| now_ms.wrapping_sub(at_ms) >= EDIT_MS);
    }

    pub fn is_cooling(&self, reading: i32) -> bool {
        reading > self.target
    }

    /// Draws the whole panel. After an error the frame still has to be shown.
    pub fn draw(&self, frame: &mut Frame, reading: i32, now_ms: u32) -> Result<(), DrawError> {
        let Panel { temperature, status, cooling, .. } = self.panel;
        *frame = Frame::new();
        frame.set(*cooling, self.is_cooling(reading));

        let (shown, word, since_ms) = match (self.locked_at_ms, self.edited_at_ms) {
            (Some(at_ms), _) => (reading, "LOCKED - HOLD BOTH", at_ms),
            (None, Some(at_ms)) => (self.target, "SEt", at_ms),
            (None, None) => (reading, "°C", 0),
        };
        let elapsed_ms = now_ms.wrapping_sub(since_ms);
        let number = temperature.number(frame, Number::fixed(shown, 1));
        let text = status.scroll(frame, word, elapsed_ms, PACE);
        if self.edited_at_ms.is_some() && self.locked_at_ms.is_none() {
            EDIT_BLINK.digits(frame, temperature, .., elapsed_ms);
        }
        *frame = lamp_test(now_ms, LAMP_TEST_MS).unwrap_or(*frame);
        number.and(text)
    }
}
