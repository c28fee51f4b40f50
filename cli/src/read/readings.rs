//! Runs the library's [`Reader`] on a capture's clock.

use tm16xx_driver::listen::{Change, IconState, Reader, Readout, Value};
use tm16xx_driver::panel::Field;
use tm16xx_driver::{Frame, Led};

use crate::playback::{MS, SECOND, Shown};
use crate::wiring::{DigitKind, DigitParts, Panel, stroke_leds};

/// No reading is dated further back than this from the last change of the display.
pub const LONGEST_DELAY: i64 = 4 * SECOND;
/// While nothing changes, the reader is called no more often than this.
const IDLE_STEP: i64 = 20 * MS;

/// What a [`Reader`] borrows.
pub struct Sources<'a> {
    panel: &'a Panel,
    fields: Vec<Readout<'a>>,
    all_digits: [Readout<'a>; 1],
    /// Every LED that is no stroke of a digit.
    leds: Vec<Led>,
}

impl<'a> Sources<'a> {
    pub fn new(panel: &'a Panel) -> Self {
        let strokes = stroke_leds(&panel.digits);
        Self {
            panel,
            fields: panel.fields.iter().map(|field| field.readout(panel)).collect(),
            all_digits: [Readout::text("", Field::new(&panel.digits))],
            leds: (panel.mode.leds() & !strokes).leds().collect(),
        }
    }

    pub fn panel(&self) -> &'a Panel {
        self.panel
    }
}

pub enum Reading {
    Field { name: String, value: serde_json::Value },
    Led(Led, Option<IconState>),
    DigitsBlink(bool),
}

pub struct Readings<'a> {
    panel: &'a Panel,
    fields: Reader<'a, { Panel::MOST_FIELDS }, 0>,
    blinks: Reader<'a, 1, 128>,
    shown: Shown,
    /// The time of the last call, in milliseconds on the capture's clock and on the reader's.
    last_ms: Option<i64>,
    reader_ms: u32,
}

impl<'a> Readings<'a> {
    pub fn new(sources: &'a Sources<'a>, settle_ms: u16) -> Self {
        let settle_ms = settle_ms.into();
        Self {
            panel: sources.panel,
            fields: Reader::of_at_most(&sources.fields, &[]).with_settle_ms(settle_ms),
            blinks: Reader::of_at_most(&sources.all_digits, &sources.leds)
                .with_settle_ms(settle_ms),
            shown: Shown { lit: Frame::new(), unknown: !Frame::new() },
            last_ms: None,
            reader_ms: 0,
        }
    }

    /// Takes what is shown from `now` on. Gives the readings that have changed, and since when.
    pub fn show(&mut self, now: i64, shown: Shown) -> Vec<(i64, Reading)> {
        let shown = Shown { lit: in_usual_glyphs(self.panel, shown.lit), ..shown };
        if shown == self.shown && self.last_ms.is_some_and(|ms| now - ms * MS < IDLE_STEP) {
            return Vec::new();
        }
        let mut readings = self.wait_until(now);
        self.shown = shown;
        self.observe(now, &mut readings);
        readings
    }

    /// Ends the capture. An icon that has just changed is reported in its last state, but a field
    /// is reported only if the reader has confirmed its value.
    pub fn finish(&mut self, end: i64) -> Vec<(i64, Reading)> {
        let mut readings = self.wait_until(end);
        let at_end = self.blinks.clone();
        let was_steady = |led| at_end.icon(led) != Some(IconState::Blinking);
        let later = self.wait_until(end + LONGEST_DELAY).into_iter();
        readings
            .extend(later.filter(|(_, it)| matches!(it, Reading::Led(led, _) if was_steady(*led))));
        readings
    }

    fn wait_until(&mut self, now: i64) -> Vec<(i64, Reading)> {
        let mut readings = Vec::new();
        // After this long without a change, the reader has nothing more to report. It is called
        // twice there, since one call changes each reading at most once.
        let busy_until = self.last_ms.map_or(now, |ms| now.min(ms * MS + 2 * LONGEST_DELAY));
        for time in [busy_until, busy_until, now] {
            self.observe(time, &mut readings);
        }
        readings
    }

    fn observe(&mut self, now: i64, readings: &mut Vec<(i64, Reading)>) {
        let now_ms = now.div_euclid(MS);
        let step_ms = now_ms - self.last_ms.replace(now_ms).unwrap_or(now_ms);
        // The reader would take a step of 25 days for a clock that was set back.
        self.reader_ms = self.reader_ms.wrapping_add(step_ms.clamp(0, 1 << 30) as u32);
        let start = |age_ms| (now_ms - i64::from(age_ms)) * MS;

        self.fields.observe(self.shown.lit, self.shown.unknown, self.reader_ms);
        while let Some(Change::Readout { name, value, age_ms, .. }) = self.fields.next_change() {
            readings
                .push((start(age_ms), Reading::Field { name: name.into(), value: json(value) }));
        }
        self.blinks.observe(self.shown.lit, self.shown.unknown, self.reader_ms);
        while let Some(change) = self.blinks.next_change() {
            readings.extend(match change {
                Change::Readout { is_blinking, age_ms, .. } => {
                    Some((start(age_ms), Reading::DigitsBlink(is_blinking)))
                }
                Change::Icon { led, state, age_ms, .. } => {
                    Some((start(age_ms), Reading::Led(led, state)))
                }
                _ => None,
            });
        }
    }
}

fn json(value: Option<Value<'_>>) -> serde_json::Value {
    match value {
        None => serde_json::Value::Null,
        Some(number @ Value::Number(..)) => number.to_string().parse().unwrap_or_default(),
        Some(other) => other.to_string().replace(char::REPLACEMENT_CHARACTER, "?").into(),
    }
}

/// Redraws the appliance's own glyphs as the library's, since a font cannot be made at run time.
fn in_usual_glyphs(panel: &Panel, mut lit: Frame) -> Frame {
    for digit in panel.digits.iter().filter(|_| !panel.glyphs.is_empty()) {
        let own = panel.own_character(digit.read(lit)).filter(|_| digit.kind() == DigitKind::Seven);
        if let Some(character) = own {
            let mut usual = Frame::new();
            // If the library has no such character, the digit reads as it looks.
            if Field::new(&[*digit]).text(&mut usual, &character.to_string()).is_ok() {
                lit = lit & !digit.stroke_leds() | usual;
            }
        }
    }
    lit
}
