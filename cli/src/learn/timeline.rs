//! What a chip showed over time.

use itertools::Itertools;
use tm16xx_driver::Keys;

use crate::wiring::Leds;

pub const MS: i64 = 1_000_000;
pub const SECOND: i64 = 1_000 * MS;

/// The state of the display.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shown {
    pub lit: Leds,
    /// The LEDs whose RAM the capture has not shown being written.
    pub unknown: Leds,
}

/// Something that stayed the same from one time to another, in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span<T> {
    pub start: i64,
    pub end: i64,
    pub value: T,
}

impl<T> Span<T> {
    pub fn duration(&self) -> i64 {
        self.end - self.start
    }

    pub fn with<U>(&self, value: U) -> Span<U> {
        Span { start: self.start, end: self.end, value }
    }
}

#[derive(Debug, Default)]
pub struct Timeline {
    /// In order, without gaps.
    pub frames: Vec<Span<Shown>>,
    /// Each key that was pressed, and when it first was.
    pub keys: Vec<(Keys, i64)>,
    /// The number of the last display mode that was set.
    pub mode: Option<u8>,
    /// All the bits that the chip has RAM for.
    pub ram: Leds,
}

impl Timeline {
    pub fn show(&mut self, now: i64, shown: Shown) {
        if let Some(last) = self.frames.last_mut() {
            last.end = now;
        }
        if self.frames.last().is_none_or(|last| last.value != shown) {
            self.frames.push(Span { start: now, end: now, value: shown });
        }
    }

    pub fn press(&mut self, now: i64, keys: Keys) {
        for key in keys.iter() {
            if self.keys.iter().all(|&(known, _)| known != key) {
                self.keys.push((key, now));
            }
        }
    }

    /// Whether bytes were written only as they changed, so that a digit may never have been.
    pub fn has_unwritten_digits(&self) -> bool {
        let writes = self.settled(0, |shown| shown.unknown);
        // The capture may begin with other transfers, before anything is written.
        let first = writes.iter().position(|span| span.value != self.ram).unwrap_or(0);
        match &writes[first..] {
            [first, .., last] => last.start - first.start > 250 * MS && !last.value.is_empty(),
            _ => false,
        }
    }

    /// The values that one view of the display took. Those that lasted less than `settle` are left
    /// out, since a frame that is written in several transfers passes through them.
    pub fn settled<T: PartialEq>(&self, settle: i64, view: impl Fn(Shown) -> T) -> Vec<Span<T>> {
        let spans = merged(self.frames.iter().map(|frame| frame.with(view(frame.value))));
        merged(spans.into_iter().filter(|span| span.duration() >= settle))
    }
}

/// Joins neighbours that have the same value.
pub fn merged<T: PartialEq>(spans: impl IntoIterator<Item = Span<T>>) -> Vec<Span<T>> {
    let join = |left: Span<T>, right: Span<T>| match left.value == right.value {
        true => Ok(Span { end: right.end, ..left }),
        false => Err((left, right)),
    };
    spans.into_iter().coalesce(join).collect()
}
