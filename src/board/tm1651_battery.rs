//! The TM1651 battery-level module.

use crate::Grid::*;
use crate::Led;
use crate::Seg::{self, *};
use crate::chip::Tm1651;
use crate::panel::Bar;

/// The board's chip.
pub const CHIP: Tm1651 = Tm1651;

/// The seven bars. An older version has only the first five.
pub const BAR: Bar = Bar::new(&on_grid_1([S1, S2, S3, S4, S5, S6, S7]));

/// The bars of a module that fills from the wrong end with [`BAR`].
pub const BAR_REVERSED: Bar = Bar::new(&on_grid_1([S7, S6, S5, S4, S3, S2, S1]));

/// The LEDs of the battery's outline, on modules that have one.
pub const OUTLINE: [Led; 3] = [Led::new(G2, S7), Led::new(G3, S7), Led::new(G4, S7)];

crate::assert_wiring!(CHIP, bar(BAR), leds(&OUTLINE));
crate::assert_wiring!(CHIP, bar(BAR_REVERSED));

const fn on_grid_1(segs: [Seg; 7]) -> [Led; 7] {
    let mut leds = [Led::new(G1, S1); 7];
    let mut index = 0;
    while index < leds.len() {
        leds[index] = Led::new(G1, segs[index]);
        index += 1;
    }
    leds
}
