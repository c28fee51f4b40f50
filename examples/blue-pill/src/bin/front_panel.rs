//! A TT1629BX on its datasheet's common-anode circuit shows a freezer's temperature, and two
//! keys set it. The wiring is in `README.md`.

#![no_std]
#![no_main]

use tm16xx_driver::chip::Tt1629bx;
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::panel::{Digit, Field, Number};
use tm16xx_driver::{Driver, Frame, Keys, Seg, assert_wiring};

const TEMPERATURE: Field = Field::row(Digit::common_anode(Seg::S1), 4);
const UNIT: Field = Field::row(Digit::common_anode(Seg::S5), 2);
const UP: Keys = Keys::K1_KS1;
const DOWN: Keys = Keys::K1_KS2;
assert_wiring!(Tt1629bx, field(TEMPERATURE), field(UNIT), keys(&[UP, DOWN]));

#[cortex_m_rt::entry]
fn main() -> ! {
    let (bus, mut ticker) = tm16xx_blue_pill::start();
    let mut display = Driver::new(Tt1629bx, bus);
    let mut keypad = Keypad::for_chip(&Tt1629bx).with_fitted(UP | DOWN).without_diodes();
    let mut frame = Frame::new();
    let mut degrees = -18;

    loop {
        let number = TEMPERATURE.number(&mut frame, Number::int(degrees));
        if let Err(error) = number.and(UNIT.text(&mut frame, "°C")) {
            defmt::warn!("{}", error);
        }
        // These pins cannot fail.
        let _ = display.show(&frame);

        let now_ms = ticker.wait();
        if now_ms % 1000 == 0 {
            // Undoes whatever interference has done to the chip.
            let _ = display.refresh();
        }
        let scan = display.read_keys().inspect_err(|error| defmt::warn!("{}", error));
        for event in keypad.update(scan, now_ms) {
            defmt::info!("{}", event);
            degrees += match event {
                Event::Press(UP) | Event::Repeat(UP) => 1,
                Event::Press(DOWN) | Event::Repeat(DOWN) => -1,
                _ => 0,
            };
        }
    }
}
