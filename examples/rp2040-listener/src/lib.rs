//! What the two programs share. The wiring is in `README.md`.

#![no_std]

pub mod board;
pub mod capture;
#[cfg_attr(not(feature = "tm1637"), path = "panel/tm1628.rs")]
#[cfg_attr(feature = "tm1637", path = "panel/tm1637.rs")]
pub mod panel;
pub mod report;
