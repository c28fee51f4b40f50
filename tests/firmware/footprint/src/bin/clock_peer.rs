//! The program of `clock.rs` on tm1637-embedded-hal, to compare with.

#![no_std]
#![no_main]

use footprint::{Pin, Spin, input};
use tm1637_embedded_hal::formatters::{celsius_to_4digits, clock_to_4digits};
use tm1637_embedded_hal::{Brightness, TM1637Builder};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut display = TM1637Builder::new(Pin::<2>, Pin::<3>, Spin).build_blocking::<4>();
    let _ = display.init();
    loop {
        let (now_ms, hours, minutes, celsius) = (input(), input(), input(), input() as i8);
        let is_day = (7..22).contains(&hours);
        let _ = display.set_brightness(if is_day { Brightness::L7 } else { Brightness::L0 });
        let digits = if now_ms % 8192 < 6000 {
            clock_to_4digits(hours as u8, minutes as u8, now_ms % 1000 < 500)
        } else {
            celsius_to_4digits(celsius)
        };
        let _ = display.display_slice(0, &digits);
    }
}

/// The peer has paths to a panic, so its handler needs somewhere to go.
#[unsafe(no_mangle)]
extern "C" fn this_program_can_panic() -> ! {
    loop {
        input();
    }
}
