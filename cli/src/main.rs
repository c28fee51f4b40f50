//! The `tm16xx` command.

fn main() -> std::process::ExitCode {
    tm16xx_cli::commands::main()
}
