//! The panel at the other end of the bridge.

use anyhow::{Result, bail};
use tm16xx_driver::{Driver, Error, Frame, Keys, with_any_chip};

use super::client::{ChipFault, Client};
use super::demo::Demo;
use super::question::Question;
use super::user::User;
use crate::wiring::Mode;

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
    pub(super) fn present(&mut self, question: &Question, user: &mut dyn User) -> Result<String> {
        let mut drawings = String::new();
        let shown = if self.demo.is_some() { question.frames.len() } else { 1 };
        for &lit in &question.frames[..shown] {
            self.poll(question.mode, lit, user)?;
            drawings.extend(self.demo.as_ref().map(Demo::drawing));
        }
        drawings.extend(self.demo.as_ref().map(|demo| demo.press_a_key(question.known_keys)));
        Ok(drawings)
    }

    /// Sends the whole frame and reads the keys. So a panel that the user plugs in late, or wires
    /// up properly after the warning, comes right by itself.
    pub(super) fn poll(&mut self, mode: Mode, lit: Frame, user: &mut dyn User) -> Result<Keys> {
        let (keys, fault) = match self.show_and_read(mode, lit) {
            Ok(keys) => (keys, None),
            Err(Error::NoReply) => (Keys::empty(), Some(ChipFault::NoReply)),
            Err(Error::Bus(error)) => (Keys::empty(), Some(error.downcast()?)),
            Err(other) => bail!("{other}"),
        };
        if fault != self.fault {
            self.fault = fault;
            user.note(&fault.map_or("the chip answers now".into(), |fault| fault.to_string()));
        }
        Ok(keys)
    }

    fn show_and_read(&mut self, mode: Mode, lit: Frame) -> Result<Keys, Error<anyhow::Error>> {
        with_any_chip!(mode.chip, mode.entry, |chip| {
            let mut driver = Driver::new(chip, &mut self.client);
            driver.show(&lit)?;
            if mode.chip.key_scan.is_some() { driver.read_keys() } else { Ok(Keys::empty()) }
        })
    }
}
