//! Draws a number, a text and a scroll, polls a keypad, and prints the results in hexadecimal.
//! `expected.txt` has what they must be, and why.

#![no_std]
#![no_main]
#![feature(asm_experimental_arch)]

use core::hint::black_box;

use tm16xx_driver::chip::Tm1638;
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::panel::{Digit, DrawError, Field, Number};
use tm16xx_driver::{Frame, Grid, Keys};

const DIGITS: Field = Field::row(Digit::common_cathode(Grid::G1), 8);

// The ATmega328P's registers.
const SMCR: *mut u8 = 0x53 as _;
const UCSR0A: *mut u8 = 0xC0 as _;
const UCSR0B: *mut u8 = 0xC1 as _;
const UDR0: *mut u8 = 0xC6 as _;
const SLEEP_ENABLE: u8 = 1 << 0;
const DATA_REGISTER_EMPTY: u8 = 1 << 5;
const TRANSMIT_ENABLE: u8 = 1 << 3;

fn print(character: u8) {
    // SAFETY: these are the UART's registers, and nothing else uses it.
    unsafe {
        UCSR0B.write_volatile(TRANSMIT_ENABLE);
        while UCSR0A.read_volatile() & DATA_REGISTER_EMPTY == 0 {}
        UDR0.write_volatile(character);
    }
}

/// Prints a letter, and then bytes.
#[inline(never)]
fn print_line(letter: u8, bytes: &[u8]) {
    print(letter);
    for byte in bytes {
        print(b' ');
        for nibble in [byte >> 4, byte & 0xF] {
            print(nibble + if nibble < 10 { b'0' } else { b'A' - 10 });
        }
    }
    print(b'\n');
}

fn draw() {
    let mut frame = Frame::new();
    let print_frame = |result: Result<(), DrawError>, frame: &Frame| {
        print_line(if result.is_ok() { b'D' } else { b'E' }, frame.as_bytes());
    };
    for value in [-185, 12_345_678, i32::MIN] {
        print_frame(DIGITS.number(&mut frame, Number::fixed(black_box(value), 1)), &frame);
    }
    print_frame(DIGITS.text(&mut frame, black_box("−4.5℃")), &frame);
    for elapsed_ms in [750, 100_000] {
        let result = DIGITS.scroll(&mut frame, black_box("0123456789"), black_box(elapsed_ms), 250);
        print_frame(result, &frame);
    }
}

fn poll_keys() {
    let mut keypad = Keypad::for_chip(&Tm1638);
    for tick in 0..250_u8 {
        let keys = match tick {
            10..20 => Keys::K1_KS1,
            100..210 => Keys::K3_KS10,
            _ => Keys::empty(),
        };
        // The clock wraps during the long press.
        let now_ms = (u32::from(tick) * 10).wrapping_sub(1500);
        for event in keypad.update(black_box(keys), black_box(now_ms)) {
            let (letter, keys) = match event {
                Event::Press(keys) => (b'P', keys),
                Event::Release(keys) => (b'R', keys),
                Event::Click(keys) => (b'C', keys),
                Event::LongPress(keys) => (b'L', keys),
                Event::Repeat(keys) => (b'A', keys),
                _ => (b'?', Keys::empty()),
            };
            print_line(letter, &[tick, keys.bits() as u8, (keys.bits() >> 32) as u8]);
        }
    }
}

/// Sleeping with interrupts off ends the emulation.
fn halt() -> ! {
    // SAFETY: it only stops the processor.
    unsafe {
        SMCR.write_volatile(SLEEP_ENABLE);
        core::arch::asm!("cli", "sleep", options(noreturn))
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    draw();
    poll_keys();
    halt()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt()
}
