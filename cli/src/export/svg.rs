//! Draws a panel with every LED lit.

use tm16xx_driver::Brightness;
use tm16xx_driver::panel::{Bar, Field};
use tm16xx_driver::sim::Svg;

use crate::escape::printable;
use crate::wiring::{Panel, led_name};

const ICONS_IN_A_ROW: usize = 4;

pub fn picture(panel: &Panel) -> String {
    let mut svg = Svg::new().field(Field::new(&panel.digits));
    for row in panel.icons.chunks(ICONS_IN_A_ROW) {
        svg = svg.row();
        for (name, led) in row {
            let label = if name.is_empty() { led_name(*led) } else { printable(name) };
            svg = svg.icon(&label, *led);
        }
    }
    for (_, leds) in &panel.bars {
        svg = svg.row().bar(Bar::new(leds));
    }
    svg.render(&panel.leds(), Some(Brightness::MAX))
}
