//! Takes the chip's place, prints each reading on the serial port, and presses the key whose
//! number it receives there. The real chip must be off the bus.

#![no_std]
#![no_main]

use core::cell::RefCell;

use cortex_m::interrupt::{Mutex, free};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use rp2040_hal::gpio::InOutPin;
use rp2040_hal::pac::interrupt;
use tm16xx_driver::listen::{Emulator, encode_keys};
use tm16xx_rp2040_listener::board::{Board, Dio, now_ms, read_request};
use tm16xx_rp2040_listener::capture::levels::{self, Levels};
use tm16xx_rp2040_listener::capture::{Capture, Overflow};
use tm16xx_rp2040_listener::panel::{CHIP, Chip, KEYS};
use tm16xx_rp2040_listener::report::{Report, print_counts};

/// Long enough for an appliance to debounce, and too short for a long press.
const PRESS_MS: u32 = 150;

/// How often the handler looks for the next edge before it gives up, which takes about a
/// millisecond. An appliance that is switched off leaves STB low for good.
const MOST_POLLS: u32 = 10_000;

struct Bus {
    capture: Capture,
    /// The RP2040 has no open-drain mode; `InOutPin` makes one by switching the output off.
    dio: InOutPin<Dio>,
    emulator: Emulator<Chip>,
}

static BUS: Mutex<RefCell<Option<Bus>>> = Mutex::new(RefCell::new(None));

/// The handler keeps polling until the transfer ends or stalls, because entering it anew for each
/// edge would take a third of the time that there is for an answer.
#[interrupt]
fn PIO0_IRQ_0() {
    free(|cs| {
        let Some(Bus { capture, dio, emulator }) = &mut *BUS.borrow(cs).borrow_mut() else {
            return;
        };
        loop {
            let polls = if emulator.listener().is_busy() { MOST_POLLS } else { 1 };
            let Some(word) = (0..polls).find_map(|_| capture.pop()) else { return };
            let state = match word.map(Levels::from) {
                Ok(levels) => emulator.sample(levels.stb, levels.clk, levels.dio),
                Err(Overflow) => {
                    emulator.mark_lost();
                    PinState::High
                }
            };
            let Ok(()) = dio.set_state(state);
        }
    });
}

/// Runs `job` with the interrupt masked. It must be over before the queue is full.
fn with_emulator<T>(job: impl FnOnce(&mut Emulator<Chip>) -> T) -> T {
    free(|cs| job(&mut BUS.borrow(cs).borrow_mut().as_mut().unwrap().emulator))
}

#[rp2040_hal::entry]
fn main() -> ! {
    let Board { mut capture, dio, mut serial, mut timer } = Board::start(levels::program());
    free(|cs| {
        capture.start();
        let bus = Bus { capture, dio: InOutPin::new(dio), emulator: Emulator::new(CHIP) };
        BUS.borrow(cs).replace(Some(bus));
    });

    let mut report = Report::default();
    let mut pressed_at_ms = None;
    loop {
        // Reading and printing are slow, so they work on a copy while the interrupt goes on.
        let listener = with_emulator(|emulator| emulator.listener().clone());
        let now_ms = now_ms(&timer);
        report.update(&mut serial, &listener, now_ms).ok();

        match read_request(&serial) {
            Some(b'?') => print_counts(&mut serial, listener.counts()).unwrap_or(()),
            Some(digit @ b'1'..=b'9') => {
                if let Some(&(_, key)) = KEYS.get(usize::from(digit - b'1')) {
                    // Finding the reply is slow, so that is done before the interrupt is masked.
                    let reply = encode_keys(&CHIP, key);
                    with_emulator(|emulator| emulator.set_reply(&reply));
                    pressed_at_ms = Some(now_ms);
                }
            }
            _ => {}
        }
        if pressed_at_ms.take_if(|at_ms| now_ms.wrapping_sub(*at_ms) >= PRESS_MS).is_some() {
            with_emulator(Emulator::release);
        }
        timer.delay_ms(1);
    }
}
