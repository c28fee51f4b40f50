//! Transfers on two wires: the bytes between a start and the next stop or start.

use core::mem::replace;

use tm16xx_driver::listen::Listener;

use super::bytes::Bytes;
use crate::capture::{CLK_PIN, DIO_PIN, Program};
use crate::panel::{Chip, protocol};

/// Queues each byte with its ACK. When DIO changes while CLK is high, it queues `!Y` and then the
/// new level, and begins another byte. Y counts a byte's clocks down from `TOP`.
///
/// It looks at DIO every 32 ns, and at CLK just after that, so a bit that changes together with the
/// fall of CLK is no start or stop.
macro_rules! assemble {
    ($define_top:tt) => {
        pio::pio_asm!(
            $define_top,
            // The pins are counted from DIO, and wrap round.
            ".define CLK 31",
            ".wrap_target",
            "clock:",
            "    wait 1 pin CLK",
            "    mov osr, pins",
            "    out x, 1",
            "    in x, 1",
            "    jmp y-- watch",
            "    jmp queue",
            "was_low:",
            "    jmp !x dio_is_low",
            "edge:",
            "    mov isr, ~y",
            "    in x, 1",
            "queue:",
            "    push noblock",
            "    set y, TOP",
            "watch:",
            "    jmp !x dio_is_low",
            "was_high:",
            "    jmp !x edge",
            "    mov osr, pins",
            "    out x, 1",
            "    jmp pin was_high",
            "    jmp clock",
            "dio_is_low:",
            "    mov osr, pins",
            "    out x, 1",
            "    jmp pin was_low",
            ".wrap",
        )
        .program
    };
}

pub fn program() -> Program {
    let code =
        if protocol().has_ack() { assemble!(".define TOP 8") } else { assemble!(".define TOP 7") };
    Program { code, first_pin: DIO_PIN, jump_pin: CLK_PIN }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    /// A transfer may be under way whose start was not seen.
    #[default]
    OutOfStep,
    Idle,
    Transfer,
}

#[derive(Default)]
pub struct TwoWire {
    phase: Phase,
    bytes: Bytes,
    /// Whether the chip lets go of DIO while the ACK's clock is still high.
    ack_ends_early: bool,
}

impl TwoWire {
    #[inline]
    pub fn take(&mut self, word: u32, listener: &mut Listener<Chip>) {
        let ack_bits = u32::from(protocol().has_ack());
        if word >> (8 + ack_bits) == 0 {
            self.byte((word >> ack_bits) as u8, listener);
        } else {
            let (y, is_stop) = (!word >> 1, word & 1 != 0);
            self.start_or_stop(is_stop, 7 + ack_bits - y, listener);
        }
    }

    pub fn lose_step(&mut self, listener: &mut Listener<Chip>) {
        self.phase = Phase::OutOfStep;
        listener.mark_lost();
    }

    fn byte(&mut self, bits: u8, listener: &mut Listener<Chip>) {
        match self.phase {
            Phase::Transfer => self.bytes.push(bits),
            // A start was missed. DIO stays high in the clocks for a chip that shares only CLK.
            Phase::Idle if bits != 0xFF => self.lose_step(listener),
            Phase::Idle | Phase::OutOfStep => {}
        }
    }

    /// Handles a start or a stop that comes `clocks` rising edges after the last whole byte. A stop
    /// has one rising edge of its own, and so has a start that ends a transfer.
    fn start_or_stop(&mut self, is_stop: bool, clocks: u32, listener: &mut Listener<Chip>) {
        match (self.phase, clocks, self.bytes.as_slice()) {
            (Phase::Transfer, 0 | 1, []) => {}
            // The chip has let go of DIO before the end of the ACK's clock.
            (Phase::Transfer, 0, _) if is_stop && protocol().has_ack() => {
                // Until the chip is known to do that, it may be the stop after a missed clock.
                if !replace(&mut self.ack_ends_early, true) {
                    listener.mark_lost();
                }
                return;
            }
            (Phase::Transfer, 1, bytes) => listener.transfer(bytes),
            (Phase::Transfer, _, bytes) => {
                // If a clock was missed, what seemed an early end of the ACK was the stop.
                self.ack_ends_early &= clocks != 0;
                listener.damaged_transfer(bytes);
            }
            // Some hosts send a spare stop. But after an extra clock, an early end of the ACK
            // passes for the stop, and the real one looks like a spare.
            (Phase::Idle, ..) if is_stop && (clocks > 1 || self.ack_ends_early) => {
                listener.mark_lost();
            }
            (Phase::Idle | Phase::OutOfStep, ..) => {}
        }
        self.phase = if is_stop { Phase::Idle } else { Phase::Transfer };
        self.bytes.clear();
    }
}
