//! Writes an ESPHome package, and the local component that it uses.

mod entities;

use std::path::PathBuf;

use itertools::Itertools;
use tm16xx_driver::chip::Protocol;

use super::c;
use super::prefix::Prefix;
use super::signed::SignedFile;
use crate::wiring::{FieldKind, NamedField, Panel};
use entities::{Entity, Platform};

pub fn files(panel: &Panel, prefix: &Prefix) -> Vec<SignedFile> {
    let panel = &with_a_field(panel.clone());
    let component = PathBuf::from("components").join(format!("{prefix}_tap"));
    let own =
        |name, comment, code| SignedFile::new(component.join(name), comment, &prefix.apply(code));
    vec![
        SignedFile::new(
            format!("{prefix}.yaml").into(),
            "#",
            &prefix.apply(&package(panel, prefix)),
        ),
        SignedFile::new(component.join("wiring.h"), "//", &c::header(panel, prefix)),
        own("__init__.py", "#", include_str!("component.py")),
        own("tap.h", "//", include_str!("tap.h")),
        own("tap.cpp", "//", include_str!("tap.cpp")),
    ]
}

/// Until the user has named a field, the digits are published as text.
fn with_a_field(mut panel: Panel) -> Panel {
    if panel.fields.is_empty() && !panel.digits.is_empty() {
        panel.fields.push(NamedField {
            name: "display".into(),
            digits: 0..panel.digits.len(),
            kind: FieldKind::Text,
            unit: String::new(),
            when: Vec::new(),
            blinking: None,
        });
    }
    panel
}

fn package(panel: &Panel, prefix: &Prefix) -> String {
    let has_stb = panel.mode.map().protocol() == Protocol::ThreeWire;
    let pins = &["stb_pin", "clk_pin", "dio_pin"][usize::from(!has_stb)..];
    let entities = entities::of(panel, prefix);
    let section = |platform: Platform| {
        let own = entities.iter().filter(|it| it.platform == platform).map(Entity::definition);
        let own = own.collect_vec();
        (!own.is_empty()).then(|| format!("\n{}:\n{}", platform.name(), own.concat()))
    };
    format!(
        "# The readings of a {} panel. A device includes this as a package, and gives the\n\
         # substitutions {}. To change an entity, use `id: !extend` there.\n\n\
         external_components:\n  - source: components\n    components: [panel_tap]\n\n\
         panel_tap:\n{}  entities:\n{}{}",
        panel.chip_name(),
        pins.join(", "),
        pins.iter().map(|pin| format!("  {pin}: ${{{pin}}}\n")).join(""),
        entities.iter().map(Entity::binding).join(""),
        Platform::ALL.into_iter().filter_map(section).join(""),
    )
}
