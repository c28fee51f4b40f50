//! The `tm16xx` command.

use clap::Parser;

/// Tools for TM16xx LED-display and key-scan chips.
#[derive(Parser)]
#[command(name = "tm16xx", version)]
struct Cli {}

fn main() {
    Cli::parse();
}
