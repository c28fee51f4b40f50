//! A clock on the four-digit TM1637 module. A key on K1 × SG3 sets the minutes. The wiring is in
//! `README.md`.

#![no_std]
#![no_main]

use embedded_hal::delay::DelayNs;
use tm16xx_driver::board::tm1637_clock::{CHIP, DIGITS};
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::panel::Number;
use tm16xx_driver::transport::TwoWire;
use tm16xx_driver::{Driver, Frame, Keys, Timing};
use tm16xx_rp2040::{Board, now_ms};

const SET: Keys = Keys::K1_KS3;

#[rp2040_hal::entry]
fn main() -> ! {
    let Board { clk, dio, mut timer, .. } = Board::start();
    let mut bus = TwoWire::new(clk, dio, timer).with_timing(Timing::DEFAULT.with_tick_ns(1_000));
    // If the module is not plugged in yet, the default timing stays, which suits any module.
    if let Err(error) = bus.calibrate() {
        defmt::warn!("{}", error);
    }
    let mut display = Driver::new(CHIP, bus);
    let mut keypad = Keypad::new().with_fitted(SET);
    let mut frame = Frame::new();
    let mut minutes_at_start = 12 * 60 + 34;

    loop {
        for _ in 0..100 {
            let minutes =
                minutes_at_start + timer.get_counter().duration_since_epoch().to_minutes();
            let time = Number::time((minutes / 60 % 24) as _, (minutes % 60) as _);
            if let Err(error) = DIGITS.number(&mut frame, time) {
                defmt::warn!("{}", error);
            }
            if let Err(error) = display.show(&frame) {
                defmt::warn!("{}", error);
            }

            let events = match display.read_keys() {
                Ok(keys) => keypad.update(keys, now_ms(&timer)),
                Err(_) => keypad.cancel(),
            };
            for event in events {
                defmt::info!("{}", event);
                if let Event::Press(SET) | Event::Repeat(SET) = event {
                    minutes_at_start += 1;
                }
            }
            timer.delay_ms(10);
        }
        // Once a second, undo whatever interference has done to the chip.
        if let Err(error) = display.refresh() {
            defmt::warn!("{}", error);
        }
    }
}
