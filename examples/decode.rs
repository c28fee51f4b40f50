//! Decodes a logic analyser's capture, and judges it by the datasheets' rules.
//!
//! ```text
//! cargo run --example decode --features sim -- CHIP FILE.vcd [STB CLK DIO]
//! ```
//!
//! Exits with 0 for a clean capture, 1 if a rule was broken, and 2 if it cannot read the file.

use std::error::Error;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use tm16xx_driver::sim::{CaptureError, Model, Replay};

const USAGE: &str = "usage: decode CHIP FILE.vcd [STB CLK DIO]";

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

/// Returns the number of broken rules.
fn decode(arguments: &[OsString], output: &mut impl Write) -> Result<usize, Box<dyn Error>> {
    let [chip, path, channels @ ..] = arguments else { return Err(USAGE.into()) };
    let model = Model::from_name(&chip.to_string_lossy()).ok_or_else(|| {
        let names: Vec<_> = Model::ALL.iter().map(Model::name).collect();
        format!("unknown chip {chip:?}; choose from {}", names.join(", "))
    })?;
    let in_file = |error: CaptureError| {
        let needs_names = matches!(error, CaptureError::Channel { .. });
        let hint = if needs_names {
            format!("\nName the three channels.\n{USAGE}")
        } else {
            String::new()
        };
        format!("{}: {error}{hint}", Path::new(path).display())
    };

    let file = File::open(path).map_err(|error| in_file(error.into()))?;
    let channels: Vec<_> = channels.iter().map(|name| name.to_string_lossy()).collect();
    let replay = match &channels[..] {
        [] => Replay::new(model, file),
        [stb, clk, dio] => Replay::with_channels(model, file, [stb, clk, dio]),
        _ => return Err(USAGE.into()),
    };
    let mut replay = replay.map_err(in_file)?;

    let (mut transfers, mut broken) = (0, 0);
    for transfer in &mut replay {
        let transfer = transfer.map_err(in_file)?;
        let start_ns = transfer.start_ns();
        writeln!(output, "{:>9}.{:03} µs  {transfer}", start_ns / 1000, start_ns % 1000)?;
        for violation in transfer.violations() {
            writeln!(output, "{:18}broken: {violation}", "")?;
        }
        transfers += 1;
        broken += transfer.violations().len();
    }

    print_ram(&replay.ram(), output)?;
    writeln!(output, "\ntransfers: {transfers}, broken rules: {broken}")?;
    match replay.resolution_ns() {
        _ if transfers == 0 => {
            writeln!(output, "STB never frames a clock: are the channels right?")?
        }
        Some(ns) => writeln!(output, "Timing was judged to within {ns} ns.")?,
        None => writeln!(output, "The file has no timescale, so timing was not judged.")?,
    }
    Ok(broken)
}

fn print_ram(ram: &[Option<u8>], output: &mut impl Write) -> io::Result<()> {
    write!(output, "\nRAM at the end (# set, . clear, ? never written)\n         SEG")?;
    (1..=16).try_for_each(|seg| write!(output, "{seg:3}"))?;
    for (index, bytes) in ram.chunks(2).enumerate() {
        write!(output, "\nGRID{} ", index + 1)?;
        for byte in bytes {
            write!(output, " {}", byte.map_or("??".into(), |byte| format!("{byte:02X}")))?;
        }
        for (byte, bit) in bytes.iter().flat_map(|byte| (0..8).map(move |bit| (byte, bit))) {
            write!(
                output,
                "  {}",
                byte.map_or('?', |byte| if byte >> bit & 1 == 1 { '#' } else { '.' })
            )?;
        }
    }
    writeln!(output)
}
