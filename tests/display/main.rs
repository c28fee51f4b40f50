//! The tests of `Display` and of the boards' `display` functions.

mod awaiting;
mod boards;
mod drawing;
mod faults;
mod keypad;
mod standby;
mod tasks;

use tm16xx_driver::board::tm1637_clock;
use tm16xx_driver::sim::{Delay, Model, Pin, Sim};

fn clock() -> (Sim, tm1637_clock::Display<Pin, Pin, Delay>) {
    let sim = Sim::new(Model::TM1637);
    let display = tm1637_clock::display(sim.clk(), sim.dio(), sim.delay());
    (sim, display)
}
