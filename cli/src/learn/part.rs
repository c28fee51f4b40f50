//! The things on a panel that have a name.

use std::fmt;
use std::str::FromStr;

use tm16xx_driver::{Keys, Led};

use crate::wiring::{Reply, key_name, led_name, parse_key, parse_led};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Led(Led),
    Key(Keys),
    /// A key that is a whole reply.
    Code(Reply),
}

impl Part {
    /// Sorts LEDs and keys by their pins, and leaves codes in the order in which they came.
    pub fn rank(self) -> (Option<Led>, u64) {
        match self {
            Self::Led(led) => (Some(led), 0),
            Self::Key(key) => (None, key.bits()),
            Self::Code(_) => (None, 0),
        }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Led(led) => f.write_str(&led_name(led)),
            Self::Key(key) => f.write_str(&key_name(key)),
            Self::Code(code) => code.fmt(f),
        }
    }
}

impl FromStr for Part {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let part = parse_led(text).map(Self::Led).or(parse_key(text).map(Self::Key));
        part.or(Reply::parse(text).map(Self::Code))
            .ok_or("write an LED's pins as G5_S1, a key's as K1_KS3, and a key's code as \"08 09\"")
    }
}
