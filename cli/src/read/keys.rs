//! Names the keys in a reply.

use itertools::Itertools;
use tm16xx_driver::Keys;

use crate::playback::State;
use crate::wiring::{Panel, key_name};

/// The keys that are down, each with its name and its pins. The pins tell apart two keys that have
/// the same name.
pub fn pressed(panel: &Panel, state: &State) -> Vec<(String, Keys)> {
    let or_else = |name: &String, pins: String| if name.is_empty() { pins } else { name.clone() };
    if let Some((name, code)) = panel.key_code(&state.reply) {
        return vec![(or_else(name, code.to_string()), Keys::empty())];
    }
    let named = |key| panel.keys.iter().find(|&&(_, listed)| listed == key);
    let mut keys = state.keys;
    if let Some(idle) = panel.idle_reply {
        if state.reply.starts_with(&idle) || state.reply.bytes().is_empty() {
            return Vec::new();
        }
        // Where the keys are codes, a reply's bits mean nothing unless the wiring names them.
        keys -= panel.mode.keys_in(idle);
        if keys.is_empty() || keys.iter().any(|key| named(key).is_none()) {
            return vec![(state.reply.to_string(), Keys::empty())];
        }
    }
    let name = |key| named(key).map_or(key_name(key), |(name, _)| or_else(name, key_name(key)));
    keys.iter().map(|key| (name(key), key)).collect_vec()
}
