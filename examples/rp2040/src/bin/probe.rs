//! Finds the wiring of an unknown panel: lights each LED in turn and logs its pins, and logs
//! the name of each key that is pressed.

#![no_std]
#![no_main]

use embedded_hal::delay::DelayNs;
use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::{Driver, Frame, Tm16xx};
use tm16xx_rp2040::{Board, now_ms};

/// Set this to the chip on the panel. For one without keys, also delete the key read.
const CHIP: Tt1628 = Tt1628::new(Mode::Grids7);
/// How long each LED stays lit.
const STEP_MS: u32 = 1500;
const POLL_MS: u32 = 20;

#[rp2040_hal::entry]
fn main() -> ! {
    let Board { stb, clk, dio, mut timer } = Board::start();
    // The default timing suits most wiring and the HAL's timer. Long cables want `Timing::SLOW`.
    let mut display = Driver::new(CHIP, Tm16xx::new(stb, clk, dio, timer));
    let mut keypad = Keypad::new();

    loop {
        for led in CHIP.address_map().leds() {
            let mut frame = Frame::new();
            frame.set(led, true);
            let Ok(()) = display.show(&frame);
            defmt::info!("Led::new(Grid::{}, Seg::{})", led.grid(), led.seg());

            let mut fault = None;
            for _ in 0..STEP_MS / POLL_MS {
                let events = match display.read_keys() {
                    Ok(keys) => keypad.update(keys, now_ms(&timer)),
                    Err(error) => {
                        fault = Some(error);
                        keypad.cancel()
                    }
                };
                for event in events {
                    if let Event::Press(key) = event {
                        defmt::info!("pressed {}", key);
                    }
                }
                timer.delay_ms(POLL_MS);
            }
            if let Some(error) = fault {
                defmt::warn!("{}", error);
            }
            let Ok(()) = display.refresh();
        }
    }
}
