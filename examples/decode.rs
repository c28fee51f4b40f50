//! Decodes a logic analyser's capture, and checks it against the datasheets.
//!
//! ```text
//! cargo run --example decode --features sim -- CHIP FILE.vcd [[STB] CLK DIO]
//! ```
//!
//! Exits with 0 for a clean capture, 1 for a violation or a damaged transfer, and 2 if it cannot
//! read the file. The `tm16xx` tool reads more formats, and finds the channels itself.

use std::error::Error;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use tm16xx_driver::sim::{CaptureError, Framing, Model, Replay};

const USAGE: &str = "usage: decode CHIP FILE.vcd [[STB] CLK DIO]";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let mut output = BufWriter::new(io::stdout().lock());
    let outcome = decode(&arguments, &mut output);
    match output.flush().map_err(Box::from).and(outcome) {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::from(1),
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

/// Returns the number of violations and damaged transfers.
fn decode(arguments: &[OsString], output: &mut impl Write) -> Result<usize, Box<dyn Error>> {
    let [chip, path, channels @ ..] = arguments else { return Err(USAGE.into()) };
    let model = Model::from_name(&chip.to_string_lossy()).ok_or_else(|| {
        let names: Vec<_> = Model::ALL.iter().map(Model::name).collect();
        format!("unknown chip {chip:?}; choose from {}", names.join(", "))
    })?;
    let in_file = |error: CaptureError| {
        let needs_names = matches!(error, CaptureError::Channel { .. });
        let hint =
            if needs_names { format!("\nName the channels.\n{USAGE}") } else { String::new() };
        format!("{}: {error}{hint}", Path::new(path).display())
    };

    let file = File::open(path).map_err(|error| in_file(error.into()))?;
    let channels: Vec<_> = channels.iter().map(|name| name.to_string_lossy()).collect();
    let replay = match &channels[..] {
        [] => Replay::new(model, file),
        [clk, dio] if model.framing() != Framing::ThreeWire => {
            Replay::with_channels(model, file, ["", clk, dio])
        }
        [stb, clk, dio] => Replay::with_channels(model, file, [stb, clk, dio]),
        _ => return Err(USAGE.into()),
    };
    let mut replay = replay.map_err(in_file)?;

    let (mut transfers, mut violations, mut damaged, mut error) = (0, 0, 0, None);
    for transfer in &mut replay {
        let Ok(transfer) = transfer.map_err(|cause| error = Some(in_file(cause))) else { break };
        let start_ns = transfer.start_ns();
        writeln!(output, "{:>9}.{:03} µs  {transfer}", start_ns / 1000, start_ns % 1000)?;
        if let Some(damage) = transfer.damage() {
            writeln!(output, "{:18}damaged: {damage}", "")?;
            damaged += 1;
        }
        for violation in transfer.violations() {
            writeln!(output, "{:18}violation: {violation}", "")?;
            violations += 1;
        }
        transfers += 1;
    }

    writeln!(output, "\n{}\n", replay.ram_table())?;
    writeln!(output, "transfers: {transfers}, violations: {violations}, damaged: {damaged}")?;
    match replay.resolution_ns() {
        _ if transfers == 0 => writeln!(output, "There is no transfer: are the channels right?")?,
        Some(ns) => writeln!(output, "Timing was checked to within {ns} ns.")?,
        None => writeln!(output, "The file has no timescale, so timing was not checked.")?,
    }
    error.map_or(Ok(violations + damaged), |error| Err(error.into()))
}
