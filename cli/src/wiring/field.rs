//! The named fields of a panel, and their entries in the wiring file.

use std::ops::Range;

use anyhow::Result;
use itertools::Itertools;
use serde_json::json;
use tm16xx_driver::listen::Readout;
use tm16xx_driver::panel::Field;
use tm16xx_driver::{Frame, Led};

use super::json::Node;
use super::{DigitParts, Panel, led_name};

/// One thing that the digits show: the library's [`Readout`], with its unit.
#[derive(Clone, Debug)]
pub struct NamedField {
    pub name: String,
    /// Places in the panel's digits.
    pub digits: Range<usize>,
    pub kind: FieldKind,
    /// Empty if it has none.
    pub unit: String,
    /// It has a value only while the icons of these names are lit.
    pub when: Vec<String>,
    pub blinking: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    Number,
    Time,
    Text,
}

impl FieldKind {
    /// As in the file, and as `Readout`'s constructor is called.
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Time => "time",
            Self::Text => "text",
        }
    }
}

impl NamedField {
    /// The LEDs of the icons that have to be lit.
    pub fn when_leds(&self, panel: &Panel) -> Frame {
        self.when.iter().flat_map(|name| icon_leds(panel, name)).collect()
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.digits.clone().any(|place| other.digits.contains(&place))
    }

    /// The field of `panel` that would get the same numerals as this one, once as a number and once
    /// as a time.
    fn twin<'a>(&self, panel: &'a Panel) -> Option<&'a Self> {
        panel.fields.iter().find(|other| {
            let time = match (self.kind, other.kind) {
                (FieldKind::Time, FieldKind::Number) => self,
                (FieldKind::Number, FieldKind::Time) => other,
                _ => return false,
            };
            let mut digits = panel.digits[time.digits.clone()].iter();
            self.overlaps(other)
                && (self.when_leds(panel), self.blinking)
                    == (other.when_leds(panel), other.blinking)
                && digits.all(|digit| digit.leds() == digit.stroke_leds())
        })
    }

    pub fn readout<'a>(&'a self, panel: &'a Panel) -> Readout<'a> {
        let digits = Field::new(&panel.digits[self.digits.clone()]);
        let readout = match self.kind {
            FieldKind::Number => Readout::number(&self.name, digits),
            FieldKind::Time => Readout::time(&self.name, digits),
            FieldKind::Text => Readout::text(&self.name, digits),
        };
        let readout = self.when_leds(panel).leds().fold(readout, Readout::when);
        self.blinking.map_or(readout, |blinking| readout.blinking(blinking))
    }

    /// Leaves out what goes without saying.
    pub(super) fn to_json(&self, panel: &Panel) -> String {
        let list = |items: Vec<String>| format!("[{}]", items.join(", "));
        let places = self.digits.clone().map(|place| place.to_string());
        let entries = [
            ("name", true, json!(self.name).to_string()),
            ("digits", self.digits.len() < panel.digits.len(), list(places.collect())),
            ("kind", self.kind != FieldKind::Number, json!(self.kind.name()).to_string()),
            ("unit", !self.unit.is_empty(), json!(self.unit).to_string()),
            (
                "when",
                !self.when.is_empty(),
                list(self.when.iter().map(|it| json!(it).to_string()).collect()),
            ),
            ("blinking", self.blinking.is_some(), json!(self.blinking).to_string()),
        ];
        let needed = entries.iter().filter(|(_, is_needed, _)| *is_needed);
        format!(
            "{{{}}}",
            needed.map(|(name, _, value)| format!("\"{name}\": {value}")).format(", ")
        )
    }

    /// `panel` has its digits and icons already.
    pub(super) fn from_json(entry: Node<'_>, panel: &Panel) -> Result<Self> {
        let names = ["name", "digits", "kind", "unit", "when", "blinking"];
        let [_, digits, kind, unit, when, blinking] =
            entry.named(names, r#"fields such as {"name": "water", "unit": "°C"}"#)?;
        if panel.digits.is_empty() {
            return Err(entry.fault("a field needs digits, and the file has none"));
        }
        let icon = |node: Node<'_>| {
            let name = node.text()?;
            let unknown =
                || node.fault(format!("\"{name}\" is not the name or the LED of an icon"));
            icon_leds(panel, &name).next().map(|_| name.clone()).ok_or_else(unknown)
        };
        let field = Self {
            name: unused_name(entry, panel)?,
            digits: digits.map_or(Ok(0..panel.digits.len()), |list| places(list, panel))?,
            kind: kind.map_or(Ok(FieldKind::Number), kind_of)?,
            unit: unit.map_or(Ok(String::new()), Node::text)?,
            when: Node::items(when)?.into_iter().map(icon).try_collect()?,
            blinking: blinking.map(Node::flag).transpose()?,
        };
        match field.twin(panel) {
            Some(twin) => Err(entry.fault(format!(
                "nothing tells \"{}\" from \"{}\": give the digits their \"colon\", or one of \
                 the fields a \"when\"",
                field.name, twin.name
            ))),
            None => Ok(field),
        }
    }
}

/// The name of a field or a bar. Readings go by it, so it has to be the only one.
pub(super) fn unused_name(entry: Node<'_>, panel: &Panel) -> Result<String> {
    let node = entry.field("name")?;
    let name = node.text()?;
    let mut used = panel.fields.iter().map(|it| &it.name).chain(panel.bars.iter().map(|it| &it.0));
    if name.trim().is_empty() {
        Err(node.fault("a field or a bar needs a name"))
    } else if used.contains(&name) {
        Err(node.fault(format!("another field or bar is called \"{name}\"")))
    } else {
        Ok(name)
    }
}

fn icon_leds(panel: &Panel, wanted: &str) -> impl Iterator<Item = Led> {
    let named = panel.icons.iter().filter(move |(name, led)| {
        !name.is_empty() && name == wanted || led_name(*led).eq_ignore_ascii_case(wanted)
    });
    named.map(|&(_, led)| led)
}

fn places(list: Node<'_>, panel: &Panel) -> Result<Range<usize>> {
    let places: Vec<_> =
        Node::items(Some(list))?.into_iter().map(Node::whole_number).try_collect()?;
    let first = places.first().copied().filter(|&first| first < panel.digits.len());
    let range = first.map(|first| first..first + places.len());
    range.filter(|it| it.end <= panel.digits.len() && it.clone().eq(places)).ok_or_else(|| {
        let last = panel.digits.len() - 1;
        list.fault(format!(
            "a field's digits are consecutive places from left to right, from 0 to {last}"
        ))
    })
}

fn kind_of(node: Node<'_>) -> Result<FieldKind> {
    let name = node.text()?;
    let mut kinds = [FieldKind::Number, FieldKind::Time, FieldKind::Text].into_iter();
    let unknown = || node.fault(format!("\"{name}\" is no kind: use number, time or text"));
    kinds.find(|kind| kind.name().eq_ignore_ascii_case(name.trim())).ok_or_else(unknown)
}
