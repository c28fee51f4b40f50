//! `tm16xx learn` and `tm16xx probe`, run as a user runs them, on simulated panels.

mod appliance;
mod chips;
mod compiled;
mod countdown;
mod learn;
mod learn_trial;
mod number;
mod truth;

#[cfg(unix)]
mod bench;
#[cfg(unix)]
mod probe;
#[cfg(unix)]
mod probe_faults;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod user;

#[cfg(unix)]
#[path = "../../src/probe/bridge/message.rs"]
mod message;
#[cfg(unix)]
#[path = "../../src/probe/bridge/server.rs"]
mod server;

use std::process::Command;
use std::thread;

fn tm16xx() -> Command {
    Command::new(env!("CARGO_BIN_EXE_tm16xx"))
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
