//! The chips that the tests build panels on.

use tm16xx_driver::Keys;
use tm16xx_driver::chip::catalogue::Entry;
use tm16xx_driver::chip::{self, AddressMap, Chip, KeyScan};
use tm16xx_driver::sim::Model;

#[derive(Clone, Copy, Debug)]
pub struct TestChip {
    pub model: Model,
    pub map: AddressMap,
    pub keys: Keys,
    pub key_bytes: usize,
}

impl Chip for TestChip {
    fn address_map(&self) -> AddressMap {
        self.map
    }
}

fn without_keys(model: Model, chip: impl Chip) -> TestChip {
    TestChip { model, map: chip.address_map(), keys: Keys::empty(), key_bytes: 0 }
}

fn with_keys<C: KeyScan>(model: Model, chip: C) -> TestChip {
    let key_bytes = C::Reply::default().as_mut().len();
    TestChip { keys: C::KEYS, key_bytes, ..without_keys(model, chip) }
}

pub fn tm1628() -> TestChip {
    with_keys(Model::TM1628, chip::Tm1628::new(chip::tm1628::Mode::Grids7))
}

pub fn tm1637() -> TestChip {
    with_keys(Model::TM1637, chip::Tm1637)
}

pub fn tm1640() -> TestChip {
    without_keys(Model::TM1640, chip::Tm1640)
}

pub fn tm1650() -> TestChip {
    with_keys(Model::TM1650, chip::Tm1650)
}

/// In the mode with the most grids.
pub fn named(name: &str) -> TestChip {
    let model = Model::from_name(name).unwrap();
    let entry = Entry::of(model).unwrap();
    let map = entry.modes.last().unwrap().map;
    TestChip { model, map, keys: entry.keys(), key_bytes: entry.reply_len() }
}

/// One for each seed, in turn. They have every protocol, and every shape of address map.
pub fn for_seed(seed: u64) -> TestChip {
    let all = [
        tm1628(),
        with_keys(Model::FD628, chip::Fd628::new(chip::fd628::Mode::Grids4)),
        with_keys(Model::PT6964, chip::Pt6964::new(chip::pt6964::Mode::Grids5)),
        with_keys(Model::TM1668, chip::Tm1668::new(chip::tm1668::Mode::Grids6)),
        with_keys(Model::TM1618, chip::Tm1618::new(chip::tm1618::Mode::Grids7)),
        with_keys(Model::TM1623, chip::Tm1623::new(chip::tm1623::Mode::Grids5)),
        with_keys(Model::TM1630, chip::Tm1630::new(chip::tm1630::Mode::Grids5)),
        without_keys(Model::TM1620, chip::Tm1620::new(chip::tm1620::Mode::Grids6)),
        with_keys(Model::TM1638, chip::Tm1638),
        with_keys(Model::TM1639, chip::Tm1639),
        with_keys(Model::TM1629, chip::Tm1629),
        without_keys(Model::TT1629A, chip::Tt1629a),
        tm1637(),
        with_keys(Model::HBS658, chip::Hbs658),
        tm1640(),
        tm1650(),
        without_keys(Model::FD6551, chip::Fd6551),
    ];
    all[seed as usize % all.len()]
}
