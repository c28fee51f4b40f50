//! QYF-TM1638: eight common-anode digits and sixteen keys.

use crate::Seg;
use crate::chip::Tm1638;
use crate::panel::{Digit, Field};

/// The board's chip.
pub const CHIP: Tm1638 = Tm1638;

/// The eight digits, with their dots.
pub const DIGITS: Field = Field::new(&on_segs([8, 7, 6, 5, 4, 3, 2, 1]));

/// The digits of boards marked "Ver 1.0", which swap the two halves.
pub const DIGITS_VER_1_0: Field = Field::new(&on_segs([4, 3, 2, 1, 8, 7, 6, 5]));

super::declare::keys! {
    S1 = K1_KS1, S2 = K1_KS2, S3 = K1_KS3, S4 = K1_KS4,
    S5 = K1_KS5, S6 = K1_KS6, S7 = K1_KS7, S8 = K1_KS8,
    S9 = K2_KS1, S10 = K2_KS2, S11 = K2_KS3, S12 = K2_KS4,
    S13 = K2_KS5, S14 = K2_KS6, S15 = K2_KS7, S16 = K2_KS8,
}

super::declare::three_wire_display!(Tm1638);

crate::assert_wiring!(CHIP, field(DIGITS), keys(&KEYS));
crate::assert_wiring!(CHIP, field(DIGITS_VER_1_0));

const fn on_segs(numbers: [usize; 8]) -> [Digit; 8] {
    let mut digits = [Digit::EMPTY; 8];
    let mut index = 0;
    while index < digits.len() {
        digits[index] = Digit::common_anode(Seg::ALL[numbers[index] - 1]);
        index += 1;
    }
    digits
}
