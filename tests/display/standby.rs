//! A product that is dark, and must still be woken by a key.

use embassy_futures::block_on;
use tm16xx_driver::board::tm1650_4_digits::{self, DIGITS};
use tm16xx_driver::chip::catalogue::Entry;
use tm16xx_driver::chip::{Fd628, KeyScan, fd628};
use tm16xx_driver::sim::{Delay, Framing, Model, Pin, Sim};
use tm16xx_driver::transport::ReadTransport;
use tm16xx_driver::{Brightness, Driver, Frame, Keys, with_any_chip};

const FULL: Frame = Frame::from_bytes([0xFF; 16]);

/// Holds `key` and lets go of it, for long enough for any chip.
#[track_caller]
fn assert_dark_with_keys<C: KeyScan>(
    sim: &Sim,
    display: &mut Driver<C, impl ReadTransport>,
    key: Keys,
) {
    for keys in [key, Keys::empty()] {
        sim.release(Keys::all());
        sim.press(keys);
        sim.advance_ms(100);
        assert_eq!((display.read_keys().ok(), sim.lit()), (Some(keys), Frame::new()), "{sim:?}");
    }
}

fn check<C: KeyScan>(sim: &Sim, display: Driver<C, impl ReadTransport>, key: Keys) {
    let mut display = display.with_enabled(false);
    display.show(&FULL).unwrap();
    assert_dark_with_keys(sim, &mut display, key);

    display.set_enabled(true).unwrap();
    assert_eq!(sim.lit(), *display.frame());
    display.set_enabled(false).unwrap();
    display.set_brightness(3).unwrap();
    display.write(0, &[0x7E]).unwrap();
    assert_dark_with_keys(sim, &mut display, key);

    sim.unplug();
    sim.plug_in();
    display.refresh().unwrap();
    assert_dark_with_keys(sim, &mut display, key);
    display.set_enabled(true).unwrap();
    assert_eq!((sim.lit(), sim.brightness()), (*display.frame(), Brightness::new(3)));
    assert_eq!(sim.violations(), []);
}

#[test]
fn every_chip_reads_its_keys_while_it_is_dark() {
    for &model in Model::ALL {
        let (entry, sim) = (Entry::of(model).unwrap(), Sim::new(model));
        let Some(key) = entry.keys().iter().next() else { continue };
        with_any_chip!(entry, entry.modes[0], |chip| match model.framing() {
            Framing::ThreeWire => check(&sim, Driver::new(chip, sim.bus()), key),
            _ => check(&sim, Driver::new(chip, sim.two_wire()), key),
        });
    }
}

#[test]
fn an_fd628_keeps_its_keys_through_a_change_of_mode_in_the_dark() {
    let sim = Sim::new(Model::FD628);
    let mut display = Driver::new(Fd628::new(fd628::Mode::Grids7), sim.bus());
    display.show(&FULL).unwrap();
    display.set_enabled(false).unwrap();
    sim.clear_history();
    display.set_mode(fd628::Mode::Grids4).unwrap();
    // It is on only while its RAM is blank.
    let starts: Vec<_> = sim
        .transfers()
        .iter()
        .map(|it| it.bytes().iter().take(2).copied().collect::<Vec<_>>())
        .collect();
    assert_eq!(
        starts,
        [&[0x00][..], &[0x40], &[0xC0, 0], &[0x88], &[0x80], &[0xC0, 0xFF], &[0x87]]
    );
    assert_dark_with_keys(&sim, &mut display, Keys::K1_KS1);
}

#[test]
fn the_simulator_has_the_habit() {
    use tm16xx_driver::transport::{Packet, Transport};

    let sim = Sim::new(Model::FD628);
    sim.press(Keys::K1_KS1);
    for (command, reply) in [(0x80, 0), (0x88, 1), (0x80, 1)] {
        sim.bus().write(Packet::new(command, &[]).unwrap()).unwrap();
        sim.advance_ms(10);
        let mut bytes = [0; 5];
        sim.bus().read(0x42, &mut bytes).unwrap();
        assert_eq!(bytes[0], reply);
    }
}

fn asleep() -> (Sim, tm1650_4_digits::Display<Pin, Pin, Delay>) {
    let sim = Sim::new(Model::TM1650);
    let mut display =
        tm1650_4_digits::display(sim.clk(), sim.dio(), sim.delay()).with_brightness(3);
    display.number(1234).unwrap();
    display.sleep().unwrap();
    // Level 4 of the datasheet's eight, with standby and display on.
    assert_eq!(sim.transfers().last().unwrap().bytes(), [0x48, 0x45]);
    (sim, display)
}

#[test]
fn a_tm1650_sleeps_until_a_key_on_ki1_to_4() {
    let (sim, mut display) = asleep();
    sim.hold(Keys::K1_KS5, 2500, |now_ms| {
        display.number(5678).and(display.refresh_if_due(now_ms)).unwrap();
        assert_eq!(display.read_keys(), Ok(Keys::empty()));
        assert!(sim.is_asleep() && sim.lit().is_dark() && display.driver().is_asleep());
    });

    sim.press(Keys::K2_KS4);
    sim.advance_ms(100);
    assert!(!sim.is_asleep());
    assert_eq!(display.read_keys(), Ok(Keys::K2_KS4));
    display.refresh().unwrap();
    assert!(!sim.is_asleep() && !display.driver().is_asleep());
    assert_eq!(
        (DIGITS.read(&sim.lit()).to_string(), sim.brightness()),
        ("5678".into(), Brightness::new(3))
    );
    assert_eq!(sim.violations(), []);
}

#[test]
fn a_tm1650_goes_back_to_sleep_after_a_key_that_was_never_read() {
    let (sim, mut display) = asleep();
    sim.hold(Keys::K2_KS4, 100, |_| ());
    assert!(!sim.is_asleep());
    display.sleep().unwrap();
    assert!(sim.is_asleep());
}

#[test]
fn set_enabled_ends_a_sleep_and_a_dark_display_stays_dark_after_one() {
    let (sim, mut display) = asleep();
    display.set_enabled(true).unwrap();
    assert_eq!(DIGITS.read(&sim.lit()), "1234");

    let mut display =
        tm1650_4_digits::async_display(sim.clk(), sim.dio(), sim.delay()).with_enabled(false);
    block_on(display.number(1)).and(block_on(display.sleep())).unwrap();
    assert!(sim.is_asleep() && !display.is_enabled() && display.brightness() == Brightness::MAX);
    sim.press(Keys::K1_KS1);
    sim.advance_ms(100);
    assert_eq!((block_on(display.read_keys()), sim.lit()), (Ok(Keys::K1_KS1), Frame::new()));
    assert!(!sim.is_asleep());
}
