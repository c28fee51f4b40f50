//! Reads a VCD file as samples.

mod header;
mod words;

use std::collections::HashMap;
use std::io::Read;
use std::panic::AssertUnwindSafe;
use std::string::String;
use std::vec::Vec;

use super::time_base::FS_PER_NS;
use super::{CaptureError, Channels, Sample, TimeBase};
use header::Header;
use words::Words;

/// An iterator over a VCD file, which gives a [`Sample`] whenever a selected channel changes.
///
/// It streams, and it ends after an error. Use it to look at channels before choosing which to
/// give to a [`Decoder`](super::Decoder); otherwise [`Replay`](super::Replay) is simpler.
#[derive(Debug)]
pub struct Vcd<R> {
    words: Words<R>,
    header: Header,
    /// The bits of a sample that each declared code sets. Most codes are one character, and those
    /// are looked up in a table for speed.
    short_codes: [Option<u64>; 256],
    long_codes: HashMap<Vec<u8>, u64>,
    /// The time stamp that is being read, and the levels so far.
    ticks: Option<i128>,
    sample: Sample,
    /// The levels that were last handed out.
    last: (u64, u64),
    /// The levels that the file declared at first, if a line then fell at the same time stamp.
    initial: Option<Sample>,
    /// The sample that comes after those.
    waiting: Option<Sample>,
    /// How far below zero the first time stamp is.
    zero_ticks: i128,
    ended: bool,
    /// It is only ever stored or taken whole, so a panic cannot leave it half-updated.
    error: AssertUnwindSafe<Option<CaptureError>>,
}

impl<R: Read> Vcd<R> {
    /// Reads the header. No channel is selected yet.
    pub fn new(input: R) -> Result<Self, CaptureError> {
        let mut words = Words::new(input)?;
        let mut vcd = Self {
            header: Header::read(&mut words)?,
            words,
            short_codes: [None; 256],
            long_codes: HashMap::new(),
            ticks: None,
            sample: Sample::default(),
            last: (0, 0),
            initial: None,
            waiting: None,
            zero_ticks: 0,
            ended: false,
            error: AssertUnwindSafe(None),
        };
        vcd.select(&[]);
        Ok(vcd)
    }

    /// The one-bit channels.
    pub fn channels(&self) -> &Channels {
        &self.header.channels
    }

    /// The file's timescale, and its sample rate if a comment states it.
    pub fn time_base(&self) -> TimeBase {
        self.header.time_base
    }

    /// Chooses up to 64 channels, by number, to be the bits of each sample in that order. Call it
    /// before reading samples. A signal that has several names goes by its first.
    pub fn select(&mut self, channels: &[usize]) {
        for (code, &channel) in &self.header.codes {
            let places = (0..64).zip(channels).filter(|&(_, &chosen)| Some(chosen) == channel);
            let bits = places.fold(0, |bits, (place, _)| bits | 1 << place);
            match code[..] {
                [code] => self.short_codes[usize::from(code)] = Some(bits),
                _ => {
                    self.long_codes.insert(code.clone(), bits);
                }
            }
        }
    }

    /// What has been added to every time, so that a file that starts below zero starts at zero.
    /// It is known once a sample has been read.
    pub fn offset_ns(&self) -> u64 {
        self.nanoseconds(0).unwrap_or_default()
    }

    /// The latest time stamp that has been read. After the last sample, it is where the file ends.
    pub fn time_ns(&self) -> u64 {
        self.sample.time_ns
    }

    /// Whether the last error came from the file ending too early.
    pub(super) fn is_cut_short(&self) -> bool {
        self.words.at_file_end
    }

    /// Reads on to the next later time stamp, and returns its time.
    fn read_changes(&mut self) -> Result<Option<u64>, CaptureError> {
        let mut is_initial = self.last == (0, 0);
        while self.words.advance()? {
            if self.words.word[0] != b'#' {
                let before = self.sample;
                self.read_change_or_note()?;
                // A simulation can start a transfer at the very time of its initial levels.
                if is_initial && before.high & self.sample.low != 0 {
                    self.initial = Some(before);
                    is_initial = false;
                }
            } else if let Some(later) = self.read_time_stamp()? {
                return Ok(Some(later));
            }
        }
        Ok(None)
    }

    /// Returns the time, unless the stamp repeats the one before it.
    fn read_time_stamp(&mut self) -> Result<Option<u64>, CaptureError> {
        let ticks = parse_ticks(&self.words.word[1..]);
        let ticks = ticks.ok_or_else(|| self.words.error("is not a time stamp"))?;
        match self.ticks.replace(ticks) {
            None => {
                self.zero_ticks = (-ticks).max(0);
                if self.nanoseconds(0).is_none_or(|offset| i64::try_from(offset).is_err()) {
                    return Err(self.words.error("is too early a time"));
                }
            }
            Some(last) if ticks == last => return Ok(None),
            Some(last) if ticks < last => {
                return Err(self.words.error("is before the time stamp above it"));
            }
            Some(_) => {}
        }
        self.nanoseconds(ticks).map(Some).ok_or_else(|| self.words.error("is too late a time"))
    }

    fn nanoseconds(&self, ticks: i128) -> Option<u64> {
        let tick_fs = self.header.time_base.tick_fs.unwrap_or(FS_PER_NS);
        let fs = (ticks + self.zero_ticks).unsigned_abs().checked_mul(tick_fs)?;
        u64::try_from(fs / FS_PER_NS).ok()
    }

    fn read_change_or_note(&mut self) -> Result<(), CaptureError> {
        let starts_line = self.words.at_line_start;
        let Err(error) = self.read_change() else { return Ok(()) };
        if starts_line && matches!(error, CaptureError::Syntax { .. }) {
            let line = self.words.rest_of_line()?;
            if self.is_note(&line) {
                return Ok(());
            }
        }
        Err(error)
    }

    fn read_change(&mut self) -> Result<(), CaptureError> {
        match &self.words.word[..] {
            [value, code @ ..] if is_scalar(*value) && self.bits_of(code).is_some() => {
                self.change(*value, 1)
            }
            b"FRAME-BEGIN" | b"FRAME-END" => Ok(()),
            // A vector, a real number or a string, and then its code.
            word @ [b'b' | b'B' | b'r' | b'R' | b's' | b'S', ..] if !self.is_label(word) => {
                let value =
                    if matches!(word[0], b'b' | b'B') { word[word.len() - 1] } else { b'x' };
                self.words.advance()?;
                self.change(value, 0)
            }
            [value, ..] if is_scalar(*value) => self.change(*value, 1),
            b"$comment" => self.words.section().map(drop),
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$dumpoff" | b"$end" => Ok(()),
            _ => Err(self.words.error("is neither a time stamp nor a value")),
        }
    }

    /// Gives `value` to the variable whose code starts at `code_start` in the present word.
    fn change(&mut self, value: u8, code_start: usize) -> Result<(), CaptureError> {
        let Some(bits) = self.bits_of(&self.words.word[code_start..]) else {
            return Err(self.words.error("changes no channel that the header declares"));
        };
        self.sample.high &= !bits;
        self.sample.low &= !bits;
        match value.to_ascii_lowercase() {
            b'0' | b'l' => self.sample.low |= bits,
            // An undriven line is at its pull-up.
            b'1' | b'h' | b'z' => self.sample.high |= bits,
            _ => {}
        }
        Ok(())
    }

    /// Whether the word names a reading, as in `Batt: 4.7 V`. Only a string's value, and so only a
    /// file that has strings, can end in a colon too.
    fn is_label(&self, word: &[u8]) -> bool {
        word.ends_with(b":") && !(self.header.has_strings && word[0].eq_ignore_ascii_case(&b's'))
    }

    fn bits_of(&self, code: &[u8]) -> Option<u64> {
        match code {
            [code] => self.short_codes[usize::from(*code)],
            _ => self.long_codes.get(code).copied(),
        }
    }

    /// Whether a line is one of the analogue readings that sigrok-cli prints among the changes,
    /// such as `V in: 4.7200 V DC`, and has nothing in it that skipping it would lose.
    fn is_note(&self, line: &[String]) -> bool {
        let Some(colon) = line.iter().position(|word| word.ends_with(':')) else { return false };
        let is_data = |word: &String| match word.as_bytes() {
            [b'#', ..] => true,
            [value, code @ ..] => is_scalar(*value) && self.bits_of(code).is_some(),
            [] => false,
        };
        let has_reading = line.get(colon + 1).is_some_and(|word| word.parse::<f64>().is_ok());
        let has_name = line[0].starts_with(char::is_alphanumeric);
        has_name && has_reading && !line[..colon].iter().chain(&line[colon + 2..]).any(is_data)
    }
}

impl<R: Read> Iterator for Vcd<R> {
    type Item = Result<Sample, CaptureError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.waiting.is_some() {
            return self.waiting.take().map(Ok);
        }
        while !self.ended {
            let later = self.read_changes();
            let sample = self.sample;
            self.ended = !matches!(later, Ok(Some(_)));
            match later {
                Ok(later) => self.sample.time_ns = later.unwrap_or(sample.time_ns),
                Err(CaptureError::Syntax { .. }) if self.is_cut_short() => {
                    *self.error = Some(self.words.cut_short());
                }
                Err(error) => return Some(Err(error)),
            }
            let levels = (sample.high, sample.low);
            if core::mem::replace(&mut self.last, levels) != levels {
                let Some(initial) = self.initial.take() else { return Some(Ok(sample)) };
                self.waiting = Some(sample);
                return Some(Ok(initial));
            }
        }
        self.error.take().map(Err)
    }
}

/// The four values of Verilog, and the other five of VHDL.
fn is_scalar(value: u8) -> bool {
    matches!(
        value.to_ascii_lowercase(),
        b'0' | b'1' | b'x' | b'z' | b'u' | b'w' | b'l' | b'h' | b'-'
    )
}

fn parse_ticks(text: &[u8]) -> Option<i128> {
    let (sign, digits) = match text {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let ticks = digits.iter().try_fold(0_u64, |ticks, digit| {
        ticks.checked_mul(10)?.checked_add(char::from(*digit).to_digit(10)?.into())
    });
    ticks.filter(|_| !digits.is_empty()).map(|ticks| sign * i128::from(ticks))
}
