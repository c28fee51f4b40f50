//! The entities that Home Assistant gets, under names that ESPHome accepts.

use std::collections::HashSet;

use itertools::Itertools;
use tm16xx_driver::panel::Segments;

use crate::escape::printable;
use crate::export::c::Indices;
use crate::export::prefix::Prefix;
use crate::wiring::{FieldKind, NamedField, Panel};

/// ESPHome's limits in bytes. A name keeps room for a word and a number after it.
const LONGEST_NAME: usize = 100;
const LONGEST_UNIT: usize = 63;

const DIAGNOSTIC: &str = "entity_category: diagnostic";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Platform {
    Sensor,
    TextSensor,
    BinarySensor,
}

impl Platform {
    pub const ALL: [Self; 3] = [Self::Sensor, Self::TextSensor, Self::BinarySensor];

    pub fn name(self) -> &'static str {
        match self {
            Self::Sensor => "sensor",
            Self::TextSensor => "text_sensor",
            Self::BinarySensor => "binary_sensor",
        }
    }
}

pub struct Entity {
    pub platform: Platform,
    /// One of the component's `ENTITY_TYPES`, and the indices in the header of what it shows.
    source: &'static str,
    indices: Vec<usize>,
    id: String,
    name: String,
    options: Vec<String>,
}

impl Entity {
    fn new(platform: Platform, source: &'static str, constant: &str, name: &str) -> Self {
        let id = format!("panel_tap_{}", constant.to_lowercase());
        let name = within(LONGEST_NAME, &name.replace('/', "\u{2044}"));
        Self { platform, source, indices: Vec::new(), id, name, options: Vec::new() }
    }

    fn of(self, indices: impl IntoIterator<Item = usize>) -> Self {
        Self { indices: indices.into_iter().collect(), ..self }
    }

    fn with(mut self, option: impl Into<String>) -> Self {
        self.options.push(option.into());
        self
    }

    /// The entity that says whether this one blinks.
    fn blinking(&self, source: &'static str) -> Self {
        let id = self.id.replacen("panel_tap_", "panel_tap_blinking_", 1);
        let (indices, name) = (self.indices.clone(), format!("{} blinking", self.name));
        Self { platform: Platform::BinarySensor, source, indices, id, name, options: Vec::new() }
    }

    pub fn binding(&self) -> String {
        format!("    - {{id: {}, source: {}, indices: {:?}}}\n", self.id, self.source, self.indices)
    }

    pub fn definition(&self) -> String {
        let polls = self.platform != Platform::BinarySensor;
        let lines = [format!("id: {}", self.id), format!("name: {}", quoted(&self.name))];
        let lines = lines.into_iter().chain(polls.then(|| "update_interval: never".into()));
        format!(
            "  - platform: template\n    {}\n",
            lines.chain(self.options.clone()).join("\n    ")
        )
    }
}

pub fn of(panel: &Panel, prefix: &Prefix) -> Vec<Entity> {
    let mut entities = Vec::new();
    let constants = Indices::of_fields(panel).constants;
    for (index, (field, constant)) in panel.fields.iter().zip(&constants).enumerate() {
        let entity = match field.kind {
            FieldKind::Number => number(panel, field, constant),
            _ => Entity::new(Platform::TextSensor, "text", constant, &field.name),
        };
        let entity = entity.of([index]);
        let blinking = field.blinking.is_none().then(|| entity.blinking("field_blinks"));
        entities.extend([entity].into_iter().chain(blinking));
    }
    for bar in by_name(Platform::Sensor, "bar", &Indices::of_bars(panel)) {
        entities.push(bar.with("accuracy_decimals: 0").with("state_class: measurement"));
    }
    for icon in by_name(Platform::BinarySensor, "icon", &Indices::of_icons(panel)) {
        let blinking = icon.blinking("icon_blinks");
        entities.extend([icon, blinking]);
    }
    entities.extend(by_name(Platform::BinarySensor, "key", &Indices::of_keys(panel)));
    entities.extend([
        Entity::new(Platform::BinarySensor, "bus", "bus", "bus")
            .with("device_class: connectivity")
            .with(DIAGNOSTIC),
        Entity::new(Platform::Sensor, "damage", "damage", "damaged transfers")
            .with("accuracy_decimals: 0")
            .with("state_class: total_increasing")
            .with(DIAGNOSTIC),
    ]);
    // A device may have several packages, and ESPHome refuses a name that two of them have.
    if *prefix != Prefix::default() {
        entities
            .iter_mut()
            .for_each(|it| it.name = within(LONGEST_NAME, &format!("{prefix} {}", it.name)));
    }
    make_names_unique(&mut entities);
    entities
}

fn number(panel: &Panel, field: &NamedField, constant: &str) -> Entity {
    let has_dot =
        panel.digits[field.digits.clone()].iter().any(|it| it.led(Segments::DOT).is_some());
    let mut entity = Entity::new(Platform::Sensor, "number", constant, &field.name)
        .with(format!("accuracy_decimals: {}", u8::from(has_dot)))
        .with("state_class: measurement");
    if !field.unit.is_empty() {
        let unit = quoted(&within(LONGEST_UNIT, &field.unit));
        entity = entity.with(format!("unit_of_measurement: {unit}"));
    }
    if ["°C", "°F"].contains(&field.unit.as_str()) {
        entity = entity.with("device_class: temperature");
    }
    entity
}

/// Parts that have the same name become one entity.
fn by_name(platform: Platform, source: &'static str, parts: &Indices) -> Vec<Entity> {
    let firsts = parts.names.iter().zip(&parts.constants).unique_by(|(name, _)| *name);
    let entity = |(name, constant): (&String, &String)| {
        Entity::new(platform, source, constant, name)
            .of(parts.names.iter().positions(|it| it == name))
    };
    firsts.map(entity).collect()
}

/// ESPHome tells names apart by their ASCII letters and digits alone, and takes "none" for no name.
fn make_names_unique(entities: &mut [Entity]) {
    let object_id = |name: &str| -> String {
        let plain = |it: char| if it.is_ascii_alphanumeric() || it == '-' { it } else { '_' };
        name.to_lowercase().chars().map(plain).collect()
    };
    let mut used = HashSet::from(Platform::ALL.map(|platform| (platform, "none".to_owned())));
    for entity in entities {
        let (name, source) = (&entity.name, entity.source);
        let numbered = (2..).map(|number| format!("{name} {number}"));
        let with_kind = (!source.contains('_')).then(|| format!("{name} {source}"));
        let mut choices = [name.clone()].into_iter().chain(with_kind).chain(numbered);
        let free = choices.find(|choice| used.insert((entity.platform, object_id(choice))));
        entity.name = free.unwrap_or_default();
    }
}

/// One line of at most `bytes`.
fn within(bytes: usize, text: &str) -> String {
    let fits = |&(at, character): &(usize, char)| at + character.len_utf8() <= bytes;
    let characters = text.char_indices().take_while(fits).map(|(_, character)| character);
    characters.map(|it| if it.is_control() { ' ' } else { it }).collect()
}

/// A JSON string is a YAML string too. The tag keeps ESPHome from substituting in it.
fn quoted(text: &str) -> String {
    let tag = if text.contains('$') { "!literal " } else { "" };
    format!("{tag}{}", printable(&serde_json::Value::from(text).to_string()))
}
