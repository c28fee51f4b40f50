//! Has the PIO assemble the bytes, and gives a listener whole transfers.
//!
//! The processor then has one word to take for each byte, in place of sixteen.

mod bytes;
mod three_wire;
mod two_wire;

use tm16xx_driver::chip::Protocol;
use tm16xx_driver::listen::Listener;

use super::{Overflow, Program};
use crate::panel::{Chip, protocol};
use three_wire::ThreeWire;
use two_wire::TwoWire;

/// Takes the words of its [`program`](Self::program).
pub enum Receiver {
    ThreeWire(ThreeWire),
    TwoWire(TwoWire),
}

impl Default for Receiver {
    fn default() -> Self {
        match protocol() {
            Protocol::ThreeWire => Self::ThreeWire(ThreeWire::default()),
            _ => Self::TwoWire(TwoWire::default()),
        }
    }
}

impl Receiver {
    pub fn program() -> Program {
        match protocol() {
            Protocol::ThreeWire => three_wire::program(),
            _ => two_wire::program(),
        }
    }

    #[inline]
    pub fn take(&mut self, word: Result<u32, Overflow>, listener: &mut Listener<Chip>) {
        match (self, word) {
            (Self::ThreeWire(receiver), Ok(word)) => receiver.take(word, listener),
            (Self::TwoWire(receiver), Ok(word)) => receiver.take(word, listener),
            (Self::ThreeWire(receiver), Err(Overflow)) => receiver.lose_step(listener),
            (Self::TwoWire(receiver), Err(Overflow)) => receiver.lose_step(listener),
        }
    }
}
