//! `tm16xx chips`: lists the chips that `--chip` accepts.

use std::io::{self, Write};

use tm16xx_driver::sim::Model;

use super::outcome::Outcome;

pub fn run() -> anyhow::Result<Outcome> {
    let mut output = io::stdout().lock();
    Model::ALL.iter().try_for_each(|model| writeln!(output, "{}", model.name()))?;
    Ok(Outcome::Success)
}
