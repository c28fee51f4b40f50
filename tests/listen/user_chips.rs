//! Chips that users declare, with nothing but `Chip` and `KeyScan`.

use std::cell::RefCell;

use tm16xx_driver::chip::{AddressMap, Chip, KeyScan, Protocol};
use tm16xx_driver::listen::{Listener, encode_keys};
use tm16xx_driver::{Driver, Frame, Grid, Keys};

use crate::emulator::{Bus, three_wire, two_wire};
use crate::support::*;

/// It has no keys, a mode beyond the usual four, and is neither `Copy` nor `Debug`.
struct Keyless;

impl Chip for Keyless {
    fn address_map(&self) -> AddressMap {
        AddressMap::new(Grid::G3, 0x01FF).in_mode(5, Grid::G4)
    }
}

#[test]
fn a_chip_without_keys_is_followed_and_emulated() {
    static UNUSED: Listener<Keyless> = Listener::new(Keyless);
    assert_eq!(UNUSED.unknown().as_bytes()[7..9], [0xFF, 0x00]);

    let bus = RefCell::new(Bus::new(Keyless));
    Driver::new(Keyless, three_wire(&bus)).show(&!Frame::new()).unwrap();
    let lit = bus.borrow().emulator.listener().lit();
    assert_eq!(lit.as_bytes()[..8], [0xFF, 0x01, 0xFF, 0x01, 0xFF, 0x01, 0, 0]);
    assert_eq!(bus.borrow().emulator.listener().mode(), Some(5));
    assert_eq!(counts(bus.borrow().emulator.listener())[1..], [0, 0]);
}

/// A byte for each of ten KS lines, in which bit 0 is clear while K1 is down.
struct ActiveLow;

impl Chip for ActiveLow {
    fn address_map(&self) -> AddressMap {
        AddressMap::new(Grid::G4, 0x00FF)
    }
}

impl KeyScan for ActiveLow {
    type Reply = [u8; 10];
    const KEYS: Keys = Keys::from_bits_retain(0x22_2222_2222);

    fn decode_keys(&self, reply: [u8; 10]) -> Keys {
        Self::KEYS.iter().zip(reply).filter(|(_, byte)| byte & 1 == 0).map(|(key, _)| key).collect()
    }
}

#[test]
fn a_long_reply_with_inverted_keys_is_sent_and_read() {
    assert_eq!(Listener::new(ActiveLow).keys(), Keys::empty());
    let bus = RefCell::new(Bus::new(ActiveLow));
    let mut driver = Driver::new(ActiveLow, three_wire(&bus));
    for keys in [Keys::empty(), Keys::K1_KS1 | Keys::K1_KS10, ActiveLow::KEYS] {
        bus.borrow_mut().emulator.set_keys(keys);
        assert_eq!(driver.read_keys().unwrap(), keys);
        assert_eq!(bus.borrow().emulator.listener().keys(), keys);
    }
}

/// It has two wires, and its second byte is a code for one key.
struct Coded;

impl Chip for Coded {
    fn address_map(&self) -> AddressMap {
        AddressMap::new(Grid::G4, 0x00FF).with_protocol(Protocol::Tm1637)
    }
}

impl KeyScan for Coded {
    type Reply = [u8; 2];
    const KEYS: Keys = Keys::K1_KS1.union(Keys::K2_KS1);

    fn decode_keys(&self, [_, code]: [u8; 2]) -> Keys {
        match code {
            0x5A => Keys::K1_KS1,
            0xA7 => Keys::K2_KS1,
            _ => Keys::empty(),
        }
    }
}

#[test]
fn a_key_code_is_found_in_any_byte() {
    assert_eq!(encode_keys(&Coded, Keys::K2_KS1), [0xFF, 0xA7]);
    let bus = RefCell::new(Bus::new(Coded));
    bus.borrow_mut().emulator.set_keys(Keys::K1_KS1);
    assert_eq!(Driver::new(Coded, two_wire(&bus)).read_keys().unwrap(), Keys::K1_KS1);
}
