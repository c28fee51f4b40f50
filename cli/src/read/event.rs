//! One line of the listing.

use serde::Serialize;

/// The fields are those of `read --json`, so their names must not change.
#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Event {
    Display {
        start_ns: i64,
        text: String,
        icons: Vec<String>,
        /// False for a last frame that the capture cuts short, which may be half written.
        settled: bool,
        /// Whether the digits blink. It is set only if a blink is listed once, and not phase by
        /// phase.
        #[serde(skip)]
        is_blinking: bool,
    },
    /// A field's or a bar's value, which is null while it has none.
    Field {
        start_ns: i64,
        name: String,
        value: serde_json::Value,
    },
    Icon {
        start_ns: i64,
        name: String,
        /// `on`, `off` or `blinking`.
        state: String,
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
            Self::Display { start_ns, .. }
            | Self::Field { start_ns, .. }
            | Self::Icon { start_ns, .. }
            | Self::Key { start_ns, .. } => start_ns,
        }
    }
}
