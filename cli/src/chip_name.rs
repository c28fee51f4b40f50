//! The chips that `--chip` accepts.

use std::io::{self, Write};

use tm16xx_driver::sim::Model;

use crate::outcome::Outcome;

/// Every chip that the simulator has a model of.
pub fn models() -> impl Iterator<Item = Model> {
    Model::ALL.iter().chain(Model::TWO_WIRE).copied()
}

/// A `value_parser` for `--chip`. It takes any letter case.
pub fn parse(name: &str) -> Result<Model, String> {
    models().find(|model| model.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<_> = models().map(|model| model.name()).collect();
        format!("choose from {}", names.join(", "))
    })
}

pub fn list() -> anyhow::Result<Outcome> {
    let mut output = io::stdout().lock();
    models().try_for_each(|model| writeln!(output, "{}", model.name()))?;
    Ok(Outcome::Success)
}
