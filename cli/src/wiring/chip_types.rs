//! The table from a chip's name to its type, modes and keys.

use anyhow::Context;
use tm16xx_driver::Keys;
use tm16xx_driver::chip::{self, KeyScan};
use tm16xx_driver::sim::Model;

use super::chip_type::{ChipType, Mode, show, show_and_read};

/// Each group is the function that polls its chips, their modes if they have any, and their types.
macro_rules! chip_types {
    ($($poll:ident $modes:tt: $($chip:ident)+;)+) => {
        vec![$($(ChipType {
            name: stringify!($chip),
            modes: chip_types!(@modes $poll $chip $modes),
            keys: chip_types!(@keys $poll $chip),
        },)+)+]
    };
    (@keys show $chip:ident) => { Keys::empty() };
    (@keys show_and_read $chip:ident) => { <chip::$chip>::KEYS };
    (@modes $poll:ident $chip:ident []) => { vec![chip_types!(@mode $poll None, chip::$chip)] };
    (@modes $poll:ident $chip:ident [$module:ident: $($mode:ident)+]) => {
        vec![$(chip_types!(
            @mode $poll Some((stringify!($mode), chip::$module::Mode::$mode as u8)),
            chip::$chip::new(chip::$module::Mode::$mode)
        )),+]
    };
    (@mode $poll:ident $variant:expr, $chip:expr) => {
        Mode { variant: $variant, map: $chip.address_map(), poll: |bus, frame| $poll($chip, bus, frame) }
    };
}

impl ChipType {
    pub fn of(model: Model) -> anyhow::Result<Self> {
        let all = chip_types! {
            show_and_read [tt1628: Grids4 Grids5 Grids6 Grids7]:
                Tt1628 Tt1668 Tm1628 Tm1668 Pt6964 Aip1628 Sm1628c Fd628;
            show_and_read [tm1618: Grids4 Grids5 Grids6 Grids7]: Tm1618 Aip1618;
            show_and_read [tm1623: Grids4 Grids5 Grids6 Grids7]: Tm1623;
            show_and_read [pt6961: Grids6 Grids7]: Pt6961;
            show_and_read []: Tm1629 Tm1629b Tm1629c Tm1638 Tm1639 Tt1629bx;
            show [tm1620: Grids4 Grids5 Grids6]: Tm1620;
            show [tm1624: Grids4 Grids5 Grids6 Grids7]: Tm1624;
            show []: Tm1616 Tm1629a Tt1629a;
            show_and_read [fd620: Grids4 Grids5]: Fd620;
            show_and_read [tm1620b: Grids4 Grids5 Grids6 Grids7]: Tm1620b;
            show_and_read [tm1630: Grids4 Grids5]: Tm1630;
            show_and_read []: Tm1636 Tm1637 Tm1651 Hbs658 Tm1650 Aip650 Fd650;
            show []: Tm1640 Tm1640b Aip1640 Fd655 Fd6551;
        };
        all.into_iter()
            .find(|chip| chip.name.eq_ignore_ascii_case(model.name()))
            .with_context(|| format!("the library has no type for the {}", model.name()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_chip_has_a_type_whose_modes_gain_grids() {
        for model in crate::chip_name::models() {
            let modes = ChipType::of(model).unwrap().modes;
            assert!(modes.is_sorted_by(|a, b| a.grids() < b.grids()), "{}", model.name());
        }
    }
}
