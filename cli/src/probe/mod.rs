//! `tm16xx probe`: lights LEDs of a panel on the bench, and asks what is lit.

mod answers;
mod bench;
mod bisect;
mod client;
mod demo;
mod dialogue;
mod digits;
mod interview;
mod part;
mod parts;
mod question;

use std::path::PathBuf;

use tm16xx_driver::sim::Model;

use crate::export::Output;
use crate::outcome::Outcome;
use crate::wiring::ChipType;
use crate::{chip_name, terminal};
use answers::Answers;
use bench::Bench;
use client::Client;
use demo::Demo;
use dialogue::{Dialogue, Interruption};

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
    output: Output,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let model = args.chip.unwrap_or(Model::TM1628);
    let chip = ChipType::of(model)?;
    let (bench, subject, path) = if let Some(port) = &args.port {
        let default = format!("tm16xx-{}.answers", model.name().to_lowercase());
        let path = args.answers.unwrap_or(default.into());
        (Bench::new(Client::open(port)?, None), format!("a {}", model.name()), Some(path))
    } else {
        let demo = Demo::new(model, &chip, args.seed);
        let subject = format!("the demo's {} with seed {}", model.name(), args.seed);
        (Bench::new(demo.client()?, Some(demo)), subject, args.answers)
    };
    let mut dialogue = Dialogue::new(bench, Answers::open(path.clone(), &subject)?);
    let saved = path.map(|path| {
        format!("your answers are in {}; run the same command to go on", path.display())
    });

    // Going back is starting again with one answer fewer.
    loop {
        dialogue.rewind();
        match interview::run(&chip, &mut dialogue) {
            Ok(panel) => return args.output.write(&panel).map(|()| Outcome::Success),
            Err(Interruption::Back) => {}
            Err(Interruption::Stop) => {
                terminal::note(saved.unwrap_or("stopped; --answers FILE would resume".into()));
                return Ok(Outcome::NeedsAttention);
            }
            Err(Interruption::Failure(error)) => {
                if let Some(saved) = saved.filter(|_| dialogue.has_answers()) {
                    terminal::note(saved);
                }
                return Err(error);
            }
        }
    }
}
