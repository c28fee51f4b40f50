//! The body of a VCD file, as the levels of the three wires at each time stamp.

use std::io::Read;
use std::vec::Vec;

use super::CaptureError;
use super::header::{FS_PER_NS, Header};
use super::words::Words;

/// STB, CLK and DIO. `None` is an unknown level.
pub(super) type Levels = [Option<bool>; 3];

#[derive(Debug)]
pub(super) struct Samples<R> {
    words: Words<R>,
    header: Header,
    /// The codes of STB, CLK and DIO.
    wires: Vec<Vec<u8>>,
    levels: Levels,
    /// The time stamp that is being read, in ticks and in nanoseconds; `None` after the last.
    time: Option<(u64, u64)>,
    /// The longest step, in ticks, that divides every interval between edges so far.
    grid: u64,
    /// The levels that were last handed out, and since when they have held.
    last_edge: Option<(Levels, u64)>,
}

impl<R: Read> Samples<R> {
    pub(super) fn new(input: R, names: Option<[&str; 3]>) -> Result<Self, CaptureError> {
        let mut words = Words::new(input)?;
        let header = Header::read(&mut words)?;
        let wires = header.find(names)?;
        Ok(Self {
            words,
            header,
            wires,
            levels: [None; 3],
            time: Some((0, 0)),
            grid: 0,
            last_edge: None,
        })
    }

    /// How much longer than it looks an interval may really have been.
    pub(super) fn resolution_ns(&self) -> Option<u64> {
        let tick_fs = self.header.tick_fs?;
        let sample_fs =
            self.header.sample_fs.unwrap_or(u128::from(self.grid).saturating_mul(tick_fs));
        // A sample that falls between ticks, or a tick between nanoseconds, has been rounded.
        let rounding = |fs: u128, unit: u128| if fs % unit == 0 { 0 } else { unit };
        let fs = sample_fs
            .max(tick_fs)
            .saturating_add(rounding(sample_fs, tick_fs) + rounding(tick_fs, FS_PER_NS));
        u64::try_from(fs.div_ceil(FS_PER_NS)).ok()
    }

    /// The next time at which a wire changes, in nanoseconds, and the levels from then on.
    pub(super) fn next_change(&mut self) -> Result<Option<(u64, Levels)>, CaptureError> {
        while let Some((ticks, ns)) = self.time {
            self.time = self.read_changes(ticks)?;
            let (levels, since) = self.last_edge.unwrap_or(([None; 3], ticks));
            if self.levels != levels {
                self.grid = greatest_common_divisor(self.grid, ticks - since);
                self.last_edge = Some((self.levels, ticks));
                return Ok(Some((ns, self.levels)));
            }
        }
        Ok(None)
    }

    /// Reads on to the first time stamp after `ticks`, and returns it.
    fn read_changes(&mut self, ticks: u64) -> Result<Option<(u64, u64)>, CaptureError> {
        while self.words.advance()? {
            if self.words.word.starts_with(b"#") {
                match self.time_stamp()? {
                    (next, _) if next < ticks => {
                        return Err(self.words.error("is before the time stamp above it"));
                    }
                    (next, _) if next == ticks => {}
                    later => return Ok(Some(later)),
                }
            } else if let Err(error) = self.read_change() {
                // sigrok-cli prints notes among the rest, such as `V in: 4.7200 V DC`.
                if !self.words.skip_rest_of_line()? {
                    return Err(error);
                }
            }
        }
        Ok(None)
    }

    fn read_change(&mut self) -> Result<(), CaptureError> {
        match &self.words.word[..] {
            [value @ (b'0' | b'1' | b'x' | b'X' | b'z' | b'Z'), ..] => self.change(*value, 1),
            [b'b' | b'B' | b'r' | b'R', .., last] if *last != b':' => {
                let value = *last;
                self.words.advance()?;
                self.change(value, 0)
            }
            b"$comment" => self.words.section().map(drop),
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$dumpoff" | b"$end" | b"FRAME-BEGIN"
            | b"FRAME-END" => Ok(()),
            _ => Err(self.words.error("is neither a time stamp nor a value")),
        }
    }

    fn time_stamp(&self) -> Result<(u64, u64), CaptureError> {
        let digits = core::str::from_utf8(&self.words.word[1..]).unwrap_or_default();
        let ticks: u64 = digits.parse().map_err(|_| self.words.error("is not a time stamp"))?;
        let fs = u128::from(ticks).checked_mul(self.header.tick_fs.unwrap_or(FS_PER_NS));
        let ns = fs.and_then(|fs| u64::try_from(fs / FS_PER_NS).ok());
        Ok((ticks, ns.ok_or_else(|| self.words.error("is too late a time"))?))
    }

    /// Gives `value` to the variable whose code starts at `code_start` in the present word.
    fn change(&mut self, value: u8, code_start: usize) -> Result<(), CaptureError> {
        let code = &self.words.word[code_start..];
        if let Some(wire) = self.wires.iter().position(|wire| wire == code) {
            self.levels[wire] = match value {
                b'0' => Some(false),
                // An undriven line is at its pull-up.
                b'1' | b'z' | b'Z' => Some(true),
                _ => None,
            };
        } else if !self.header.codes.contains(code) {
            return Err(self.words.error("changes no channel that the header declares"));
        }
        Ok(())
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
