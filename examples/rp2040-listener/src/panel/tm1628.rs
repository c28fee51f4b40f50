//! The panel's chip, if it is a TM1628.

use tm16xx_driver::Keys;
use tm16xx_driver::chip::{Tm1628, tm1628::Mode};
use tm16xx_driver::listen::Listener;

pub type Chip = Tm1628;
pub const CHIP: Chip = Tm1628::new(Mode::Grids7);

pub fn keys(listener: &Listener<Chip>) -> Keys {
    listener.keys()
}
