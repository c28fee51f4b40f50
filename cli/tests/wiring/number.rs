//! What the digits of a random appliance show.

use fastrand::Rng;

use crate::truth::NUMERALS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scene {
    /// About fourteen seconds of a countdown that passes 10:00.
    Countdown,
    /// About fourteen minutes of a clock that passes 10:00, 1:00 or midnight.
    Clock,
    /// Three to thirty seconds of a timer on three to six digits, from any time, up or down.
    AnyTimer,
    /// The same for a decimal counter.
    AnyCounter,
}

impl Scene {
    /// Whether every digit changes, so that nothing should be open.
    pub fn is_plain(self) -> bool {
        matches!(self, Self::Countdown | Self::Clock)
    }
}

pub struct Number {
    scene: Scene,
    width: usize,
    first: u32,
    is_up: bool,
    pub steps: u32,
    pub step_ms: u32,
    has_twelve_hours: bool,
    is_padded: bool,
    numerals: [u8; 10],
}

impl Number {
    pub fn random(scene: Scene, width: usize, rng: &mut Rng) -> Self {
        let has_twelve_hours = rng.bool();
        let (is_up, step_ms) = match scene {
            Scene::Countdown => (false, 1000),
            Scene::Clock => (true, 60_000),
            Scene::AnyTimer => (rng.bool(), 1000),
            Scene::AnyCounter => (rng.bool(), [250, 500, 1000][rng.usize(..3)]),
        };
        let steps =
            if scene.is_plain() { rng.u32(13..16) } else { rng.u32(3_000..30_000) / step_ms };
        // The count passes this value, at which more or fewer digits change.
        let passed = match scene {
            Scene::Countdown => 600,
            Scene::Clock if rng.bool() => 600,
            Scene::Clock => 60 * if has_twelve_hours { 13 } else { 24 },
            Scene::AnyTimer => [1, 60, 600, 3600][rng.usize(..4)] * rng.u32(100..1000),
            Scene::AnyCounter => [1, 100, 1000, 1000][rng.usize(..4)] * rng.u32(200..1000),
        };
        let before = rng.u32(2..steps);
        let first = if is_up { passed - before } else { passed + before };

        let mut numerals = NUMERALS;
        for (numeral, other_form) in [(6, 0x7C), (7, 0x27), (9, 0x67)] {
            numerals[numeral] = if rng.bool() { other_form } else { numerals[numeral] };
        }
        // Two dark digits beside four lit ones look exactly like a panel with four.
        let is_padded = rng.bool() || width > 4;
        Self { scene, width, first, is_up, steps, step_ms, has_twelve_hours, is_padded, numerals }
    }

    /// A character for each digit.
    pub fn text(&self, now_ms: u32) -> String {
        let steps = (now_ms / self.step_ms).min(self.steps);
        let count = if self.is_up { self.first + steps } else { self.first - steps };
        let (high, low) = (count / 60, count % 60);
        let number = match self.scene {
            Scene::AnyCounter => count,
            Scene::Clock if self.has_twelve_hours => ((high + 11) % 12 + 1) * 100 + low,
            Scene::Clock => high % 24 * 100 + low,
            _ if self.width > 4 => high / 60 % 24 * 10_000 + high % 60 * 100 + low,
            _ => high % 100 * 100 + low,
        } % 10u32.pow(self.width as u32);
        let least = if self.scene == Scene::AnyCounter { 1 } else { 3 };
        let digits = if self.is_padded { self.width } else { least };
        let numerals = format!("{number:0digits$}");
        format!("{numerals:>width$}", width = self.width)
    }

    pub fn glyphs(&self, now_ms: u32) -> Vec<u16> {
        let glyph = |it: char| it.to_digit(10).map_or(0, |it| self.numerals[it as usize].into());
        self.text(now_ms).chars().map(glyph).collect()
    }
}
