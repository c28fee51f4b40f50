//! Queues the levels of the bus after each change, for an emulator, which has to answer each clock.
//!
//! The program looks at the pins about every 80 ns. DIO means nothing while CLK is low, so it then
//! gives DIO as high. That leaves two changes for each clock, in place of up to four.

use super::{CLK_PIN, DIO_PIN, Program, STB_PIN};

pub struct Levels {
    pub stb: bool,
    pub clk: bool,
    pub dio: bool,
}

impl From<u32> for Levels {
    #[inline]
    fn from(word: u32) -> Self {
        let is_high = |pin: u8| word >> (pin - CLK_PIN) & 1 != 0;
        Self { stb: is_high(STB_PIN), clk: is_high(CLK_PIN), dio: is_high(DIO_PIN) }
    }
}

pub fn program() -> Program {
    // Each word has GP2 to GP5, from bit 0. Y holds the previous word. It starts as a value that
    // cannot occur, so that the first word is always queued.
    let assembled = pio::pio_asm!(
        "    mov y, ~null",
        ".wrap_target",
        "look:",
        "    mov osr, pins",
        "    mov isr, null",
        "    out x, 1",
        "    jmp !x clk_is_low",
        "    in osr, 3",
        "    in x, 1",
        "    jmp compare",
        "clk_is_low:",
        "    out null, 1",
        "    in osr, 2",
        "    set x, 0b10",
        "    in x, 2",
        "compare:",
        "    mov x, isr",
        "    jmp x!=y changed",
        ".wrap",
        "changed:",
        "    push noblock",
        "    mov y, x",
        "    jmp look",
    );
    Program { code: assembled.program, first_pin: CLK_PIN, jump_pin: STB_PIN }
}
