//! The same as `driver`, with seven-segment `text` and a fixed-point `number`.

#![no_std]
#![no_main]

use tm16xx_driver::Grid;
use tm16xx_driver::panel::{Digit, Field};

const READING: Field = Field::row(Digit::common_cathode(Grid::G1), 4);

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    footprint::draw_forever(&READING)
}
