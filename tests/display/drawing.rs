//! What each call shows.

use tm16xx_driver::board::{led_and_key, tm1637_clock};
use tm16xx_driver::chip::{Tt1628, Tt1629a, tt1628::Mode};
use tm16xx_driver::panel::{Blink, Digit, DrawError, Field, Number};
use tm16xx_driver::sim::{self, Model, Sim};
use tm16xx_driver::{Brightness, Display, Driver, Error, Frame, Grid, Led, Seg};

use crate::clock;

const FOUR: Field = Field::row(Digit::common_cathode(Grid::G1), 4);
const WIFI: Led = Led::new(Grid::G5, Seg::S1);

#[test]
fn a_clock_shows_a_time_a_temperature_and_any_kind_of_number() {
    let (sim, mut display) = clock();
    let shown = || tm1637_clock::DIGITS.read(&sim.lit()).to_string();
    display.text("12:34").unwrap();
    assert_eq!(shown(), "12:34");
    display.number_with_unit(21, "°C").unwrap();
    assert_eq!(shown(), "21°C");
    display.number(-42).unwrap();
    assert_eq!(shown(), " -42");
    display.number(1234_u64).unwrap();
    assert_eq!(shown(), "1234");
    // It has no dots, so no decimals fit.
    display.number(23.6).unwrap();
    assert_eq!(shown(), "  24");
    display.number(Number::time(9, 5)).unwrap();
    assert_eq!(shown(), " 9:05");
    display.scroll("0123456789", 750, 250).unwrap();
    assert_eq!(shown(), "3456");
    assert_eq!(sim.violations(), []);
}

#[test]
fn each_call_leaves_the_other_leds_alone_until_clear() {
    let sim = Sim::new(Model::TT1628);
    let mut display = Display::new(Driver::new(Tt1628::new(Mode::Grids7), sim.bus()), FOUR);
    display.set_led(WIFI, true).unwrap();
    display.number(1.5).unwrap();
    assert!(sim.lit().get(WIFI) && FOUR.read(&sim.lit()) == "1.500");
    display.set_led(WIFI, false).unwrap();
    assert!(!sim.lit().get(WIFI) && FOUR.read(&sim.lit()) == "1.500");

    display.set_led(WIFI, true).unwrap();
    display.text("").unwrap();
    assert!(sim.lit().leds().eq([WIFI]));
    display.clear().unwrap();
    assert!(sim.lit().is_dark());
}

#[test]
fn brightness_is_a_level_or_a_brightness_and_off_keeps_the_text() {
    let sim = Sim::new(Model::TT1629A);
    let mut display = Display::new(Driver::new(Tt1629a, sim.bus()), FOUR);
    display.text("On").unwrap();
    for (level, expected) in [(0, 0), (3, 3), (7, 7), (8, 7), (255, 7)] {
        display.set_brightness(level).unwrap();
        assert_eq!(sim.brightness().map(Brightness::level), Some(expected));
    }
    display.set_brightness(Brightness::MIN).unwrap();
    display.set_enabled(false).unwrap();
    assert_eq!(sim.brightness(), None);
    display.set_enabled(true).unwrap();
    assert_eq!(sim.brightness(), Some(Brightness::MIN));
    sim::assert_shows(&FOUR, &sim.lit(), "On");
}

#[test]
fn a_number_that_cannot_be_shown_truly_becomes_dashes_and_a_word_is_cut() {
    let (sim, mut display) = clock();
    for (text, shown, error) in [
        ("12345", "----", DrawError::TooLong),
        ("P-1234", "----", DrawError::TooLong),
        ("23.5°", "----", DrawError::NoDot),
        ("23.5 deg", "----", DrawError::TooLong),
        ("1:234", "----", DrawError::NoColon),
        ("HELLO", "HELL", DrawError::TooLong),
        ("1200 rpm", "----", DrawError::TooLong),
        ("E1 door", "----", DrawError::TooLong),
        ("PE.A", "PEA ", DrawError::NoDot),
        ("PE€", "PE  ", DrawError::UnknownChar('€')),
        ("1500k", "----", DrawError::TooLong),
        ("≥100", "----", DrawError::UnknownChar('≥')),
        ("1½", "----", DrawError::UnknownChar('½')),
    ] {
        display.text("88:88").unwrap();
        assert_eq!(display.text(text), Err(Error::Draw(error)), "{text}");
        assert_eq!(tm1637_clock::DIGITS.read(&sim.lit()), shown, "{text}");
    }
    display.text("88:88").unwrap();
    assert_eq!(display.number(12345), Err(Error::Draw(DrawError::OutOfRange)));
    assert_eq!(tm1637_clock::DIGITS.read(&sim.lit()), "----");
}

#[test]
fn anything_can_be_drawn_into_its_frame_and_the_driver_comes_back() {
    const LEFT: Field = led_and_key::DIGITS.slice(0..4);
    const RIGHT: Field = led_and_key::DIGITS.slice(4..8);
    let sim = Sim::new(Model::TM1638);
    let mut driver = Driver::new(led_and_key::CHIP, sim.bus());
    driver.show(&Frame::from_iter([led_and_key::LEDS[7]])).unwrap();

    let mut display = Display::new(driver, LEFT);
    display.number(1234).unwrap();
    RIGHT.text(display.frame_mut(), "5678").unwrap();
    Blink::new(500).digits(display.frame_mut(), &LEFT, 0..1, 300);
    display.show().unwrap();
    assert_eq!(led_and_key::DIGITS.read(&sim.lit()), " 2345678");
    assert!(sim.lit().get(led_and_key::LEDS[7]));

    sim.press(led_and_key::S2);
    sim.advance_ms(10);
    assert_eq!(display.read_keys(), Ok(led_and_key::S2));
    assert_eq!(*display.release().frame(), sim.lit());
}
