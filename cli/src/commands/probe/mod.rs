//! `tm16xx probe`: lights LEDs of a panel on the bench, and asks what is lit.

mod answers;
mod console;
mod serial;

use std::path::PathBuf;

use tm16xx_driver::sim::Model;

use super::export::OutputArgs;
use super::files::Inputs;
use super::outcome::Outcome;
use super::terminal;
use crate::chip_name;
use crate::probe::{self, Bench, Demo};
use crate::wiring::ChipType;
use answers::AnswersFile;
use console::Console;

#[derive(clap::Args)]
pub struct Args {
    /// The chip on the panel, such as tm1628
    #[arg(long, value_parser = chip_name::parse, required_unless_present = "demo")]
    chip: Option<Model>,

    /// The bridge's serial port, such as /dev/ttyACM0 or COM3
    #[arg(long, required_unless_present = "demo")]
    port: Option<String>,

    /// Try it on a simulated panel with a random wiring, drawn in the terminal
    #[arg(long, conflicts_with = "port")]
    demo: bool,

    /// Which of the demo's wirings to take
    #[arg(long, default_value_t = 1, conflicts_with = "port")]
    seed: u64,

    /// Where the answers are kept, so that a later run resumes [default: tm16xx-CHIP.answers, or
    /// nowhere for the demo]
    #[arg(long, value_name = "FILE")]
    answers: Option<PathBuf>,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let model = args.chip.unwrap_or(Model::TM1628);
    let chip = ChipType::of(model)?;
    let (bench, subject, path) = if let Some(port) = &args.port {
        let default = format!("tm16xx-{}.answers", model.name().to_lowercase());
        let path = args.answers.unwrap_or(default.into());
        (Bench::new(serial::open(port)?, None), format!("a {}", model.name()), Some(path))
    } else {
        let demo = Demo::new(model, &chip, args.seed);
        let subject = format!("the demo's {} with seed {}", model.name(), args.seed);
        (Bench::new(demo.client()?, Some(demo)), subject, args.answers)
    };
    let file = path.clone().map(|path| AnswersFile::new(path, &subject));
    let mut answers = file.as_ref().map(AnswersFile::load).transpose()?.unwrap_or_default();
    // Loading has made the file if there was none, so it can be compared with the outputs.
    let output = args.output.check(&Inputs::new(path)?)?;
    let saved = file.as_ref().map(AnswersFile::how_to_resume);

    match probe::run(&chip, bench, &mut answers, &mut Console::new(file)) {
        Ok(Some(panel)) => output.write(&panel).map(|()| Outcome::Success),
        Ok(None) => {
            terminal::note(saved.unwrap_or("stopped; --answers FILE would resume".into()));
            Ok(Outcome::NeedsAttention)
        }
        Err(error) => {
            if let Some(saved) = saved.filter(|_| !answers.is_empty()) {
                terminal::note(saved);
            }
            Err(error)
        }
    }
}
