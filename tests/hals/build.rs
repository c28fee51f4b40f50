//! Takes the set-up for the chosen HAL out of the manual, so that the two cannot differ.

use std::{env, fs, path::Path};

const MANUAL: &str = "../../docs/hals.md";

fn main() {
    println!("cargo::rerun-if-changed={MANUAL}");
    let hal = env::var("CARGO_CFG_FEATURE").expect("one HAL's feature");
    let manual = fs::read_to_string(MANUAL).unwrap().replace('\r', "");
    let (_, section) = manual.split_once(&format!("\n### {hal} ")).expect("a heading for the HAL");
    let (section, _) = section.split_once("\n##").expect("a heading after the HAL's");
    let blocks = section.split("```rust,ignore\n").skip(1);
    let code: String = blocks.map(|block| block.split_once("```").unwrap().0).collect();
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("setup.rs"), code).unwrap();
}
