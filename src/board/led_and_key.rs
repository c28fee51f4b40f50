//! LED&KEY: eight digits, eight LEDs and eight keys.

use crate::chip::Tm1638;
use crate::panel::{Digit, Field};
use crate::{Grid, Led, Seg};

/// The board's chip.
pub const CHIP: Tm1638 = Tm1638;

/// The eight digits, with their dots.
pub const DIGITS: Field = Field::row(Digit::common_cathode(Grid::G1), 8);

/// The eight LEDs.
pub const LEDS: [Led; 8] = super::leds_on(Seg::S9);

super::declare::keys! {
    S1 = K3_KS1, S2 = K3_KS3, S3 = K3_KS5, S4 = K3_KS7,
    S5 = K3_KS2, S6 = K3_KS4, S7 = K3_KS6, S8 = K3_KS8,
}

super::declare::three_wire_display!(Tm1638);

crate::assert_wiring!(CHIP, field(DIGITS), leds(&LEDS), keys(&KEYS));
