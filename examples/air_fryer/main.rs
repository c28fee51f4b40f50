//! An air fryer's panel on a simulated TT1628. `fryer.rs` is the firmware; this file cooks with it.
//!
//! ```sh
//! cargo run --features sim --example air_fryer [PICTURE.svg]
//! ```

mod fryer;
#[cfg(test)]
mod tests;

use std::{env, fs, io};

use fryer::*;
use tm16xx_driver::panel::Bar;
use tm16xx_driver::sim::{self, Model, Sim, Svg};

const ICONS: [(&str, tm16xx_driver::Led); 3] =
    [("HEAT", HEAT_ICON), ("°C", CELSIUS_ICON), ("LOCK", LOCK_ICON)];

fn main() -> io::Result<()> {
    let sim = Sim::new(Model::TT1628);
    let mut fryer = Fryer::new(sim.bus());
    let mut poll = |now_ms| fryer.poll(now_ms).expect("the simulated bus does not fail");

    sim.run(100, &mut poll);
    print(&sim, "switched on");
    sim.hold(DOWN, 1200, &mut poll);
    print(&sim, "DOWN held");
    sim.tap(SET, &mut poll);
    sim.hold(UP, 2500, &mut poll);
    print(&sim, "SET, then UP held: it counts ever faster");
    sim.tap(START, &mut poll);
    sim.hold(CHILD_LOCK, 3500, &mut poll);
    sim.run(400, &mut poll);
    print(&sim, "START, then UP and DOWN held for the child lock");

    if let Some(path) = env::args_os().nth(1) {
        let digits = Svg::new().field(DIGITS).row().bar(Bar::new(&FAN)).row();
        let panel = ICONS.iter().fold(digits, |panel, &(name, led)| panel.icon(name, led));
        fs::write(path, panel.render(&sim.lit(), sim.brightness()))?;
    }

    sim.run(30_000, &mut poll);
    print(&sim, "left alone, it dims");
    sim.run(300_000, &mut poll);
    print(&sim, "the time is up");
    Ok(())
}

fn print(sim: &Sim, caption: &str) {
    let lit = sim.lit();
    let icons: Vec<_> = ICONS.iter().filter(|icon| lit.get(icon.1)).map(|icon| icon.0).collect();
    let fan: String = FAN.iter().map(|&led| if lit.get(led) { '*' } else { '.' }).collect();
    let level = sim.brightness().map_or(0, |brightness| brightness.level());
    println!("{:.1} s: {caption}", f64::from(sim.now_ms()) / 1000.0);
    println!("{}", sim::picture(&DIGITS, &lit));
    println!("fan {fan}  brightness {level}  {}\n", icons.join(" "));
}
