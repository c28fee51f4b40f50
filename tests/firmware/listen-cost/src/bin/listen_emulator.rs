//! An emulator of a TM1628.

#![no_std]
#![no_main]

use tm16xx_driver::chip::{Tm1628, tm1628::Mode};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    listen_cost::emulate(Tm1628::new(Mode::Grids7))
}
