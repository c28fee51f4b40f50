//! What a chip showed over time.

use anyhow::Result;
use itertools::Itertools;
use tm16xx_driver::Frame;

use crate::playback::{Playback, Settling, Shown, State};

/// The settling time that is tried first. An appliance that writes slowly needs a long one.
const SETTLE_MS: u16 = 40;
/// A frame that would settle in this time lasts long enough to be seen.
const VISIBLE_SETTLE_MS: u16 = 10;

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
}

pub fn ever_lit(frames: &[Span<Shown>]) -> Frame {
    frames.iter().fold(Frame::new(), |lit, frame| lit | frame.value.lit)
}

pub fn median_duration<T>(spans: &[Span<T>]) -> i64 {
    let durations = spans.iter().map(Span::duration).sorted_unstable().collect_vec();
    durations.get(durations.len() / 2).copied().unwrap_or(0)
}

#[derive(Debug, Default)]
pub struct Timeline {
    /// The settled frames, in order of time. Half-written frames during an update are left out.
    pub frames: Vec<Span<Shown>>,
    /// Whether the last of them has not settled, and so may be half written.
    is_cut_short: bool,
    /// Whether damage has made LEDs unknown. If so, other damage may have gone unnoticed.
    pub has_gaps: bool,
    /// The chip's state at each change of its key reply.
    pub replies: Vec<Span<State>>,
    /// The number of the last display mode that was set.
    pub mode: Option<u8>,
}

impl Timeline {
    pub fn record(playback: &mut Playback) -> Result<Self> {
        let mut timeline = Self::default();
        let mut changes: Vec<(i64, Shown)> = Vec::new();
        playback.run(|state| {
            if changes.last().is_none_or(|&(_, last)| last != state.shown) {
                changes.push((state.time, state.shown));
            }
            let last = timeline.replies.last_mut().map(|last| {
                last.end = state.time;
                last.value.reply
            });
            if state.reply != last.unwrap_or_default() {
                timeline.replies.push(Span { start: state.time, end: state.time, value: state });
            }
            timeline.mode = state.mode;
            Ok(())
        })?;
        let forgets = |pair: &[(i64, Shown)]| !(pair[1].1.unknown & !pair[0].1.unknown).is_dark();
        timeline.has_gaps = changes.windows(2).any(forgets);
        let mut settle_ms = SETTLE_MS;
        while let Some(shorter) = timeline.settle(&changes, playback.end(), settle_ms) {
            settle_ms = shorter;
        }
        Ok(timeline)
    }

    /// Keeps the frames that settle. Returns a shorter settling time if the display needs one, as a
    /// stopwatch or a quick animation does.
    fn settle(&mut self, changes: &[(i64, Shown)], end: i64, settle_ms: u16) -> Option<u16> {
        let mut settling = Settling::new(!Frame::new(), settle_ms);
        self.frames.clear();
        for &(now, shown) in changes {
            self.add(settling.show(now, shown), end);
        }
        self.add(settling.wait_until(end), end);
        let last = settling.cut_short();
        self.is_cut_short = last.is_some();
        self.add(last, end);

        let (missed, shorter) = (settling.passed_over.count(), settling.passed_over.settle_ms());
        // Frames that are too brief to see are glitches, unless there are many of them.
        (shorter >= VISIBLE_SETTLE_MS || 4 * missed > self.frames.len())
            .then_some(shorter)
            .filter(|&shorter| shorter < settle_ms)
    }

    fn add(&mut self, frame: Option<(i64, Shown)>, end: i64) {
        let Some((start, Shown { lit, unknown })) = frame else { return };
        if let Some(last) = self.frames.last_mut() {
            last.end = start;
        }
        let value = Shown { lit: lit & !unknown, unknown };
        self.frames.push(Span { start, end: end.max(start), value });
    }

    /// The frames to learn from. A lamp test is left out, since it also sets the bits that have no
    /// LED.
    pub fn without_lamp_tests(&self, all_leds: Frame) -> Vec<Span<Shown>> {
        let settled = &self.frames[..self.frames.len() - usize::from(self.is_cut_short)];
        settled.iter().filter(|frame| frame.value.lit & all_leds != all_leds).copied().collect()
    }

    /// The LEDs whose RAM is never written.
    pub fn never_written(&self) -> Frame {
        self.frames.iter().fold(!Frame::new(), |never, frame| never & frame.value.unknown)
    }

    /// Whether a damaged transfer has made LEDs unknown, and they were never written again.
    pub fn has_lost_leds(&self) -> bool {
        let last_lit = self.frames.iter().rfind(|frame| !frame.value.lit.is_dark());
        last_lit.is_some_and(|frame| frame.value.unknown != self.never_written())
    }

    /// Whether bytes were written only as they changed, so that a digit may never have been.
    pub fn may_lack_digits(&self) -> bool {
        let never_written = self.never_written();
        let first_lit = self.frames.iter().find(|frame| !frame.value.lit.is_dark());
        !never_written.is_dark()
            && first_lit.is_some_and(|frame| frame.value.unknown != never_written)
    }
}
