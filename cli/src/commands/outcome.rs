//! How a subcommand ends, and the exit code for it.

use std::io;
use std::process::ExitCode;

use super::terminal;

/// The result of a subcommand that ran to its end. One that could not returns an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Exit code 0.
    Success,
    /// Exit code 1: the output reports something that the user has to look at.
    NeedsAttention,
}

/// Prints the error, if there is one, and gives it exit code 2.
pub fn exit_code(result: anyhow::Result<Outcome>) -> ExitCode {
    match result {
        Ok(Outcome::Success) => ExitCode::SUCCESS,
        Ok(Outcome::NeedsAttention) => ExitCode::from(1),
        Err(error) if is_closed_output(&error) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::error(format_args!("{error:#}"));
            ExitCode::from(2)
        }
    }
}

/// Whether the reader of our output has seen enough, as `head` does. Errors from files and ports
/// carry a context, so a bare I/O error is from standard output.
fn is_closed_output(error: &anyhow::Error) -> bool {
    let outermost = error.chain().next().and_then(|error| error.downcast_ref::<io::Error>());
    outermost.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
