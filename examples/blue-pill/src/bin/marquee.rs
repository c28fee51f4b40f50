//! A TT1629A scrolls text over eight 16-segment characters. The wiring is in `README.md`.

#![no_std]
#![no_main]

use tm16xx_driver::chip::Tt1629a;
use tm16xx_driver::panel::{Digit, Field, Scroll};
use tm16xx_driver::{Driver, Frame, Grid, assert_wiring};

const CHARACTERS: Field = Field::row(Digit::sixteen_segment(Grid::G1), 8);
assert_wiring!(Tt1629a, field(CHARACTERS));

const MESSAGE: &str = "Freezer at -18°C";
const PACE: Scroll = Scroll::new(300);

#[cortex_m_rt::entry]
fn main() -> ! {
    let (bus, mut ticker) = tm16xx_blue_pill::start();
    let mut display = Driver::new(Tt1629a, bus);
    let mut frame = Frame::new();
    defmt::info!("scrolling {}", MESSAGE);

    loop {
        let now_ms = ticker.wait();
        // The message began when the clock did.
        if let Err(error) = CHARACTERS.scroll(&mut frame, MESSAGE, now_ms, PACE) {
            defmt::warn!("{}", error);
        }
        // Between steps nothing changes, and so nothing is sent.
        let _ = display.show(&frame);
        if now_ms % 1000 == 0 {
            // Undoes whatever interference has done to the chip.
            let _ = display.refresh();
        }
    }
}
