//! What the two programs share. The wiring is in `README.md`.

#![no_std]

pub mod board;
pub mod capture;
pub mod panel;
pub mod report;
mod vectors;
