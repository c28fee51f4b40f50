//! The same as `driver`, with seven-segment `text` and a fixed-point `number`.

#![no_std]
#![no_main]

use core::hint::black_box;

use footprint::{input, output};
use tm16xx_driver::panel::{Digit, Field, Number};
use tm16xx_driver::{Frame, Grid};

const READING: Field = Field::row(Digit::common_cathode(Grid::G1), 4);

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut display = footprint::display();
    let mut frame = Frame::new();
    loop {
        let drawn = match input() {
            0 => READING.text(&mut frame, black_box("Err")),
            reading => READING.number(&mut frame, Number::fixed(reading as i32, 1)),
        };
        output(drawn.is_ok().into());
        let Ok(()) = display.show(&frame);
        footprint::service(&mut display);
    }
}
