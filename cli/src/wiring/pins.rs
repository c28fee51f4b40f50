//! The names of LEDs and keys on the command line and in files.

use itertools::Itertools;
use tm16xx_driver::{Frame, Keys, Led};

/// Such as `G2_S8`.
pub fn led_name(led: Led) -> String {
    format!("G{}_S{}", led.grid() as u8 + 1, led.seg() as u8 + 1)
}

/// The reverse of [`led_name`], in any letter case.
pub fn parse_led(name: &str) -> Option<Led> {
    let every_led = !Frame::new();
    every_led.leds().find(|&led| led_name(led).eq_ignore_ascii_case(name))
}

/// Such as `K1_KS3`.
pub fn key_name(key: Keys) -> String {
    key.iter_names().map(|(name, _)| name).join("_")
}

/// The reverse of [`key_name`], in any letter case.
pub fn parse_key(name: &str) -> Option<Keys> {
    Keys::from_name(&name.to_ascii_uppercase())
}
