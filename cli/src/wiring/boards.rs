//! The library's ready-made boards, as panels.

use tm16xx_driver::board::*;
use tm16xx_driver::panel::{Field, Segments};
use tm16xx_driver::sim::Model;
use tm16xx_driver::{Frame, Keys, Led};

use super::{ChipType, DigitKind, DigitLeds, Panel};

/// The boards that have digits.
#[derive(Clone, Copy, Debug)]
pub enum Board {
    LedAndKey,
    JyLkm1638,
    QyfTm1638,
    Tm1637Clock,
    Tm1637FourDigits,
    Tm1637SixDigits,
    Tm1640SixteenDigits,
    Tm1650FourDigits,
}

impl Board {
    pub fn panel(self) -> anyhow::Result<Panel> {
        let (model, field) = match self {
            Self::LedAndKey => (Model::TM1638, led_and_key::DIGITS),
            Self::JyLkm1638 => (Model::TM1638, jy_lkm1638::DIGITS),
            Self::QyfTm1638 => (Model::TM1638, qyf_tm1638::DIGITS),
            Self::Tm1637Clock => (Model::TM1637, tm1637_clock::DIGITS),
            Self::Tm1637FourDigits => (Model::TM1637, tm1637_4_digits::DIGITS),
            Self::Tm1637SixDigits => (Model::TM1637, tm1637_6_digits::DIGITS),
            Self::Tm1640SixteenDigits => (Model::TM1640, tm1640_16_digits::DIGITS),
            Self::Tm1650FourDigits => (Model::TM1650, tm1650_4_digits::DIGITS),
        };
        Ok(Panel {
            digits: (0..field.width()).map(|position| digit_of(field, position)).collect(),
            icons: self.icons(),
            keys: self.keys(),
            ..Panel::new(ChipType::of(model)?.modes[0])
        })
    }

    fn icons(self) -> Vec<(String, Led)> {
        let colors = jy_lkm1638::LEDS;
        match self {
            Self::LedAndKey => numbered("LED", &led_and_key::LEDS),
            Self::JyLkm1638 => {
                [numbered("red", &colors.red), numbered("green", &colors.green)].concat()
            }
            _ => Vec::new(),
        }
    }

    fn keys(self) -> Vec<(String, Keys)> {
        match self {
            Self::LedAndKey | Self::JyLkm1638 => numbered("S", &led_and_key::KEYS),
            Self::QyfTm1638 => numbered("S", &qyf_tm1638::KEYS),
            _ => Vec::new(),
        }
    }
}

/// Names the parts as they are labelled on the boards, from 1.
fn numbered<T: Copy>(label: &str, parts: &[T]) -> Vec<(String, T)> {
    parts.iter().zip(1..).map(|(&part, number)| (format!("{label}{number}"), part)).collect()
}

/// Finds a digit's LEDs by lighting one segment at a time.
fn digit_of(field: Field<'_>, position: usize) -> DigitLeds {
    let strokes = DigitKind::Seven.stroke_names().map(|(segment, _)| segment);
    let mut digit = DigitLeds::default();
    for segment in strokes.chain([Segments::DOT, Segments::COLON]) {
        let mut frame = Frame::new();
        if field.set_digit(&mut frame, position, segment).is_ok() {
            *digit.led_mut(segment) = frame.leds().next();
        }
    }
    digit
}
