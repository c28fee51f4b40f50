//! A clock on the TM1637 module: the time with a blinking colon, a temperature, and dimming at night.

#![no_std]
#![no_main]

use footprint::{Pin, Spin, input};
use tm16xx_driver::board::tm1637_clock::{self, DIGITS};
use tm16xx_driver::panel::{Blink, Number};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut display = tm1637_clock::display(Pin::<2>, Pin::<3>, Spin);
    loop {
        let (now_ms, hours, minutes, celsius) = (input(), input(), input(), input() as i8);
        let _ = display.set_brightness(if (7..22).contains(&hours) { 7 } else { 0 });
        if now_ms % 8192 < 6000 {
            let _ = DIGITS.number(display.frame_mut(), Number::time(hours, minutes));
            Blink::new(1000).colon(display.frame_mut(), &DIGITS, now_ms);
            let _ = display.show();
        } else {
            let _ = display.number_with_unit(celsius, "°C");
        }
        let _ = display.refresh_if_due(now_ms);
    }
}
