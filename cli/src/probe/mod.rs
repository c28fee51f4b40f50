//! Works out a panel's wiring by lighting its LEDs through the bridge, and asking what is lit.

mod bench;
mod bisect;
mod client;
mod demo;
mod dialogue;
mod digits;
mod interview;
mod part;
mod parts;
mod question;
mod user;

pub use bench::Bench;
pub use client::Client;
pub use demo::Demo;
pub use user::{Typed, User};

use crate::wiring::{ChipType, Panel};
use dialogue::{Dialogue, Interruption};

/// Asks the questions that `answers` does not answer yet. Returns `None` if the user stops.
pub fn run(
    chip: &ChipType,
    bench: Bench,
    answers: &mut Vec<String>,
    user: &mut dyn User,
) -> anyhow::Result<Option<Panel>> {
    let mut dialogue = Dialogue::new(bench, answers, user)?;
    loop {
        match interview::run(chip, &mut dialogue) {
            Ok(panel) => return Ok(Some(panel)),
            // Going back is starting again with one answer fewer.
            Err(Interruption::Back) => dialogue.rewind(),
            Err(Interruption::Stop) => return Ok(None),
            Err(Interruption::Failure(error)) => return Err(error),
        }
    }
}
