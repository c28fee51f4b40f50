//! The same as `driver`, with a `Keypad` and its events.

#![no_std]
#![no_main]

use core::hint::black_box;

use footprint::input;
use tm16xx_driver::chip::{Tt1628, tt1628};
use tm16xx_driver::keypad::Keypad;
use tm16xx_driver::{Frame, Keys};

const _: () = assert!(size_of::<Keypad>() <= 720);

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut display = footprint::display();
    let mut keypad = Keypad::for_chip(&Tt1628::new(tt1628::Mode::Grids7));
    let frame = Frame::new();
    loop {
        let _ = display.show(black_box(&frame));
        footprint::service(&mut display);

        // Whatever the keypad was built with, and whichever keys it is given.
        let keypad = black_box(&mut keypad);
        for event in keypad.update(black_box(Ok::<_, ()>(Keys::empty())), input()) {
            black_box(event);
        }
    }
}
