//! The ready-made boards, against their published wiring.

use tm16xx_driver::board::{jy_lkm1638, led_and_key, qyf_tm1638};
use tm16xx_driver::chip::{KeyScan, Tm1638};
use tm16xx_driver::{Grid, Keys, Led, Seg};

use crate::support::{frame_of, low_bytes};

#[test]
fn led_and_key_and_jy_lkm1638() {
    assert_eq!(
        low_bytes(&frame_of(&led_and_key::DIGITS, "0      1.")),
        [0x3F, 0, 0, 0, 0, 0, 0, 0x86]
    );
    let on = |seg| Grid::ALL.map(|grid| Led::new(grid, seg));
    assert_eq!(led_and_key::LEDS, on(Seg::S9));
    assert_eq!([jy_lkm1638::LEDS.red, jy_lkm1638::LEDS.green], [on(Seg::S9), on(Seg::S10)]);
    assert_eq!(
        [jy_lkm1638::LEDS_SWAPPED.red, jy_lkm1638::LEDS_SWAPPED.green],
        [on(Seg::S10), on(Seg::S9)]
    );

    // S1–S4 are bit 0 of the four key bytes, and S5–S8 are bit 4.
    for (index, key) in jy_lkm1638::KEYS.into_iter().enumerate() {
        let mut reply = [0; 4];
        reply[index % 4] = if index < 4 { 0x01 } else { 0x10 };
        assert_eq!(Tm1638.decode_keys(reply), key);
    }
    assert_eq!(led_and_key::S2, Keys::K3_KS3);
}

#[test]
fn qyf_tm1638() {
    // A 7 at the left and a dot at the right.
    assert_eq!(
        low_bytes(&frame_of(&qyf_tm1638::DIGITS, "7       .")),
        [0x80, 0x80, 0x80, 0, 0, 0, 0, 0x01]
    );
    assert_eq!(
        frame_of(&qyf_tm1638::DIGITS_VER_1_0, "12345678"),
        frame_of(&qyf_tm1638::DIGITS, "56781234")
    );
    for (index, key) in qyf_tm1638::KEYS.into_iter().enumerate() {
        assert_eq!(Keys::from_name(&format!("K{}_KS{}", 1 + index / 8, 1 + index % 8)), Some(key));
    }
}
