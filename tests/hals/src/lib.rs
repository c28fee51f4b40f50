//! One set-up from `docs/hals.md`.

#![no_std]

use tm16xx_driver::{Timing, Tm16xx, transport::ReadTransport};

include!(concat!(env!("OUT_DIR"), "/setup.rs"));
