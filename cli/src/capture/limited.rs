//! A reader that fails when a parser reads too far without getting anywhere.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::limits;

/// What a parser may have read ahead into its buffer.
const READ_AHEAD: u64 = 1 << 16;

/// How many more bytes a [`Limited`] reader may deliver. Clones share the count.
#[derive(Clone)]
pub struct Allowance(Arc<AtomicU64>);

impl Allowance {
    pub fn set_mib(&self, mib: u64) {
        self.set((mib << 20) + READ_AHEAD);
    }

    pub fn lift(&self) {
        self.set(u64::MAX);
    }

    fn set(&self, bytes: u64) {
        self.0.store(bytes, Ordering::Relaxed);
    }
}

#[derive(Clone)]
pub struct Limited<R> {
    input: R,
    allowance: Allowance,
    /// The error when the allowance is used up.
    problem: String,
    renews_on_each_line: bool,
}

impl<R> Limited<R> {
    /// Allows `what` to be `mib` long.
    pub fn new(input: R, what: &str, mib: u64) -> (Self, Allowance) {
        let allowance = Allowance(Arc::default());
        allowance.set_mib(mib);
        let problem = format!("{what} is longer than the limit of {mib} MiB");
        let limited =
            Self { input, allowance: allowance.clone(), problem, renews_on_each_line: false };
        (limited, allowance)
    }

    /// Limits the length of each line.
    pub fn lines(input: R) -> Self {
        Self { renews_on_each_line: true, ..Self::new(input, "a line", limits::TEXT_MIB).0 }
    }
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(READ_AHEAD as usize);
        let count = self.input.read(&mut buffer[..most])?;
        let left = self.allowance.0.load(Ordering::Relaxed).checked_sub(count as u64);
        self.allowance.set(left.ok_or_else(|| io::Error::other(self.problem.clone()))?);
        if self.renews_on_each_line && buffer[..count].iter().any(|byte| b"\r\n".contains(byte)) {
            self.allowance.set_mib(limits::TEXT_MIB);
        }
        Ok(count)
    }
}

impl<R: Seek> Seek for Limited<R> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.input.seek(position)
    }
}
