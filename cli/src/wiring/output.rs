//! Prints a wiring, and saves its picture.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Context;
use tm16xx_driver::Brightness;
use tm16xx_driver::panel::Field;
use tm16xx_driver::sim::Svg;

use super::leds::led_name;
use super::panel::Panel;
use super::rust_module::rust_module;

const ICONS_IN_A_ROW: usize = 4;

#[derive(clap::Args)]
pub struct Output {
    /// Save a picture of the panel, with every LED lit
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Output {
    /// The module comes first, so that a picture that cannot be saved does not lose it.
    pub fn write(&self, panel: &Panel) -> anyhow::Result<()> {
        io::stdout().write_all(rust_module(panel).as_bytes())?;
        let Some(path) = &self.svg else { return Ok(()) };
        fs::write(path, svg(panel)).with_context(|| format!("cannot write {}", path.display()))
    }
}

fn svg(panel: &Panel) -> String {
    let digits: Vec<_> = panel.digits.iter().map(|digit| digit.to_digit()).collect();
    let mut svg = Svg::new().field(Field::new(&digits));
    for row in panel.icons.chunks(ICONS_IN_A_ROW) {
        svg = row.iter().fold(svg.row(), |svg, (name, led)| match name.as_str() {
            "" => svg.icon(&led_name(*led), *led),
            name => svg.icon(name, *led),
        });
    }
    svg.render(&panel.leds().into(), Some(Brightness::MAX))
}
