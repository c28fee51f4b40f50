//! The key codes, restated from the datasheets.

use tm16xx_driver::chip::{Hbs658, KeyScan, Tm1636, Tm1637, Tm1650, Tm1651};
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::transport::I2c;
use tm16xx_driver::{Driver, Frame, Keys, Timing};

use crate::support::{KEY, Part, digits, heard};

fn key(k: u8, ks: u8) -> Keys {
    Keys::from_name(&format!("K{k}_KS{ks}")).unwrap()
}

/// A row of the table: the code of KS1, the step to the next, and the number of KS lines.
fn row(k: u8, first: u8, step: i8, ks_lines: u8) -> impl Iterator<Item = (u8, Keys)> {
    (0..ks_lines).map(move |n| (first.wrapping_add_signed(step * n as i8), key(k, n + 1)))
}

fn check<C: KeyScan<Reply = [u8; 1]>>(chip: C, model: Model, table: Vec<(u8, Keys)>) {
    for code in 0..=0xFF {
        let listed = table.iter().filter(|&&(listed, _)| listed == code).map(|&(_, keys)| keys);
        assert_eq!(chip.decode_keys([code]), listed.collect(), "{} {code:02X}", model.name());
    }
    assert_eq!(C::KEYS, table.iter().map(|&(_, keys)| keys).collect());

    let sim = Sim::new(model);
    let mut display = Part::of(model).on(&sim, Timing::FAST);
    display.refresh().unwrap();
    for (code, keys) in table {
        sim.press(keys);
        sim.advance_ms(80);
        assert_eq!(display.read_keys(), Ok(keys));
        let read = sim.transfers().pop().unwrap();
        assert_eq!((read.bytes()[1], read.keys()), (code, Some(keys)));
        sim.release(keys);
        sim.advance_ms(80);
        assert_eq!(display.read_keys(), Ok(Keys::empty()));
    }
    assert_eq!(sim.violations(), []);
}

#[test]
fn the_tm1637_and_its_relatives() {
    let both_rows = || row(1, 0xF7, -1, 8).chain(row(2, 0xEF, -1, 8)).collect();
    check(Tm1637, Model::TM1637, both_rows());
    check(Tm1636, Model::TM1636, both_rows());
    check(Tm1651, Model::TM1651, row(1, 0xF7, -1, 7).collect());
    check(Hbs658, Model::HBS658, row(1, 0xF7, -1, 8).collect());
}

#[test]
fn the_tm1650() {
    let table = [(1, 0x44), (2, 0x45), (3, 0x46), (0, 0x47)]
        .into_iter()
        .flat_map(|(k, first)| row(k, first, 8, 7).chain([(first + 0x38, key(k, 1) | key(k, 2))]));
    check(Tm1650, Model::TM1650, table.collect());
}

#[test]
fn a_write_after_a_read_sets_the_addressing_again() {
    let sim = Sim::new(Model::TM1637);
    let mut display = Driver::new(Tm1637, sim.two_wire());
    display.refresh().unwrap();
    sim.clear_history();
    display.read_keys().unwrap();
    sim.press(KEY);
    sim.advance_ms(10);
    display.read_keys().unwrap();
    display.show(&digits(&[0x3F])).unwrap();
    assert_eq!(heard(&sim), "(42 FF) (42 F5) (40) (C0 3F)");
}

#[test]
fn a_tm1650_debounces_keeps_the_earlier_key_and_remembers_the_last() {
    let sim = Sim::new(Model::TM1650);
    let mut display = Driver::new(Tm1650, I2c::new(sim.i2c(100_000)));
    display.show(&Frame::new()).unwrap();
    sim.clear_history();
    let mut read_after_a_scan = || {
        sim.advance_ms(40);
        display.read_keys().unwrap();
    };
    sim.press(Keys::K2_KS5);
    (0..2).for_each(|_| read_after_a_scan());
    sim.press(Keys::K1_KS1);
    (0..2).for_each(|_| read_after_a_scan());
    sim.release(Keys::all());
    (0..2).for_each(|_| read_after_a_scan());
    assert_eq!(heard(&sim), "(4F 2E) (4F 65) (4F 65) (4F 65) (4F 65) (4F 25)");
}
