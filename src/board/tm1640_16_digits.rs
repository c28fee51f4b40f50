//! The sixteen-digit TM1640 module.

use crate::Grid;
use crate::Seg::*;
#[cfg(feature = "async")]
use crate::asynch;
use crate::chip::Tm1640;
use crate::panel::{Digit, Field};

/// The board's chip.
pub const CHIP: Tm1640 = Tm1640;

/// The sixteen digits, with their dots.
pub const DIGITS: Field = Field::new(&in_order());

super::declare::tm1640_driver!(Tm1640);

/// The type of [`display`], for a struct, a static or a task.
pub type Display<CLK, DIN, DELAY> = crate::Display<Tm1640, TwoWire<CLK, WriteOnly<DIN>, DELAY>>;

/// The board's digits on two push-pull pins, at [`TM1640_TIMING`]. Does no I/O.
pub const fn display<CLK: OutputPin, DIN: OutputPin, DELAY: DelayNs>(
    clk: CLK,
    din: DIN,
    delay: DELAY,
) -> Display<CLK, DIN, DELAY> {
    crate::Display::new(driver(clk, din, delay), DIGITS)
}

/// The type of [`async_display`].
#[cfg(feature = "async")]
pub type AsyncDisplay<CLK, DIN, DELAY> =
    asynch::Display<Tm1640, asynch::TwoWire<CLK, WriteOnly<DIN>, DELAY>>;

/// As [`display`], but it awaits every wait.
#[cfg(feature = "async")]
pub const fn async_display<CLK: OutputPin, DIN: OutputPin, DELAY>(
    clk: CLK,
    din: DIN,
    delay: DELAY,
) -> AsyncDisplay<CLK, DIN, DELAY>
where
    DELAY: embedded_hal_async::delay::DelayNs,
{
    asynch::Display::new(async_driver(clk, din, delay), DIGITS)
}

crate::assert_wiring!(CHIP, field(DIGITS));

const fn in_order() -> [Digit; 16] {
    let mut digits = [Digit::EMPTY; 16];
    let mut index = 0;
    while index < Grid::ALL.len() {
        let grid = Grid::ALL[index];
        digits[index] = Digit::common_cathode(grid);
        digits[index + 8] = Digit::on_grid(grid, [S9, S10, S11, S12, S13, S14, S15, S16]);
        index += 1;
    }
    digits
}
