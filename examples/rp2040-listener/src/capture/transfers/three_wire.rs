//! Transfers on three wires: the bytes between a fall and a rise of STB.

use tm16xx_driver::listen::Listener;

use super::bytes::Bytes;
use crate::capture::{CLK_PIN, Program, STB_PIN};
use crate::panel::Chip;

/// The word for a rise of STB after whole bytes.
const WHOLE: u32 = !7;

/// Queues each byte, and `!Y` when STB rises. Y counts a byte's clocks down from 7.
///
/// It looks at CLK every 32 ns, and at STB at least every 72 ns.
pub fn program() -> Program {
    let assembled = pio::pio_asm!(
        ".define STB 3",
        // Leave out the rest of a transfer that is already under way.
        "    wait 1 pin STB",
        ".wrap_target",
        "    wait 0 pin STB",
        "byte:",
        "    set y, 7",
        "clk_is_high:",
        "    jmp pin end",
        "    mov osr, pins",
        "    out x, 1",
        "    jmp x-- clk_is_high",
        "clk_is_low:",
        "    jmp pin end",
        "    mov osr, pins",
        "    out x, 1",
        "    jmp !x clk_is_low",
        // DIO comes from the same sample that showed the rising edge.
        "    in osr, 1",
        "    jmp y-- clk_is_high",
        "    push noblock",
        "    jmp byte",
        "end:",
        "    mov isr, ~y",
        "    push noblock",
        ".wrap",
    );
    Program { code: assembled.program, first_pin: CLK_PIN, jump_pin: STB_PIN }
}

#[derive(Default)]
pub struct ThreeWire {
    bytes: Bytes,
    /// Whether the first bytes of this transfer may have been lost.
    is_out_of_step: bool,
}

impl ThreeWire {
    #[inline]
    pub fn take(&mut self, word: u32, listener: &mut Listener<Chip>) {
        if let Ok(bits) = u8::try_from(word) {
            return self.bytes.push(bits);
        }
        match word {
            _ if self.is_out_of_step => self.is_out_of_step = false,
            WHOLE => listener.transfer(self.bytes.as_slice()),
            _ => listener.damaged_transfer(self.bytes.as_slice()),
        }
        self.bytes.clear();
    }

    pub fn lose_step(&mut self, listener: &mut Listener<Chip>) {
        self.is_out_of_step = true;
        listener.mark_lost();
    }
}
