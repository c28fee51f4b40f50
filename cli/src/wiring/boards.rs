//! The library's ready-made boards, as panels.

use tm16xx_driver::board::*;
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::sim::Model;
use tm16xx_driver::{Frame, Keys, Led};

use super::{ChipType, DigitKind, Panel};

/// A board that has digits.
#[derive(Clone, Copy, Debug)]
pub struct Board {
    /// As in the library's `board` module.
    pub name: &'static str,
    model: Model,
    digits: Field<'static>,
    /// Each row of LEDs, with its label.
    icons: &'static [(&'static str, &'static [Led])],
    keys: &'static [Keys],
}

impl Board {
    pub const ALL: [Self; 8] = [
        Self {
            icons: &[("LED", &led_and_key::LEDS)],
            keys: &led_and_key::KEYS,
            ..Self::plain("led_and_key", Model::TM1638, led_and_key::DIGITS)
        },
        Self {
            icons: &[("red", &jy_lkm1638::LEDS.red), ("green", &jy_lkm1638::LEDS.green)],
            keys: &led_and_key::KEYS,
            ..Self::plain("jy_lkm1638", Model::TM1638, jy_lkm1638::DIGITS)
        },
        Self {
            keys: &qyf_tm1638::KEYS,
            ..Self::plain("qyf_tm1638", Model::TM1638, qyf_tm1638::DIGITS)
        },
        Self::plain("tm1637_clock", Model::TM1637, tm1637_clock::DIGITS),
        Self::plain("tm1637_4_digits", Model::TM1637, tm1637_4_digits::DIGITS),
        Self::plain("tm1637_6_digits", Model::TM1637, tm1637_6_digits::DIGITS),
        Self::plain("tm1640_16_digits", Model::TM1640, tm1640_16_digits::DIGITS),
        Self::plain("tm1650_4_digits", Model::TM1650, tm1650_4_digits::DIGITS),
    ];

    const fn plain(name: &'static str, model: Model, digits: Field<'static>) -> Self {
        Self { name, model, digits, icons: &[], keys: &[] }
    }

    pub fn panel(self) -> anyhow::Result<Panel> {
        Ok(Panel {
            digits: (0..self.digits.width()).map(|position| self.digit(position)).collect(),
            icons: self.icons.iter().flat_map(|(label, leds)| numbered(label, leds)).collect(),
            keys: numbered("S", self.keys),
            ..Panel::new(ChipType::of(self.model)?.modes[0])
        })
    }

    /// Finds a digit's LEDs by lighting one segment at a time.
    fn digit(self, position: usize) -> Digit {
        DigitKind::Seven.segment_names().fold(Digit::EMPTY, |digit, (segment, _)| {
            let mut frame = Frame::new();
            let drawn = self.digits.set_digit(&mut frame, position, segment).ok();
            drawn.and(frame.leds().next()).map_or(digit, |led| digit.with(segment, led))
        })
    }
}

/// Names the parts as they are labelled on the boards, from 1.
fn numbered<T: Copy>(label: &str, parts: &[T]) -> Vec<(String, T)> {
    parts.iter().zip(1..).map(|(&part, number)| (format!("{label}{number}"), part)).collect()
}
