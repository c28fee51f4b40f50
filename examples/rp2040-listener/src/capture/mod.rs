//! Runs a PIO program on the bus's pins, and takes the words that it queues.
//!
//! The PIO catches strobes and stops that are too short for a pin interrupt, and its queue of eight
//! words covers the time that the processor takes over the end of a transfer.

pub mod levels;
pub mod transfers;

use rp2040_hal::pac::{self, NVIC, PIO0};
use rp2040_hal::pio::{
    Buffers, PIOBuilder, PIOExt, PioIRQ, Rx, SM0, ShiftDirection, StateMachine, Stopped,
};

const CLK_PIN: u8 = 2;
const DIO_PIN: u8 = 3;
const STB_PIN: u8 = 5;

/// A PIO program and its pins. `in` shifts to the left, and `out` to the right.
pub struct Program {
    code: pio::Program<{ pio::RP2040_MAX_PROGRAM_SIZE }>,
    /// Bit 0 of `pins`.
    first_pin: u8,
    /// What `jmp pin` tests.
    jump_pin: u8,
}

pub struct Capture {
    stopped: Option<StateMachine<(PIO0, SM0), Stopped>>,
    queue: Rx<(PIO0, SM0)>,
}

impl Capture {
    pub(crate) fn new(program: Program, pio: PIO0, resets: &mut pac::RESETS) -> Self {
        let (mut pio, machine, ..) = pio.split(resets);
        let (machine, queue, _) =
            PIOBuilder::from_installed_program(pio.install(&program.code).unwrap())
                .in_pin_base(program.first_pin)
                .jmp_pin(program.jump_pin)
                .in_shift_direction(ShiftDirection::Left)
                .out_shift_direction(ShiftDirection::Right)
                .buffers(Buffers::OnlyRx)
                .build(machine);
        queue.enable_rx_not_empty_interrupt(PioIRQ::Irq0);
        Self { stopped: Some(machine), queue }
    }

    /// From now on, `PIO0_IRQ_0` fires while there are words in the queue.
    pub fn start(&mut self) {
        if let Some(machine) = self.stopped.take() {
            machine.start();
        }
        // SAFETY: no critical section relies on this interrupt's own mask.
        unsafe { NVIC::unmask(pac::Interrupt::PIO0_IRQ_0) };
    }

    /// The oldest word in the queue, or `Err` once if it has overflowed.
    #[inline]
    pub fn pop(&mut self) -> Option<Result<u32, Overflow>> {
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
        Some(Ok(word))
    }
}

/// The bus was too fast, and words have been lost.
pub struct Overflow;
