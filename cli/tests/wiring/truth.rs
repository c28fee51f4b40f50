//! The true wiring of a test panel.

use fastrand::Rng;
use itertools::Itertools;
use tm16xx_driver::chip::Protocol;
use tm16xx_driver::panel::Segments;
use tm16xx_driver::{Frame, Grid, Keys, Led, Seg};

use crate::chips::TestChip;

/// 0 to 9, with A in bit 0.
pub const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];

pub const MARKS: [Segments; 3] = [Segments::DOT, Segments::COLON_UPPER, Segments::COLON_LOWER];
pub const DOT: usize = 7;
pub const UPPER: usize = 8;
pub const LOWER: usize = 9;

/// A to G, and then [`MARKS`].
pub type TrueDigit = [Option<Led>; 10];

#[derive(Clone, Debug)]
pub struct Truth {
    pub chip: TestChip,
    pub digits: Vec<TrueDigit>,
    pub icons: Vec<Led>,
    pub keys: Vec<Keys>,
}

pub fn shuffled<T>(items: impl IntoIterator<Item = T>, rng: &mut Rng) -> Vec<T> {
    let mut items = items.into_iter().collect_vec();
    rng.shuffle(&mut items);
    items
}

impl Truth {
    /// Digits on these lines, each of which lists A to G first.
    pub fn on_lines(chip: TestChip, lines: impl IntoIterator<Item = Vec<Led>>) -> Self {
        let digit = |line: Vec<Led>| std::array::from_fn(|slot| (slot < 7).then(|| line[slot]));
        Self { chip, digits: lines.into_iter().map(digit).collect(), icons: vec![], keys: vec![] }
    }

    pub fn on_grids(chip: TestChip, grids: &[Grid], a_to_g: [Seg; 7]) -> Self {
        Self::on_lines(chip, grids.iter().map(|&it| a_to_g.map(|seg| Led::new(it, seg)).to_vec()))
    }

    /// Up to `width` digits, of common cathode or common anode, with their pins in any order. Now
    /// and then an order is the plain one, for which the module has shorter forms.
    pub fn random(chip: TestChip, width: usize, rng: &mut Rng) -> Self {
        let is_tm1640 = chip.map.protocol() == Protocol::Tm1640;
        let by_grid = |led: Led| (is_tm1640 && led.seg() > Seg::S8, led.grid() as u8);
        let by_seg = |led: Led| (false, led.seg() as u8);
        let group = |key: &dyn Fn(Led) -> (bool, u8)| {
            let groups = chip.map.leds().into_group_map_by(|&led| key(led));
            groups.into_iter().sorted().map(|(_, line)| line).collect_vec()
        };
        let mut layouts = shuffled([group(&by_grid), group(&by_seg)], rng);
        layouts.retain(|lines| lines[0].len() >= 7);
        let mut lines = layouts.swap_remove(0);

        let mut pins = (0..lines[0].len()).collect_vec();
        if rng.u8(..4) != 0 {
            rng.shuffle(&mut pins);
        }
        if rng.u8(..4) != 0 {
            rng.shuffle(&mut lines);
        }
        let reordered = |line: &Vec<Led>| pins.iter().map(|&pin| line[pin]).collect();
        Self::on_lines(chip, lines.iter().take(width).map(reordered))
    }

    /// The LEDs that are not in use, in any order.
    pub fn spare(&self, rng: &mut Rng) -> Vec<Led> {
        let used = self.digits.iter().flatten().flatten().chain(&self.icons).collect_vec();
        shuffled(self.chip.map.leds().filter(|led| !used.contains(&led)), rng)
    }

    pub fn add_icons_and_keys(&mut self, icons: usize, keys: usize, rng: &mut Rng) {
        self.icons.extend(self.spare(rng).into_iter().take(icons));
        self.keys.extend(shuffled(self.chip.keys.iter(), rng).into_iter().take(keys));
    }

    pub fn set_colon(&mut self, digit: usize, led: Option<Led>) {
        self.digits[digit][UPPER..].fill(led);
    }

    /// Each digit shows the slots that are set in its mask.
    pub fn draw(&self, masks: &[u16]) -> Frame {
        let mut frame = Frame::new();
        for (digit, mask) in self.digits.iter().zip(masks) {
            let lit = digit.iter().enumerate().filter(|(slot, _)| mask >> slot & 1 != 0);
            lit.filter_map(|(_, led)| *led).for_each(|led| frame.set(led, true));
        }
        frame
    }

    /// The reverse of [`draw`](Self::draw).
    pub fn read(&self, frame: &Frame) -> Vec<u16> {
        let is_lit = |led: &Option<Led>| u16::from(led.is_some_and(|led| frame.get(led)));
        let mask = |it: &TrueDigit| it.iter().rev().fold(0, |mask, led| mask << 1 | is_lit(led));
        self.digits.iter().map(mask).collect()
    }
}
