//! The panel's chip, if it is a TM1637.

use tm16xx_driver::Keys;
use tm16xx_driver::chip::Tm1637;
use tm16xx_driver::listen::Listener;

pub type Chip = Tm1637;
pub const CHIP: Chip = Tm1637;

pub fn keys(listener: &Listener<Chip>) -> Keys {
    listener.keys()
}
