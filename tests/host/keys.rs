//! Key reads.

use tm16xx_driver::chip::{
    KeyScan, Tm1618, Tm1623, Tm1629, Tm1638, Tt1628, Tt1629bx, tm1618, tm1623, tt1628,
};
use tm16xx_driver::{Frame, Keys};

use crate::support::parts::Call;
use crate::support::rig::Setup;
use crate::support::{FULL, heard};

#[test]
fn the_decoders_follow_the_datasheets_tables() {
    assert_eq!(Tt1629bx.decode_keys([0x04, 0, 0, 0]), Keys::K1_KS1);
    assert_eq!(Tt1629bx.decode_keys([0x80, 0x08, 0, 0]), Keys::K0_KS2 | Keys::K0_KS3);
    // The datasheet's own example: K1 with KS8 is bit 6 of the fourth byte.
    assert_eq!(Tt1629bx.decode_keys([0, 0, 0, 0x40]), Keys::K1_KS8);
    assert_eq!(
        Tt1628::new(tt1628::Mode::Grids7).decode_keys([0x01, 0x02, 0x08, 0, 0x10]),
        Keys::K1_KS1 | Keys::K2_KS3 | Keys::K1_KS6 | Keys::K2_KS10
    );
    assert_eq!(Tm1638.decode_keys([0x01, 0x20, 0, 0]), Keys::K3_KS1 | Keys::K2_KS4);
    assert_eq!(Tm1629.decode_keys([0x09, 0, 0, 0]), Keys::K3_KS1 | Keys::K0_KS1);
    assert_eq!(
        Tm1623::new(tm1623::Mode::Grids7).decode_keys([0x24, 0, 0, 0, 0]),
        Keys::K3_KS1 | Keys::K3_KS2
    );
    assert_eq!(
        Tm1618::new(tm1618::Mode::Grids7).decode_keys([0, 0x10, 0x12]),
        Keys::K2_KS4 | Keys::K2_KS5
    );
}

#[test]
fn each_key_reads_as_itself_whatever_the_spare_bits() {
    for setup in Setup::with_keys() {
        let mut rig = setup.showing(Frame::new());
        for (key, spare_bits) in Keys::all().iter().flat_map(|key| [(key, 0), (key, 0xFF)]) {
            rig.sim.set_spare_key_bits(spare_bits);
            rig.sim.press(key);
            rig.sim.advance_ms(8);
            // Where the last byte has one key, that key and seven spare ones look unplugged.
            let alone_in_last_byte = [("TM1618", Keys::K2_KS5), ("FD620", Keys::K1_KS7)];
            if spare_bits == 0 || !alone_in_last_byte.contains(&(setup.part.model.name(), key)) {
                assert_eq!(rig.call(Call::ReadKeys), Ok(key & setup.part.keys()), "{setup}");
            }
            rig.sim.release(key);
        }
        rig.assert_right();
    }
}

#[test]
fn a_read_is_exactly_the_key_bytes_and_the_next_write_says_0x40_again() {
    for setup in Setup::with_keys() {
        let mut rig = setup.showing(Frame::new());
        for call in
            [Call::ReadKeys, Call::ReadKeys, Call::Write(0, vec![4]), Call::Write(0, vec![2])]
        {
            rig.call(call).unwrap();
        }
        let read = [vec![0x42], vec![0; setup.part.scan.as_ref().unwrap().2]].concat();
        assert_eq!(
            heard(&rig.sim),
            [read.clone(), read, vec![0x40], vec![0xC0, 4], vec![0xC0, 2]],
            "{setup}"
        );
    }
}

#[test]
fn keys_are_read_with_the_display_off() {
    for setup in Setup::with_keys() {
        let mut rig = setup.showing(FULL);
        rig.call(Call::SetEnabled(false)).unwrap();
        let one_line = Keys::K0_KS1 | Keys::K1_KS1 | Keys::K2_KS1 | Keys::K3_KS1;
        rig.sim.press(one_line);
        rig.sim.advance_ms(8);
        assert_eq!(rig.call(Call::ReadKeys), Ok(one_line & setup.part.keys()), "{setup}");
    }
}
