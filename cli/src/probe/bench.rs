//! The panel at the other end of the bridge.

use tm16xx_driver::{Error, Keys};

use super::bridge::{ChipFault, Client};
use super::demo::Demo;
use super::question::Question;
use crate::terminal;
use crate::wiring::{Leds, Mode};

pub struct Bench {
    client: Client,
    demo: Option<Demo>,
    fault: Option<ChipFault>,
}

impl Bench {
    pub fn new(client: Client, demo: Option<Demo>) -> Self {
        Self { client, demo, fault: None }
    }

    /// Lights the question's first frame. Returns what the demo's panel looks like in each.
    pub fn present(&mut self, question: &Question) -> anyhow::Result<String> {
        let mut drawings = String::new();
        let shown = if self.demo.is_some() { question.frames.len() } else { 1 };
        for &lit in &question.frames[..shown] {
            self.poll(question.mode, lit)?;
            drawings.extend(self.demo.as_ref().map(Demo::drawing));
        }
        drawings.extend(self.demo.as_ref().map(|demo| demo.press_a_key(question.known_keys)));
        Ok(drawings)
    }

    /// Sends the whole frame and reads the keys. So a panel that the user plugs in late, or wires
    /// up properly after the warning, comes right by itself.
    pub fn poll(&mut self, mode: Mode, lit: Leds) -> anyhow::Result<Keys> {
        let result = match mode.poll(&mut self.client, &lit.into()) {
            Ok(keys) => Ok(keys),
            Err(Error::NoReply) => Err(ChipFault::NoReply),
            Err(Error::Bus(error)) => Err(error.downcast()?),
            Err(other) => anyhow::bail!("{other}"),
        };
        match (std::mem::replace(&mut self.fault, result.err()), self.fault) {
            (old, Some(new)) if old != Some(new) => terminal::note(new),
            (Some(_), None) => terminal::note("the chip answers now"),
            _ => {}
        }
        Ok(result.unwrap_or_default())
    }
}
