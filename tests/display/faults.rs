//! Unplugged panels, brown-outs, and wiring that the chip lacks.

use tm16xx_driver::board::{tm1637_clock, tm1650_4_digits};
use tm16xx_driver::chip::{Tm1637, Tt1628, tt1628::Mode};
use tm16xx_driver::panel::{Digit, Field, WiringError};
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::transport::I2c;
use tm16xx_driver::{Display, Driver, Error, Grid, Led, Seg};

use crate::clock;

#[test]
fn every_call_on_an_unplugged_module_asks_whether_it_is_plugged_in() {
    let (sim, mut display) = clock();
    sim.unplug();
    for result in [
        display.number(123_456),
        display.set_led(Led::new(Grid::G1, Seg::S1), true),
        display.clear(),
        display.set_brightness(1),
        display.set_enabled(true),
        display.refresh(),
        display.read_keys().map(drop),
        display.text("12:34"),
    ] {
        assert!(result.unwrap_err().to_string().contains("is the panel plugged in"));
    }
    sim.plug_in();
    display.read_keys().unwrap();
    assert_eq!(tm1637_clock::DIGITS.read(&sim.lit()), "12:34");

    let sim = Sim::new(Model::TM1650);
    let driver = Driver::new(tm1650_4_digits::CHIP, I2c::new(sim.i2c(100_000)));
    sim.unplug();
    assert_eq!(Display::new(driver, tm1650_4_digits::DIGITS).text("1"), Err(Error::NoReply));
}

#[test]
fn a_brown_out_is_undone_within_a_second_with_one_refresh_a_second() {
    let (sim, mut display) = clock();
    display.text("12:34").unwrap();
    sim.unplug();
    sim.plug_in();
    sim.clear_history();
    for now_ms in (5000..8500).step_by(10) {
        display.refresh_if_due(now_ms).unwrap();
        assert_eq!(tm1637_clock::DIGITS.read(&sim.lit()) == "12:34", now_ms >= 6000);
    }
    let transfers = sim.transfers();
    assert_eq!(transfers.iter().filter(|transfer| transfer.bytes() == [0x8F]).count(), 3);
}

#[test]
fn a_field_or_an_led_that_the_chip_has_no_pins_for_is_an_error() {
    let sim = Sim::new(Model::TM1637);
    let eight = Field::row(Digit::common_cathode(Grid::G1), 8);
    let mut display = Display::new(Driver::new(Tm1637, sim.two_wire()), eight);
    let no_grid = Err(Error::Wiring(WiringError::NoGrid(Led::new(Grid::G7, Seg::S1))));
    assert_eq!([display.text("1"), display.number(1), display.scroll("1", 0, 0)], [no_grid; 3]);
    assert!(display.text("1").unwrap_err().to_string().contains("GRID7, SEG1 needs a GRID pin"));

    let icon = Led::new(Grid::G1, Seg::S9);
    assert_eq!(display.set_led(icon, true), Err(Error::Wiring(WiringError::NoSeg(icon))));
    assert!(sim.lit().is_dark());

    let mut display = display.with_field(Field::row(Digit::common_cathode(Grid::G1), 9));
    assert_eq!(display.text("1"), Err(Error::Wiring(WiringError::TooManyDigits)));
}

#[test]
fn the_field_is_checked_again_in_another_mode() {
    let sim = Sim::new(Model::TT1628);
    let six = Field::row(Digit::common_cathode(Grid::G1), 6);
    let mut display = Display::new(Driver::new(Tt1628::new(Mode::Grids6), sim.bus()), six);
    display.number(1).unwrap();
    display.driver_mut().set_mode(Mode::Grids5).unwrap();
    assert!(matches!(display.number(1), Err(Error::Wiring(WiringError::NoGrid(_)))));
}
