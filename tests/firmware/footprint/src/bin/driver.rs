//! A TT1628: `show`, brightness, `refresh` and `read_keys`.

#![no_std]
#![no_main]

use core::hint::black_box;

use tm16xx_driver::Frame;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut display = footprint::display();
    let frame = Frame::new();
    loop {
        let _ = display.show(black_box(&frame));
        footprint::service(&mut display);
    }
}
