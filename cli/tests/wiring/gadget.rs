//! Random appliances that show a measurement, on panels that may defy what `learn` assumes.

use fastrand::Rng;
use itertools::Itertools;
use tm16xx_driver::Led;

use crate::appliance::{Capture, Recording, State, Style};
use crate::chips;
use crate::countdown::masks;
use crate::truth::{DOT, NUMERALS, TrueDigit, Truth};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// Tenths or halves of a degree, which wander up and down.
    Thermostat,
    /// Grams, in leaps that shrink until the value jitters.
    Scale,
    /// Millimetres in steps of two to four, and whole centimetres from 100 on.
    Desk,
    /// Whole degrees, with a unit after them.
    HotTub,
    /// Whole degrees, which fall below zero.
    Freezer,
    /// Steps of 5, 10 or 25, from any start.
    Oven,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quirk {
    None,
    UpsideDown,
    /// The first digit has only B and C, and its other pins are icons.
    HalfDigit,
    /// One digit has its segments in an order of its own.
    OwnOrder,
}

/// What is wrong with the capture or the firmware, and not with the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flaw {
    Gaps,
    /// A register with no digit behind it gets the same byte as the busiest digit.
    Repeat,
    /// The same, but a step later.
    LateRepeat,
    /// A pin with no digit on it has several icons, which stay lit.
    IconLine,
}

pub struct Gadget {
    pub seed: u64,
    pub flaw: Option<Flaw>,
    /// The digit that is repeated, and the LEDs that repeat it.
    pub repeat: Option<(usize, TrueDigit)>,
    pub kind: Kind,
    pub quirk: Quirk,
    pub truth: Truth,
    /// The digit that has the quirk.
    pub odd_digit: Option<usize>,
    /// What it shows, one after the other.
    pub texts: Vec<String>,
    step_ms: u32,
    /// When each icon comes on.
    icon_times: Vec<u32>,
    style: Style,
}

impl Gadget {
    pub fn random(seed: u64) -> Self {
        use Kind::*;
        let rng = &mut Rng::with_seed(seed);
        let kind = [Thermostat, Scale, Desk, HotTub, Freezer, Oven][seed as usize % 6];
        let mut texts = texts(kind, rng);
        let width = masks(&texts[0]).len();
        if width >= 3 && rng.u8(..4) == 0 {
            let word = ["Err", "E01", "End", "---"][rng.usize(..4)];
            texts.push(format!("{word:>width$}"));
        }

        let chips = (seed / 6..).map(chips::for_seed);
        let mut truths = chips.map(|chip| Truth::random(chip, width, rng));
        let mut truth = truths.find(|truth| truth.digits.len() == width).unwrap();
        if let Some(digit) = texts[0].find('.') {
            truth.digits[digit - 1][DOT] = truth.spare(rng).pop();
        }
        if truth.digits.iter().all(|digit| digit[DOT].is_none()) {
            texts.iter_mut().for_each(|text| *text = text.replace('.', ""));
        }

        let fits_a_half_digit = texts.iter().all(|text| text.starts_with([' ', '1']))
            && texts.iter().any(|text| text.starts_with('1'));
        // Nothing tells how a digit is wired that shows only one or two numerals.
        let shows_enough = |&digit: &usize| {
            let glyphs = texts.iter().map(|text| masks(text)[digit] as u8 & 0x7F);
            glyphs.filter(|glyph| NUMERALS.contains(glyph)).unique().count() >= 3
        };
        let busy_digit = rng.choice((0..width).filter(shows_enough).collect_vec());
        let (quirk, odd_digit) = match rng.u8(..8) {
            0 if busy_digit.is_some() => (Quirk::UpsideDown, busy_digit),
            1 if busy_digit.is_some() => (Quirk::OwnOrder, busy_digit),
            2..6 if fits_a_half_digit => (Quirk::HalfDigit, Some(0)),
            _ => (Quirk::None, None),
        };
        let strokes = &mut truth.digits[odd_digit.unwrap_or(0)][..7];
        match quirk {
            Quirk::None => {}
            Quirk::UpsideDown => strokes[..6].rotate_left(3),
            Quirk::OwnOrder => rng.shuffle(strokes),
            Quirk::HalfDigit => {
                let freed = [0, 3, 4, 5, 6].map(|segment| strokes[segment].take());
                truth.icons.extend(freed.into_iter().flatten().filter(|_| rng.bool()));
            }
        }
        truth.add_icons_and_keys(rng.usize(..4), 0, rng);

        let step_ms = [200, 300, 500, 1000][rng.usize(..4)];
        let duration_ms = step_ms * texts.len() as u32;
        let icon_time = |_| if rng.bool() { 0 } else { rng.u32(..duration_ms - step_ms) };
        let icon_times = truth.icons.iter().map(icon_time).collect();
        let styles =
            [Style::Changes, Style::Refresh, Style::ClearFirst, Style::Torn(rng.u32(1..7))];
        let style = styles[rng.usize(..4)];
        let (flaw, repeat) = (None, None);
        Self {
            seed,
            flaw,
            repeat,
            kind,
            quirk,
            truth,
            odd_digit,
            texts,
            step_ms,
            icon_times,
            style,
        }
    }

    /// `None` if the chip has no free register for it.
    pub fn with_flaw(mut self, flaw: Flaw) -> Option<Self> {
        self.flaw = Some(flaw);
        if flaw == Flaw::Gaps {
            return Some(self);
        }
        let changes =
            |&digit: &usize| self.texts.iter().map(|text| masks(text)[digit]).dedup().count();
        let busiest = (0..self.truth.digits.len()).max_by_key(changes)?;
        let strokes = &self.truth.digits[busiest][..7];
        let is_on_grid = strokes.iter().flatten().map(|led| led.grid()).all_equal();
        let spare = self.truth.spare(&mut Rng::with_seed(self.seed));
        let moved_to = |line: &Led| -> TrueDigit {
            let moved = |led: Led| match is_on_grid {
                true => Led::new(line.grid(), led.seg()),
                false => Led::new(led.grid(), line.seg()),
            };
            std::array::from_fn(|slot| strokes.get(slot).copied().flatten().map(moved))
        };
        let is_free = |copy: &TrueDigit| copy.iter().flatten().all(|led| spare.contains(led));
        let line = spare.iter().map(moved_to).find(is_free)?;
        if flaw == Flaw::IconLine {
            let rng = &mut Rng::with_seed(self.seed);
            self.truth.icons.extend(line.into_iter().flatten().filter(|_| rng.u8(..5) < 2));
            self.icon_times.resize(self.truth.icons.len(), 0);
        } else {
            self.repeat = Some((busiest, line));
        }
        Some(self)
    }

    pub fn record(&self) -> Capture {
        let duration_ms = self.step_ms * self.texts.len() as u32;
        let how = Recording { style: self.style, duration_ms, starts_late: false };
        let capture = Capture::record(&self.truth, how, |now| {
            let mut frame = self.truth.draw(&masks(self.text_at(now)));
            for (&led, &time) in self.truth.icons.iter().zip(&self.icon_times) {
                frame.set(led, now >= time);
            }
            if let Some((digit, copy)) = self.repeat {
                let lag = if self.flaw == Some(Flaw::LateRepeat) { self.step_ms } else { 0 };
                let mask = masks(self.text_at(now.saturating_sub(lag)))[digit];
                frame |= Truth { digits: vec![copy], ..self.truth.clone() }.draw(&[mask]);
            }
            State { frame, ..State::default() }
        });
        if self.flaw == Some(Flaw::Gaps) {
            capture.cut_gaps(&mut Rng::with_seed(self.seed));
        }
        capture
    }

    fn text_at(&self, now_ms: u32) -> &str {
        &self.texts[(now_ms / self.step_ms) as usize]
    }

    /// The true `--saw` for a time.
    pub fn saw(&self, seconds: f64) -> String {
        format!("--saw={seconds}={}", self.text_at((seconds * 1000.0) as u32))
    }

    /// What a user could say unasked: the width, the dot, and the display at two times.
    pub fn true_flags(&self) -> Vec<String> {
        let middle_of = |step: usize| (step as f64 + 0.75) * f64::from(self.step_ms) / 1000.0;
        let dots = self.truth.digits.iter().filter_map(|digit| digit[DOT]);
        let name = |led: Led| format!("--name={:?}_{:?}=dot", led.grid(), led.seg());
        let mut flags = dots.map(name).collect_vec();
        flags.push(format!("--digits={}", self.truth.digits.len()));
        flags.extend([1, self.texts.len() - 3].map(|step| self.saw(middle_of(step))));
        flags
    }
}

fn texts(kind: Kind, rng: &mut Rng) -> Vec<String> {
    let steps = rng.usize(12..60);
    match kind {
        Kind::Thermostat => {
            let step = [1, 1, 5][rng.usize(..3)];
            let mut tenths = rng.i32(34..44) * 5;
            let unit = ["", "", "C"][rng.usize(..3)];
            let mut next = || {
                tenths += step * [1, 1, 1, -1][rng.usize(..4)];
                format!("{:2}.{}{unit}", tenths / 10, tenths % 10)
            };
            (0..steps).map(|_| next()).collect()
        }
        Kind::Scale => {
            let (mut grams, mut texts) = (0, vec!["   0".to_owned()]);
            for _ in 0..rng.usize(2..5) {
                let load = rng.i32(20..3000);
                for _ in 0..10 {
                    grams += (load - grams) * 3 / 5 + rng.i32(-1..=1);
                    texts.push(format!("{grams:4}"));
                }
            }
            texts
        }
        Kind::Desk => {
            let (first, step) = (rng.usize(650..980), rng.usize(2..5));
            let text = |mm: usize| match mm {
                ..1000 => format!("{}.{}", mm / 10, mm % 10),
                _ => (mm / 10).to_string(),
            };
            (first..).step_by(step).take(2 * steps).map(text).collect()
        }
        Kind::HotTub => {
            let (first, width, unit) = match rng.u8(..3) {
                0 => (rng.usize(15..30), 2, "C"),
                1 => (rng.usize(15..30), 2, "°C"),
                _ => (rng.usize(80..98), 3, "F"),
            };
            (first..).take(steps.min(25)).map(|degrees| format!("{degrees:width$}{unit}")).collect()
        }
        Kind::Freezer => {
            let first = rng.i32(-5..15);
            (0..steps.min(35) as i32).map(|step| format!("{:3}", first - step)).collect()
        }
        Kind::Oven => {
            let step = [5, 10, 25][rng.usize(..3)];
            let first = if rng.u8(..4) == 0 { rng.usize(40..150) } else { step * rng.usize(2..8) };
            (first..)
                .step_by(step)
                .take(steps.min(25))
                .map(|degrees| format!("{degrees:3}"))
                .collect()
        }
    }
}
