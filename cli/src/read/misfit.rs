//! Detects a wiring file that belongs to another panel than the one in the capture.

use std::collections::HashSet;

use itertools::Itertools;
use tm16xx_driver::Frame;
use tm16xx_driver::panel::Digit;

use crate::playback::Shown;
use crate::wiring::glyph::{self, Glyph};
use crate::wiring::{DigitKind, DigitParts, Layout, Panel, led_name};

/// The wiring is suspect if more than one glyph in this many is not a character. A wrong order of
/// the segments garbles about one numeral in three. A correct wiring may still show a few symbols
/// that are the appliance's own.
const GLYPHS_PER_STRANGE_ONE: usize = 6;
/// Letters do not turn into this many different numerals by chance.
const TELLING_NUMERALS: usize = 6;

/// What the settled frames have shown.
pub struct Evidence {
    /// The lines on which a further digit could be, wired like one of the panel's.
    spare_lines: Vec<SpareLine>,
    last: Option<Shown>,
    /// The position and glyph of each seven-segment digit that was lit.
    glyphs: HashSet<(usize, Glyph)>,
    lit: Frame,
}

struct SpareLine {
    digit: Digit,
    glyphs: HashSet<Glyph>,
    /// Whether it has changed as the next digit of the number would, or its sign.
    extends_the_number: bool,
    /// Whether it showed a minus until the digits went from 1 to the 0 that they show now.
    has_lost_minus: bool,
}

impl SpareLine {
    fn new(digit: Digit) -> Self {
        Self { digit, glyphs: HashSet::new(), extends_the_number: false, has_lost_minus: false }
    }

    fn follow(&mut self, digits: &[Digit], from: Shown, to: Shown) {
        let line = &self.digit;
        // A self-test may write one numeral to every register.
        let is_own = |&glyph: &Glyph| digits.iter().any(|it| to.glyph(it) != Some(glyph));
        self.glyphs.extend(to.glyph(line).filter(is_own));

        let value = |digit: &Digit, shown: Shown| match shown.glyph(digit)? {
            glyph::DARK => Some(0),
            glyph => glyph::numeral(glyph),
        };
        let is_step =
            |digit, old, new| (value(digit, from), value(digit, to)) == (Some(old), Some(new));
        let Some((last, others)) = digits.split_last() else { return };
        let counts =
            |old, new| others.iter().all(|digit| is_step(digit, 0, 0)) && is_step(last, old, new);
        let changes = |old, new| (from.glyph(line), to.glyph(line)) == (Some(old), Some(new));

        let carries = |old| is_step(line, old, old + 1) && is_step(&digits[0], 9, 0);
        let borrows = |new| is_step(line, new + 1, new) && is_step(&digits[0], 0, 9);
        self.extends_the_number |= (0..9).any(|value| carries(value) || borrows(value))
            || counts(0, 1) && (changes(glyph::DARK, glyph::MINUS) || self.has_lost_minus);
        // An icon may go out as a countdown ends, so this is a sign only if the count goes on to 1.
        self.has_lost_minus = counts(1, 0) && changes(glyph::MINUS, glyph::DARK)
            || counts(0, 0) && self.has_lost_minus;
    }
}

impl Evidence {
    pub fn new(panel: &Panel) -> Self {
        let layouts = Layout::all(panel.mode.map());
        let lines = layouts.iter().cartesian_product(&panel.digits);
        let lines =
            lines.filter_map(|(layout, digit)| layout.digits_like(digit)).flatten().unique();
        let spare = lines.filter(|line| (line.leds() & panel.leds()).is_dark());
        Self {
            spare_lines: spare.map(SpareLine::new).collect(),
            last: None,
            glyphs: HashSet::new(),
            lit: Frame::new(),
        }
    }

    pub fn add(&mut self, shown: Shown, panel: &Panel) {
        self.lit |= shown.lit;
        let last = self.last.replace(shown).unwrap_or(shown);
        for line in &mut self.spare_lines {
            line.follow(&panel.digits, last, shown);
        }
        for (position, digit) in panel.digits.iter().enumerate() {
            let glyph = shown.glyph(digit).filter(|_| digit.kind() == DigitKind::Seven);
            self.glyphs.extend(glyph.filter(|&it| it != glyph::DARK).map(|it| (position, it)));
        }
    }

    /// Why the wiring does not suit the capture, if it does not.
    pub fn misfit(&self, panel: &Panel) -> Option<String> {
        let others = (self.lit & !panel.leds()).leds().count();
        let is_unused = |digit: &Digit| (digit.stroke_leds() & self.lit).leds().count() < 2;
        if others >= glyph::NUMERAL_LEDS
            && !panel.digits.is_empty()
            && panel.digits.iter().all(is_unused)
        {
            return Some(format!(
                "its digits show nothing, while {others} LEDs that it lacks light"
            ));
        }
        // Two or three icons can form a 1 or a 7, and an 8 may be a lamp test.
        let counts = |line: &SpareLine| {
            let numerals = line.glyphs.iter().filter_map(|&it| glyph::numeral(it));
            numerals.filter(|&it| ![1, 7, 8].contains(&it)).count() >= 2
        };
        self.misreading(panel).or_else(|| self.missing_digit(counts))
    }

    /// Without one of its digits, 200 would read as 20.
    fn missing_digit(&self, is_digit: impl Fn(&SpareLine) -> bool) -> Option<String> {
        let is_legible = |line: &&SpareLine| line.glyphs.iter().all(|&it| glyph::is_legible(it));
        let line = self.spare_lines.iter().filter(is_legible).find(|line| is_digit(line))?;
        Some(format!(
            "it lacks a digit on {}; if the panel is the right one, learn it again from this capture, \
             or list those LEDs as icons",
            line.digit.leds().leds().map(led_name).format(", ")
        ))
    }

    /// The reason to think that the digits are misread, if there is one.
    pub fn misreading(&self, panel: &Panel) -> Option<String> {
        let is_character = |glyph: Glyph| {
            let is_the_librarys = ('A'..='z').any(|letter| glyph::of(letter) == glyph);
            glyph::is_legible(glyph) || is_the_librarys || panel.own_character(glyph).is_some()
        };
        let telling = self.glyphs.iter().copied().into_group_map().into_values();
        let telling = telling.flat_map(|glyphs| glyph::without_spinner(&glyphs)).collect_vec();
        let strange = telling.iter().copied().filter(|&it| !is_character(it)).collect_vec();

        if GLYPHS_PER_STRANGE_ONE * strange.len() > telling.len() {
            let examples = strange.iter().sorted().dedup().take(3).map(|&it| glyph::letters(it));
            Some(format!(
                "{} of the {} shapes on its digits are no characters, such as the segments {}; \
                 if they are the appliance's own, add them to the wiring's \"glyphs\"",
                strange.len(),
                telling.len(),
                examples.format(", ")
            ))
        } else if let Some((now, best)) = numerals_in_a_better_order(&telling) {
            Some(format!("another order of the segments would show {best} numerals, not {now}"))
        } else {
            self.missing_digit(|line| line.extends_the_number)
        }
    }
}

/// The number of different numerals among `glyphs`, as wired and with the segments in the best
/// order. `None` unless that order gives clearly more.
fn numerals_in_a_better_order(glyphs: &[Glyph]) -> Option<(usize, usize)> {
    if glyphs.len() < TELLING_NUMERALS {
        return None;
    }
    let numerals = |order: Vec<usize>| {
        let moved = |glyph: &Glyph| (0..7).map(|bit| (glyph >> bit & 1) << order[bit]).sum();
        glyphs.iter().map(moved).filter_map(glyph::numeral).unique().count()
    };
    let (now, best) = (numerals((0..7).collect()), (0..7).permutations(7).map(numerals).max()?);
    (best >= TELLING_NUMERALS.max(now + 2)).then_some((now, best))
}
