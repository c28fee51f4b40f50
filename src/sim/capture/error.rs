//! Why a capture cannot be read.

use std::string::String;
use std::vec::Vec;
use std::{fmt, io};

use crate::sim::Line;

/// Why a capture cannot be read.
#[derive(Debug)]
#[non_exhaustive]
pub enum CaptureError {
    /// Reading failed.
    Io(io::Error),
    /// The file is damaged, is cut short, or is not VCD.
    #[non_exhaustive]
    Syntax {
        /// The line of the file, from 1.
        line: u64,
        /// What is wrong there.
        problem: String,
    },
    /// No channel, or more than one, could be this wire.
    #[non_exhaustive]
    Channel {
        /// The wire.
        wanted: Line,
        /// The names of the capture's one-bit channels.
        found: Vec<String>,
    },
}

impl From<io::Error> for CaptureError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// Text from the file is escaped, so that it cannot control the terminal that shows the error.
impl fmt::Display for CaptureError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Syntax { line, problem } => write!(f, "line {line}: {problem}"),
            Self::Channel { wanted, found } if found.is_empty() => {
                write!(f, "cannot find {wanted}: the capture has no one-bit channels")
            }
            Self::Channel { wanted, found } => {
                write!(
                    f,
                    "cannot tell which channel is {wanted}; the capture has {}",
                    found.join(", ").escape_debug()
                )
            }
        }
    }
}

impl std::error::Error for CaptureError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            // The message is the I/O error's own, so that must not be shown again as its cause.
            Self::Io(error) => error.source(),
            _ => None,
        }
    }
}
