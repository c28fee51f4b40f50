//! Makes an event for everything that has changed since it was last listed.

use std::collections::HashMap;

use itertools::Itertools;
use serde_json::Value;
use tm16xx_driver::listen::IconState;
use tm16xx_driver::{Frame, Led};

use super::event::Event;
use super::readings::Reading;
use crate::playback::Shown;
use crate::wiring::{Panel, led_name};

/// How display events list a blink.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blinks {
    EachPhase,
    Once,
}

pub struct Listing<'a> {
    panel: &'a Panel,
    blinks: Blinks,
    leds: HashMap<Led, IconState>,
    digits_blink: bool,
    /// The LEDs of the digits as they were last listed. A blink's dark phase lights only some of
    /// them.
    held: Frame,
    display: Option<(String, Vec<String>, bool)>,
    fields: HashMap<String, Value>,
    icons: HashMap<String, IconState>,
}

impl<'a> Listing<'a> {
    pub fn new(panel: &'a Panel, blinks: Blinks) -> Self {
        let (leds, fields, icons) = Default::default();
        Self {
            panel,
            blinks,
            leds,
            digits_blink: false,
            held: Frame::new(),
            display: None,
            fields,
            icons,
        }
    }

    pub fn has_listed_display(&self) -> bool {
        self.display.is_some()
    }

    pub fn reading(&mut self, start_ns: i64, reading: Reading) -> Option<Event> {
        match reading {
            Reading::Field { name, value } => return self.field(start_ns, name, value),
            Reading::Led(led, Some(state)) => {
                self.leds.insert(led, state);
                return self.icon(start_ns, led);
            }
            Reading::Led(led, None) => _ = self.leds.remove(&led),
            Reading::DigitsBlink(blink) => self.digits_blink = blink,
        }
        None
    }

    /// The events for a display that has just settled.
    pub fn display(&mut self, start_ns: i64, mut shown: Shown, settled: bool) -> Vec<Event> {
        let blinking = self.leds.iter().filter(|(_, state)| **state == IconState::Blinking);
        let blinking: Frame = blinking.map(|(&led, _)| led).collect();
        let mut events = Vec::new();
        for (name, leds) in &self.panel.bars {
            if !leds.iter().any(|&led| shown.unknown.get(led)) {
                let level = leds.iter().filter(|&&led| (shown.lit | blinking).get(led)).count();
                events.extend(self.field(start_ns, name.clone(), level.into()));
            }
        }

        let (digits, is_folded) = (self.panel.digit_leds(), self.blinks == Blinks::Once);
        let is_blinking = is_folded && self.digits_blink;
        let blinking = if is_folded { blinking } else { Frame::new() };
        // A blinking colon may be in its dark phase when the time gives way to something else.
        let gone = self.held & !shown.lit;
        let lost_only_colon = is_folded && (gone & !self.panel.colon_leds()).is_dark();
        if (is_blinking || lost_only_colon) && (shown.lit & digits & !self.held).is_dark() {
            shown.lit |= self.held;
        }
        shown.lit |= blinking;
        self.held = shown.lit & digits;

        let name = |led| self.icon_name(led) + if blinking.get(led) { " (blinking)" } else { "" };
        let icons = (shown.lit & !digits & !self.panel.only_in_bars())
            .leds()
            .map(name)
            .unique()
            .collect_vec();
        let text = shown.text(self.panel);
        if self.display.replace((text.clone(), icons.clone(), is_blinking)) != self.display {
            events.insert(0, Event::Display { start_ns, text, icons, settled, is_blinking });
        }
        events
    }

    pub fn icon_name(&self, led: Led) -> String {
        let named = self.panel.icons.iter().find(|(name, it)| *it == led && !name.is_empty());
        named.map_or_else(|| led_name(led), |(name, _)| name.clone())
    }

    fn field(&mut self, start_ns: i64, name: String, value: Value) -> Option<Event> {
        let old = self.fields.insert(name.clone(), value.clone()).unwrap_or_default();
        (old != value).then_some(Event::Field { start_ns, name, value })
    }

    /// Reports the icon that `led` belongs to, which is taken to be off at first. If it has several
    /// LEDs, blinking outranks on, and on outranks off.
    fn icon(&mut self, start_ns: i64, led: Led) -> Option<Event> {
        let name = self.icon_name(led);
        let own = self.panel.icons.iter().filter(|&&(_, other)| self.icon_name(other) == name);
        let state = own.filter_map(|(_, led)| self.leds.get(led).copied()).max()?;
        let old = self.icons.insert(name.clone(), state).unwrap_or(IconState::Off);
        (old != state).then(|| Event::Icon { start_ns, name, state: state.to_string() })
    }
}
