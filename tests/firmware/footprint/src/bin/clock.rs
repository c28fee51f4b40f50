//! The same as `panel`, on a list of unlike digits, which links the code for any wiring and the
//! search for a place that suits the text.

#![no_std]
#![no_main]

use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::{Grid::*, Led, Seg};

const CLOCK: Field = Field::new(&[
    Digit::common_cathode(G4),
    Digit::common_cathode(G3).with_colon(Led::new(G5, Seg::S1)),
    Digit::common_cathode(G2),
    Digit::common_cathode(G1),
]);

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    footprint::draw_forever(&CLOCK)
}
