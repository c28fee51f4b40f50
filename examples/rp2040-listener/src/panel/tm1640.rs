//! The panel's chip, if it is a TM1640. It has no keys, so there is no `emulator` for it.

use tm16xx_driver::Keys;
use tm16xx_driver::chip::Tm1640;
use tm16xx_driver::listen::Listener;

pub type Chip = Tm1640;
pub const CHIP: Chip = Tm1640;

pub fn keys(_: &Listener<Chip>) -> Keys {
    Keys::empty()
}
