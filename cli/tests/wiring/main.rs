//! `learn`, `probe`, `read` and `export`, run as a user runs them, on simulated panels.

mod appliance;
mod c_header;
mod c_listener;
mod chips;
mod compiled;
mod countdown;
mod esphome;
mod export;
mod gadget;
mod gadget_trial;
mod learn;
mod learn_codes;
mod learn_more;
mod learn_trial;
mod number;
mod overwriting;
mod read;
mod readings;
mod truth;
mod waveform;

#[cfg(unix)]
mod bench;
#[cfg(unix)]
mod probe;
#[cfg(unix)]
mod probe_answers;
#[cfg(unix)]
mod probe_faults;
#[cfg(unix)]
mod release;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod user;

use std::io::Write;
use std::process::Command;
use std::thread;

use tempfile::NamedTempFile;

fn tm16xx() -> Command {
    Command::new(env!("CARGO_BIN_EXE_tm16xx"))
}

fn file_with(text: &str) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file
}

/// What a command did.
#[derive(Debug)]
struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().unwrap(), stdout, stderr }
    }

    #[cfg(unix)]
    fn with_input(command: &mut Command, input: &str) -> Self {
        Self::of(command.stdin(file_with(input).reopen().unwrap()))
    }
}

/// The results for seeds `0..count`, worked out on `threads` threads.
fn for_seeds<T: Send>(count: u64, threads: u64, run: impl Fn(u64) -> T + Sync) -> Vec<T> {
    let share = count.div_ceil(threads);
    thread::scope(|scope| {
        let seeds = |thread: u64| thread * share..count.min((thread + 1) * share);
        let run = &run;
        let spawn = |thread| scope.spawn(move || seeds(thread).map(run).collect::<Vec<_>>());
        let threads: Vec<_> = (0..threads).map(spawn).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    })
}
