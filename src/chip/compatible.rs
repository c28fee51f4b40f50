//! Parts that behave as another chip does, under the names on their packages.

use super::{Tm1618, Tm1640, Tm1650, Tt1628, Tt1629a, Tt1629bx};

#[doc(no_inline)]
pub use super::{
    tm1618 as aip1618, tt1628 as aip1628, tt1628 as pt6964, tt1628 as sm1628c, tt1628 as tm1628,
    tt1628 as tm1668, tt1628 as tt1668,
};

/// The TT1668: a [`Tt1628`] in 24 pins.
pub type Tt1668 = Tt1628;
/// The TM1628, which is driven as a [`Tt1628`].
pub type Tm1628 = Tt1628;
/// The TM1668, which is driven as a [`Tt1628`].
pub type Tm1668 = Tt1628;
/// The PT6964, which is driven as a [`Tt1628`].
pub type Pt6964 = Tt1628;
/// The AiP1628, which is driven as a [`Tt1628`].
pub type Aip1628 = Tt1628;
/// The SM1628C, which is driven as a [`Tt1628`].
pub type Sm1628c = Tt1628;
/// The AiP1618, which is driven as a [`Tm1618`].
pub type Aip1618 = Tm1618;

/// An alias names only the type, so a unit struct also needs a constant for its value.
macro_rules! unit_alias {
    ($name:literal, $alias:ident = $chip:ident) => {
        #[doc = concat!("The ", $name, ", which is driven as a [`", stringify!($chip), "`].")]
        pub type $alias = $chip;
        #[doc = concat!("The value of a [`type@", stringify!($alias), "`].")]
        #[expect(non_upper_case_globals, reason = "it stands for a unit struct")]
        pub const $alias: $alias = $chip;
    };
}

unit_alias!("TM1629A", Tm1629a = Tt1629a);
unit_alias!("TM1629B", Tm1629b = Tt1629bx);
unit_alias!("TM1640B", Tm1640b = Tm1640);
unit_alias!("AiP1640", Aip1640 = Tm1640);
unit_alias!("AiP650", Aip650 = Tm1650);
unit_alias!("FD650", Fd650 = Tm1650);
