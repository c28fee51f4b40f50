//! A fridge thermostat in the terminal: the real driver on a simulated chip.
//!
//! ```text
//! cargo run --example front_panel --features sim [-- CHIP]
//! ```
//!
//! With no terminal attached it plays a short script.

mod console;
mod panels;
mod thermostat;

use std::process::ExitCode;

use tm16xx_driver::chip::{
    self, Chip, fd620, pt6961, tm1618, tm1620, tm1620b, tm1623, tm1624, tm1630, tt1628,
};
use tm16xx_driver::sim::{Delay, Framing, Model, Pin, PinFault, Sim};
use tm16xx_driver::transport::PinError;
use tm16xx_driver::{Driver, Error, Frame, Keys, Tm16xx, assert_wiring};

use console::Console;
use panels::{FD620, FIG_16, SIX_DIGITS, TM1616, TM1618, TM1630, TM1639};
use thermostat::{Panel, Thermostat};

const POLL_MS: u32 = 10;

type Display<C> = Driver<C, Tm16xx<Pin, Pin, Pin, Delay>>;
type Scan = Result<Keys, Error<PinError<PinFault>>>;
type Outcome = Result<(), Box<dyn std::error::Error>>;

/// The main loop, as firmware would have it.
fn run<C: Chip>(
    model: Model,
    chip: C,
    panel: &'static Panel,
    scan: fn(&mut Display<C>) -> Scan,
) -> Outcome {
    let sim = Sim::new(model);
    let mut console = Console::open(&sim, model, panel)?;
    let mut display = Driver::new(chip, Tm16xx::new(sim.stb(), sim.clk(), sim.dio(), sim.delay()));
    let mut thermostat = Thermostat::new(display.chip(), panel);
    let mut frame = Frame::new();
    let mut reading = 62;

    for tick in 0u32.. {
        let now_ms = sim.now_ms();
        thermostat.handle(scan(&mut display), now_ms);
        let drawn = thermostat.draw(&mut frame, reading, now_ms);
        display.show(&frame)?;
        drawn?;

        if tick % (1000 / POLL_MS) == 0 {
            display.refresh()?;
            reading += if thermostat.is_cooling(reading) { -1 } else { 1 };
        }
        if !console.pass_time(POLL_MS)? {
            break;
        }
    }
    sim.violations().first().map_or(Ok(()), |violation| Err(violation.to_string().into()))
}

fn no_keys<C>(_: &mut Display<C>) -> Scan {
    Ok(Keys::empty())
}

fn run_on(model: Model) -> Outcome {
    macro_rules! checked {
        ($chip:expr, $panel:ident, $scan:expr) => {{
            assert_wiring!(
                $chip,
                field($panel.temperature),
                field($panel.status),
                led($panel.cooling)
            );
            run(model, $chip, &$panel, $scan)
        }};
    }
    match model.name() {
        "TT1629BX" | "TM1629B" => checked!(chip::Tt1629bx, FIG_16, Driver::read_keys),
        "TT1629A" | "TM1629A" => checked!(chip::Tt1629a, FIG_16, no_keys),
        "TM1629" => checked!(chip::Tm1629, FIG_16, Driver::read_keys),
        "TM1629C" => checked!(chip::Tm1629c, FIG_16, Driver::read_keys),
        "TM1638" => checked!(chip::Tm1638, SIX_DIGITS, Driver::read_keys),
        "TM1639" => checked!(chip::Tm1639, TM1639, Driver::read_keys),
        "TM1618" | "AiP1618" => {
            checked!(chip::Tm1618::new(tm1618::Mode::Grids4), TM1618, Driver::read_keys)
        }
        "TM1620B" => checked!(chip::Tm1620b::new(tm1620b::Mode::Grids4), TM1618, Driver::read_keys),
        "FD620" => checked!(chip::Fd620::new(fd620::Mode::Grids4), FD620, Driver::read_keys),
        "TM1630" => checked!(chip::Tm1630::new(tm1630::Mode::Grids4), TM1630, Driver::read_keys),
        "TM1616" => checked!(chip::Tm1616, TM1616, no_keys),
        "TM1620" => checked!(chip::Tm1620::new(tm1620::Mode::Grids6), SIX_DIGITS, no_keys),
        "TM1623" => {
            checked!(chip::Tm1623::new(tm1623::Mode::Grids6), SIX_DIGITS, Driver::read_keys)
        }
        "TM1624" => checked!(chip::Tm1624::new(tm1624::Mode::Grids6), SIX_DIGITS, no_keys),
        "PT6961" => {
            checked!(chip::Pt6961::new(pt6961::Mode::Grids6), SIX_DIGITS, Driver::read_keys)
        }
        // The TT1628 and its many equivalents.
        _ => checked!(chip::Tt1628::new(tt1628::Mode::Grids6), SIX_DIGITS, Driver::read_keys),
    }
}

fn main() -> ExitCode {
    let name = std::env::args().nth(1).unwrap_or("TT1629BX".into());
    let has_three_wires = |model: &Model| model.framing() == Framing::ThreeWire;
    let Some(model) = Model::from_name(&name).filter(has_three_wires) else {
        let names: Vec<_> =
            Model::ALL.iter().filter(|it| has_three_wires(it)).map(Model::name).collect();
        eprintln!("{name:?} is no three-wire chip; choose from {}", names.join(", "));
        return ExitCode::from(2);
    };
    match run_on(model) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
