//! A TT1628 at 1 MHz shows a temperature, and two keys set it. The wiring is in `README.md`.

#![no_std]
#![no_main]

use embedded_hal::delay::DelayNs;
use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::panel::{Digit, Field, Number};
use tm16xx_driver::{Driver, Frame, Grid, Keys, Timing, Tm16xx, assert_wiring};
use tm16xx_rp2040::{Board, CycleDelay, now_ms};

const CHIP: Tt1628 = Tt1628::new(Mode::Grids7);
const TEMPERATURE: Field = Field::row(Digit::common_cathode(Grid::G1), 4);
const UP: Keys = Keys::K1_KS1;
const DOWN: Keys = Keys::K1_KS2;
assert_wiring!(CHIP, field(TEMPERATURE), keys(&[UP, DOWN]));

#[rp2040_hal::entry]
fn main() -> ! {
    let Board { stb, clk, dio, mut timer } = Board::start();
    let bus = Tm16xx::new(stb, clk, dio, CycleDelay).with_timing(Timing::FAST);
    let mut display = Driver::new(CHIP, bus);
    let mut keypad = Keypad::for_chip(&CHIP).with_fitted(UP | DOWN).without_diodes();
    let mut frame = Frame::new();
    let mut tenths = 40;

    loop {
        for _ in 0..100 {
            if let Err(error) = TEMPERATURE.number(&mut frame, Number::fixed(tenths, 1)) {
                defmt::warn!("{}", error);
            }
            // These pins cannot fail.
            let _ = display.show(&frame);

            let scan = display.read_keys().inspect_err(|error| defmt::warn!("{}", error));
            for event in keypad.update(scan, now_ms(&timer)) {
                defmt::info!("{}", event);
                match event {
                    Event::Press(UP) | Event::Repeat(UP) => tenths += 5,
                    Event::Press(DOWN) | Event::Repeat(DOWN) => tenths -= 5,
                    _ => {}
                }
            }
            timer.delay_ms(10);
        }
        // Once a second, undo whatever interference has done to the chip.
        let _ = display.refresh();
    }
}
