//! A listener for a TM1628.

#![no_std]
#![no_main]

use tm16xx_driver::chip::{Tm1628, tm1628::Mode};

const _: () = assert!(size_of::<tm16xx_driver::listen::Listener<Tm1628>>() <= 102);

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    listen_cost::listen(Tm1628::new(Mode::Grids7), |_| ())
}
