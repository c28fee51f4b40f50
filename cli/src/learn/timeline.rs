//! What a chip showed over time.

use anyhow::Result;
use itertools::Itertools;
use tm16xx_driver::{Frame, Keys};

use crate::playback::{MS, Playback};
use crate::wiring::DigitLeds;
use crate::wiring::glyph::Glyph;

/// A frame on the way from one to the next lasts less than the last of these. The shortest are
/// removed first, so that they do not hide among short frames that were meant.
const TORN_FRAME_TIMES: [i64; 3] = [4 * MS, 16 * MS, 64 * MS];
/// No appliance takes longer over writing one frame.
const LONGEST_UPDATE: i64 = 250 * MS;
/// A frame that lasts this long can be seen.
const VISIBLE: i64 = 20 * MS;

/// The state of the display.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shown {
    pub lit: Frame,
    /// The LEDs whose RAM the capture has not shown being written.
    pub unknown: Frame,
}

impl Shown {
    /// What a digit shows, if all its strokes are known.
    pub fn glyph(&self, digit: &DigitLeds) -> Option<Glyph> {
        let is_known = self.unknown.is_dark() || digit.read(self.unknown) == 0;
        is_known.then(|| digit.read(self.lit))
    }
}

/// Something that stayed the same from one time to another.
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

    pub fn middle(&self) -> i64 {
        self.start + self.duration() / 2
    }

    pub fn with<U>(&self, value: U) -> Span<U> {
        Span { start: self.start, end: self.end, value }
    }
}

/// Joins neighbours that have the same value.
pub fn merged<T: PartialEq>(spans: impl IntoIterator<Item = Span<T>>) -> Vec<Span<T>> {
    let join = |left: Span<T>, right: Span<T>| {
        if left.value == right.value {
            Ok(Span { end: right.end, ..left })
        } else {
            Err((left, right))
        }
    };
    spans.into_iter().coalesce(join).collect()
}

pub fn median_duration<T>(spans: &[Span<T>]) -> i64 {
    let durations = spans.iter().map(Span::duration).sorted_unstable().collect_vec();
    durations.get(durations.len() / 2).copied().unwrap_or(0)
}

#[derive(Debug, Default)]
pub struct Timeline {
    /// In order, up to the end of the file, without those that an update only passes through.
    pub frames: Vec<Span<Shown>>,
    /// The length of the shortest frame that was surely meant. Only the last can be shorter.
    pub shortest_frame: i64,
    /// Each press of a key.
    pub presses: Vec<(i64, Keys)>,
    /// The number of the last display mode that was set.
    pub mode: Option<u8>,
}

impl Timeline {
    pub fn record(playback: &mut Playback) -> Result<Self> {
        let mut timeline = Self::default();
        let mut held = Keys::empty();
        let end = playback.run(|now, transfer, chip| {
            let unknown = chip.unknown_leds();
            timeline.show(now, Shown { lit: chip.lit() & !unknown, unknown });
            timeline.mode = chip.mode().or(timeline.mode);
            if let Some(keys) = transfer.keys().filter(|_| transfer.damage().is_none()) {
                timeline.presses.extend((keys - held).iter().map(|key| (now, key)));
                held = keys;
            }
            Ok(())
        });
        end.result?;
        if let Some(last) = timeline.frames.last_mut() {
            last.end = last.end.max(end.time);
        }
        timeline.settle();
        Ok(timeline)
    }

    fn show(&mut self, now: i64, shown: Shown) {
        if let Some(last) = self.frames.last_mut() {
            last.end = now;
        }
        if self.frames.last().is_none_or(|last| last.value != shown) {
            self.frames.push(Span { start: now, end: now, value: shown });
        }
    }

    fn settle(&mut self) {
        for limit in TORN_FRAME_TIMES {
            self.frames = without_torn_frames(&self.frames, limit);
        }
        // A stopwatch means frames that are too short to see.
        self.shortest_frame = VISIBLE.min(median_duration(&self.frames) / 3);
        let Some(last) = self.frames.pop() else { return };
        let visible = self.frames.drain(..).filter(|frame| frame.duration() >= self.shortest_frame);
        self.frames = merged(visible.chain([last]));
    }

    /// The frames to learn from. A lamp test is left out, since it also sets the bits that have no
    /// LED.
    pub fn without_lamp_tests(&self, all_leds: Frame) -> Vec<Span<Shown>> {
        let is_useful = |frame: &&Span<Shown>| {
            let is_lamp_test = frame.value.lit & all_leds == all_leds;
            frame.duration() >= self.shortest_frame && !is_lamp_test
        };
        self.frames.iter().filter(is_useful).copied().collect()
    }

    /// The LEDs whose RAM is never written.
    pub fn never_written(&self) -> Frame {
        self.frames.iter().fold(!Frame::new(), |never, frame| never & frame.value.unknown)
    }

    /// Whether bytes were written only as they changed, so that a digit may never have been.
    pub fn may_lack_digits(&self) -> bool {
        let never_written = self.never_written();
        let first_lit = self.frames.iter().find(|frame| !frame.value.lit.is_dark());
        !never_written.is_dark()
            && first_lit.is_some_and(|frame| frame.value.unknown != never_written)
    }
}

/// Removes each run of frames under `limit` that lights nothing but what the frames around it do.
fn without_torn_frames(frames: &[Span<Shown>], limit: i64) -> Vec<Span<Shown>> {
    let mut kept: Vec<Span<Shown>> = Vec::new();
    let mut run_start = 0;
    for (index, next) in frames.iter().enumerate() {
        if next.duration() < limit {
            continue;
        }
        let run = &frames[run_start..index];
        let around = next.value.lit | kept.last().map_or(Frame::new(), |frame| frame.value.lit);
        let is_torn = run.iter().all(|frame| {
            (frame.value.lit & !around).is_dark() && next.start - frame.start <= LONGEST_UPDATE
        });
        match kept.last_mut() {
            Some(previous) if is_torn => previous.end = next.start,
            None if is_torn => {}
            _ => kept.extend(run),
        }
        kept.push(*next);
        run_start = index + 1;
    }
    kept.extend(&frames[run_start..]);
    merged(kept)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first byte of each settled frame, given those of all frames and their times in ms.
    fn settled(frames: &[(u8, i64)]) -> Vec<u8> {
        let mut timeline = Timeline::default();
        let mut now = 0;
        for &(byte, ms) in frames {
            let shown = Shown { lit: Frame::from_bytes([byte; 16]), unknown: Frame::new() };
            timeline.show(now, shown);
            now += ms * MS;
            timeline.show(now, shown);
        }
        timeline.settle();
        timeline.frames.iter().map(|frame| frame.value.lit.as_bytes()[0]).collect()
    }

    #[test]
    fn frames_on_the_way_are_removed() {
        assert_eq!(
            settled(&[(0x03, 500), (0x00, 1), (0x03, 500), (0x09, 30), (0x0C, 500)]),
            [3, 12]
        );
    }

    #[test]
    fn short_frames_that_show_something_new_stay() {
        assert_eq!(settled(&[(1, 500), (2, 30), (4, 500), (8, 1)]), [1, 2, 4, 8]);
        assert_eq!(settled(&[(1, 10), (0, 1), (2, 10), (4, 10)]), [1, 2, 4]);
    }
}
