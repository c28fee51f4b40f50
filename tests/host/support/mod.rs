//! What the tests share.

#[path = "../../common/frames.rs"]
mod frames;
pub mod link;
pub mod parts;
pub mod rig;

use std::path::Path;
use std::process::{Command, Output};

use tm16xx_driver::sim::Sim;

pub use frames::*;

/// The bytes of each transfer since this was last called.
pub fn heard(sim: &Sim) -> Vec<Vec<u8>> {
    let transfers = sim.transfers().iter().map(|transfer| transfer.bytes().to_vec()).collect();
    sim.clear_history();
    transfers
}

pub fn cargo(directory: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO")).current_dir(directory).args(arguments).output().unwrap()
}
