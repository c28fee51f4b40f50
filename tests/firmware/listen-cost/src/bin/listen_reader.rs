//! A listener for a TM1628, with readings.

#![no_std]
#![no_main]

use listen_cost::hot_tub::{ICONS, READOUTS};
use tm16xx_driver::chip::{Tm1628, tm1628::Mode};
use tm16xx_driver::listen::Reader;

const _: () = assert!(size_of::<Reader<4, 2>>() <= 1085);

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    listen_cost::read(Tm1628::new(Mode::Grids7), Reader::new(&READOUTS, &ICONS))
}
