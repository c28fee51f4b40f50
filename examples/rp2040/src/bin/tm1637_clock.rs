//! A clock on the four-digit TM1637 module. A key on K1 × SG3 sets the minutes. The wiring is in
//! `README.md`.

#![no_std]
#![no_main]

use embedded_hal::delay::DelayNs;
use tm16xx_driver::Keys;
use tm16xx_driver::board::tm1637_clock;
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::panel::Number;
use tm16xx_rp2040::{Board, now_ms};

const SET: Keys = Keys::K1_KS3;

#[rp2040_hal::entry]
fn main() -> ! {
    // This also gives the chip its 200 ms to power up.
    let Board { clk, dio, mut timer, .. } = Board::start();
    let mut display = tm1637_clock::display(clk, dio, timer);
    let mut keypad = Keypad::for_chip(&tm1637_clock::CHIP).with_fitted(SET);
    let mut minutes_at_start = 12 * 60 + 34;

    loop {
        let now_ms = now_ms(&timer);
        let minutes = minutes_at_start + timer.get_counter().duration_since_epoch().to_minutes();
        let time = Number::time((minutes / 60 % 24) as _, (minutes % 60) as _);

        // The module may be plugged in at any time, so an error is no reason to stop.
        if let Err(error) = display.number(time).and(display.refresh_if_due(now_ms)) {
            defmt::warn!("{}", error);
        }
        for event in keypad.update(display.read_keys(), now_ms) {
            defmt::info!("{}", event);
            if let Event::Press(SET) | Event::Repeat(SET) = event {
                minutes_at_start += 1;
            }
        }
        timer.delay_ms(10);
    }
}
