//! Queues the levels of the bus after each change.
//!
//! A PIO program looks at the pins about every 80 ns. So it catches strobes and stops that are too
//! short for a pin interrupt, and its queue of eight covers the time that a transfer's end takes.
//!
//! DIO means nothing while CLK is low, so the program then gives it as high. That leaves two
//! changes for each clock, in place of up to four.

use rp2040_hal::pac::{self, NVIC, PIO0};
use rp2040_hal::pio::{
    Buffers, PIOBuilder, PIOExt, PioIRQ, Rx, SM0, ShiftDirection, StateMachine, Stopped,
};

const CLK_PIN: u8 = 2;
const DIO_PIN: u8 = 3;
const STB_PIN: u8 = 5;

pub struct Levels {
    pub stb: bool,
    pub clk: bool,
    pub dio: bool,
}

pub struct Capture {
    stopped: Option<StateMachine<(PIO0, SM0), Stopped>>,
    queue: Rx<(PIO0, SM0)>,
}

impl Capture {
    pub(crate) fn new(pio: PIO0, resets: &mut pac::RESETS) -> Self {
        // Each word has GP2 to GP5, from bit 0. Y holds the last, and starts as one that cannot
        // occur, so that the first is queued.
        let program = pio::pio_asm!(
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
        let (mut pio, machine, ..) = pio.split(resets);
        let (machine, queue, _) =
            PIOBuilder::from_installed_program(pio.install(&program.program).unwrap())
                .in_pin_base(CLK_PIN)
                .in_shift_direction(ShiftDirection::Left)
                .out_shift_direction(ShiftDirection::Right)
                .buffers(Buffers::OnlyRx)
                .build(machine);
        queue.enable_rx_not_empty_interrupt(PioIRQ::Irq0);
        Self { stopped: Some(machine), queue }
    }

    /// From now on, `PIO0_IRQ_0` fires while there are levels in the queue.
    pub fn start(&mut self) {
        if let Some(machine) = self.stopped.take() {
            machine.start();
        }
        // SAFETY: no critical section relies on this interrupt's own mask.
        unsafe { NVIC::unmask(pac::Interrupt::PIO0_IRQ_0) };
    }

    /// The oldest levels in the queue, or `Err` once if it has overflowed.
    #[inline]
    pub fn pop(&mut self) -> Option<Result<Levels, Overflow>> {
        let word = self.queue.read()?;
        // SAFETY: the flag is this state machine's alone, and the HAL has no call for it.
        let flags = unsafe { PIO0::steal() };
        if flags.fdebug().read().rxstall().bits() != 0 {
            // What is left in the queue may be from either side of the gap.
            while self.queue.read().is_some() {}
            // SAFETY: writing a 1 clears the flag of state machine 0.
            flags.fdebug().write(|w| unsafe { w.rxstall().bits(1) });
            return Some(Err(Overflow));
        }
        let is_high = |pin: u8| word >> (pin - CLK_PIN) & 1 != 0;
        Some(Ok(Levels { stb: is_high(STB_PIN), clk: is_high(CLK_PIN), dio: is_high(DIO_PIN) }))
    }
}

/// The bus was too fast, and levels have been lost.
pub struct Overflow;
