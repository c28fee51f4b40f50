//! The thermostat's wiring on each kind of chip.

use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::{self, *};
use tm16xx_driver::panel::{Digit, Field, Segments};
use tm16xx_driver::{Grid, Keys, Led};

use crate::thermostat::Panel;

/// Fig. 16 of the TT1629BX datasheet: a common-anode digit on each of SEG1–14. The last one's
/// dot serves as the cooling light.
pub const FIG_16: Panel = Panel {
    temperature: Field::row(Digit::common_anode(S1), 4),
    status: Field::row(Digit::common_anode(S5).without_dot(), 10),
    cooling: Led::new(G8, S14),
    up: Keys::K0_KS1,
    down: Keys::K0_KS2,
};

/// Six common-cathode digits.
pub const SIX_DIGITS: Panel = common_cathode([S1, S2, S3, S4, S5, S6, S7, S8], G6);

/// The same on a TM1639, which has a gap in its SEG pins.
pub const TM1639: Panel = common_cathode([S1, S2, S3, S4, S9, S10, S11, S12], G6);

/// Four digits on a TM1618, whose keys are on K2.
pub const TM1618: Panel = Panel {
    up: Keys::K2_KS1,
    down: Keys::K2_KS2,
    ..common_cathode([S1, S2, S3, S4, S5, S12, S13, S14], G4)
};

/// Four digits on an FD620, whose eighth segment is apart from the rest.
pub const FD620: Panel = common_cathode([S1, S2, S3, S4, S5, S6, S7, S14], G4);

/// Four digits on a TM1630, which has neither SEG1 nor KS1.
pub const TM1630: Panel = Panel {
    up: Keys::K2_KS2,
    down: Keys::K2_KS3,
    ..common_cathode([S2, S3, S4, S5, S6, S7, S8, S14], G4)
};

/// A TM1616 has seven SEG pins, so the dot and the cooling light take two of the fourth GRID's.
pub const TM1616: Panel = Panel {
    temperature: Field::new(&[
        Digit::common_cathode(G1).without_dot(),
        Digit::common_cathode(G2).with(Segments::DOT, Led::new(G4, S1)),
        Digit::common_cathode(G3).without_dot(),
    ]),
    status: Field::new(&[]),
    cooling: Led::new(G4, S2),
    ..SIX_DIGITS
};

/// Three digits of temperature, then status digits up to `last`, whose dot is the cooling light.
const fn common_cathode(segs: [Seg; 8], last: Grid) -> Panel {
    Panel {
        temperature: Field::row(Digit::on_grid(G1, segs), 3),
        status: Field::row(Digit::on_grid(G4, segs).without_dot(), last as usize - 2),
        cooling: Led::new(last, segs[7]),
        up: Keys::K1_KS1,
        down: Keys::K1_KS2,
    }
}
