//! One line of the listing.

use serde::Serialize;

use crate::escape::printable;
use crate::playback::seconds;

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

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("strings and numbers can be serialised")
    }

    pub fn to_text(&self) -> String {
        let what = match self {
            Self::Display { text, icons, settled, .. } => {
                let warning = if *settled { "" } else { "  (the capture ends before it settles)" };
                format!("[{text}]  {}", icons.join(", ")).trim_end().to_owned() + warning
            }
            Self::Key { name, pressed: true, .. } => format!("key {name} is pressed"),
            Self::Key { name, pressed: false, .. } => format!("key {name} is released"),
        };
        format!("{:>9} s  {}", seconds(self.start_ns()), printable(&what))
    }
}
