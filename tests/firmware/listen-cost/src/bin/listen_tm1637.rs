//! A listener for a TM1637.

#![no_std]
#![no_main]

use tm16xx_driver::chip::Tm1637;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    listen_cost::listen(Tm1637, |_| ())
}
