//! A keypad on a panel that is powered up, unplugged and plugged in.

use tm16xx_driver::Keys;
use tm16xx_driver::chip::{Tm1637, Tm1638, Tm1650};
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::sim::{Model, Sim};

const KEY: Keys = Keys::K1_KS3;

/// The events in two seconds of a key that the chip reports from `from_ms` on.
fn events(keypad: &mut Keypad, start_ms: u32, from_ms: u32) -> Vec<Event> {
    let scan = |ms| if ms >= from_ms { KEY } else { Keys::empty() };
    (0..2000).step_by(10).flat_map(|ms| keypad.update(scan(ms), start_ms + ms)).collect()
}

#[test]
fn a_key_that_is_held_from_power_up_does_nothing_however_slowly_the_chip_scans() {
    // The datasheets' slowest: one scan of 11.4 ms, and two of 80 ms.
    for (keypad, first_report_ms) in [
        (Keypad::for_chip(&Tm1638), 12),
        (Keypad::for_chip(&Tm1637), 12),
        (Keypad::for_chip(&Tm1650), 160),
    ] {
        let mut replugged = keypad.clone();
        assert_eq!(events(&mut replugged, 0, u32::MAX), []);
        assert_eq!(replugged.cancel_at(2000).count(), 0);
        assert_eq!(events(&mut replugged, 3000, first_report_ms), []);

        assert_eq!(events(&mut keypad.clone(), 0, first_report_ms), []);
        assert_eq!(events(&mut keypad.clone(), 0, 300)[0], Event::Press(KEY));
    }
}

#[test]
fn the_same_on_a_simulated_tm1650() {
    let sim = Sim::new(Model::TM1650);
    let mut display =
        tm16xx_driver::board::tm1650_4_digits::display(sim.clk(), sim.dio(), sim.delay());
    let mut keypad = Keypad::for_chip(&Tm1650);
    sim.press(KEY);
    for _ in 0..200 {
        assert_eq!(keypad.update(display.read_keys().unwrap(), sim.now_ms()).next(), None);
        sim.advance_ms(10);
    }
    assert_eq!(display.read_keys(), Ok(KEY));
}

#[test]
fn idle_time_goes_on_while_reads_fail() {
    let mut keypad = Keypad::for_chip(&Tm1638);
    assert_eq!(events(&mut keypad, 0, 1900), [Event::Press(KEY)]);
    assert!(keypad.cancel_at(2000).eq([Event::Release(KEY)]));
    assert_eq!((keypad.cancel_at(31_990).count(), keypad.idle_ms()), (0, 30_000));
    assert_eq!((keypad.update(Keys::empty(), 32_000).count(), keypad.idle_ms()), (0, 30_010));

    let mut never_answered = Keypad::for_chip(&Tm1638);
    assert_eq!(never_answered.cancel_at(500).chain(never_answered.cancel_at(9500)).count(), 0);
    assert_eq!(never_answered.idle_ms(), 9000);
}
