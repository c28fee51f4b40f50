//! One line of the listing.

use serde::Serialize;

/// Its fields are those of the JSON, and so are frozen.
#[derive(Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Event {
    Display {
        start_ns: i64,
        text: String,
        icons: Vec<String>,
        /// False for a last frame that the capture cuts short, which may be half written.
        settled: bool,
    },
    Key {
        start_ns: i64,
        name: String,
        pressed: bool,
    },
}

impl Event {
    pub fn start_ns(&self) -> i64 {
        match *self {
            Self::Display { start_ns, .. } | Self::Key { start_ns, .. } => start_ns,
        }
    }
}
