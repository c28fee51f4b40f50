//! The regular ways in which digits sit on a chip's pins.

use itertools::Itertools;
use tm16xx_driver::chip::{AddressMap, Protocol};
use tm16xx_driver::panel::Digit;
use tm16xx_driver::{Frame, Grid, Led, Seg};

use super::DigitParts;

/// The chip's LEDs as a table. Each digit is on one line, and the same pin of every line is the
/// same segment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    lines: Vec<Vec<Led>>,
}

impl Layout {
    /// The layouts that have room for a digit, the commonest first.
    pub fn all(map: AddressMap) -> Vec<Self> {
        // On a TM1640, each half of a `Grid` is a pin of its own.
        let by_grid = Self::by_grid(map).filter(|_| map.protocol() != Protocol::Tm1640);
        let layouts = match by_grid {
            Some(_) => [by_grid, Self::by_seg(map), Self::by_byte(map)],
            None => [Self::by_byte(map), Self::by_seg(map), None],
        };
        layouts.into_iter().flatten().collect()
    }

    /// The layout of the ready-made modules, on which A to G are the first seven pins.
    pub fn standard(map: AddressMap) -> Option<Self> {
        Self::by_byte(map).or_else(|| Self::all(map).into_iter().next())
    }

    fn by_grid(map: AddressMap) -> Option<Self> {
        Self::of(Grid::ALL.map(|grid| map.leds().filter(|led| led.grid() == grid).collect()))
    }

    fn by_seg(map: AddressMap) -> Option<Self> {
        Self::of(Seg::ALL.map(|seg| map.leds().filter(|led| led.seg() == seg).collect()))
    }

    /// Two digits on each GRID, for a chip with sixteen SEG pins.
    fn by_byte(map: AddressMap) -> Option<Self> {
        let grids = Self::by_grid(map).filter(|layout| layout.pins() == Seg::ALL.len())?.lines;
        let halves = [0..8, 8..16].into_iter().cartesian_product(grids);
        Self::of(halves.map(|(half, line)| line[half].to_vec()))
    }

    fn of(lines: impl IntoIterator<Item = Vec<Led>>) -> Option<Self> {
        let lines: Vec<_> = lines.into_iter().filter(|line| line.len() >= 7).collect();
        (!lines.is_empty()).then_some(Self { lines })
    }

    pub fn lines(&self) -> &[Vec<Led>] {
        &self.lines
    }

    /// The LEDs of each line.
    pub fn line_leds(&self) -> impl Iterator<Item = Frame> {
        self.lines.iter().map(|line| line.iter().copied().collect())
    }

    /// The digit that each line would be, if it were wired like `digit`.
    pub fn digits_like(&self, digit: &Digit) -> Option<Vec<Digit>> {
        let pins_on = |line: &Vec<Led>| {
            let pin = |led: Option<Led>| line.iter().position(|&it| Some(it) == led);
            digit.strokes().into_iter().map_while(pin).collect_array()
        };
        self.lines.iter().find_map(pins_on).map(|pins| self.digits(pins))
    }

    /// How many pins each line has.
    pub fn pins(&self) -> usize {
        self.lines[0].len()
    }

    /// The digit that each line would be, if A to G are on these pins.
    pub fn digits(&self, a_to_g: [usize; 7]) -> Vec<Digit> {
        self.lines.iter().map(|line| Digit::from_leds(a_to_g.map(|pin| line[pin]))).collect()
    }
}
