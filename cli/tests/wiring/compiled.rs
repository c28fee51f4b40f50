//! Compiles printed modules, and compares what they draw with the truth.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use itertools::Itertools;
use tm16xx_driver::Keys;

use crate::Run;
use crate::truth::{MARKS, Truth};

/// Prints the frame that each single segment of each digit draws, as its LEDs.
const DESCRIBE: &str = r#"
use tm16xx_driver::{Frame, Keys, Led, chip::AddressMap, panel::{Field, Segments}};

fn describe(map: AddressMap, slots: &[u32], field: Field, leds: &[Led], keys: &[Keys]) {
    let drawn = |position, bits| {
        let mut frame = Frame::new();
        let _ = field.set_digit(&mut frame, position, Segments::from_bits_retain(bits));
        map.leds().filter(|&led| frame.get(led)).collect::<Vec<_>>()
    };
    let digit = |position| slots.iter().map(|&bits| drawn(position, bits)).collect::<Vec<_>>();
    let digits: Vec<_> = (0..field.width()).map(digit).collect();
    let mut leds = leds.to_vec();
    leds.sort();
    println!("{map:?} {digits:?} {leds:?} {:?}", keys.iter().copied().collect::<Keys>());
}
"#;

/// The same, for the truth.
fn describe(truth: &Truth) -> String {
    let digits = truth.digits.iter().map(|digit| digit.map(Vec::from_iter)).collect_vec();
    let leds = truth.icons.iter().sorted().collect_vec();
    let keys: Keys = truth.keys.iter().copied().collect();
    format!("{:?} {digits:?} {leds:?} {keys:?}", truth.chip.map)
}

/// Asserts that the modules are formatted and compile without warnings, and describes each.
pub fn compile(name: &str, modules: &[&str]) -> Vec<String> {
    let descriptions = run(name, modules, "");
    assert_eq!(descriptions.len(), modules.len());
    descriptions
}

/// The same, followed by the lines that `code` prints. The first module is `m0` in it.
pub fn run(name: &str, modules: &[&str], code: &str) -> Vec<String> {
    let shared = Path::new(env!("CARGO_TARGET_TMPDIR")).join("wiring-modules");
    let root = shared.join(name);
    fs::create_dir_all(root.join("src")).unwrap();
    let library = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "package = {{ name = {name:?}, edition = \"2024\" }}\nworkspace = {{}}\n\
         dependencies.tm16xx-driver.path = {library:?}\n"
    );
    fs::write(root.join("Cargo.toml"), manifest).unwrap();
    // Users have rustfmt's defaults, not this project's settings.
    fs::write(root.join("rustfmt.toml"), "").unwrap();

    let marks = MARKS.map(|mark| mark.bits());
    let slots = (0..7).map(|bit| 1 << bit).chain(marks).collect_vec();
    let (mut items, mut calls, mut files) = (String::new(), String::new(), Vec::new());
    for (index, module) in modules.iter().enumerate() {
        files.push(root.join(format!("src/m{index}.rs")));
        fs::write(&files[index], module).unwrap();
        let part =
            |name: &str, borrow: &str, none: &str| match module.contains(&format!(" {name}:")) {
                true => format!("{borrow}m{index}::{name}"),
                false => none.to_owned(),
            };
        let parts = [
            part("DIGITS", "", "Field::new(&[])"),
            part("LEDS", "&", "&[]"),
            part("KEYS", "&", "&[]"),
        ];
        writeln!(items, "/// A module.\npub mod m{index};").unwrap();
        writeln!(
            calls,
            "describe(m{index}::CHIP.address_map(), &{slots:?}, {});",
            parts.join(", ")
        )
        .unwrap();
    }
    let lints = "//! A program.\n#![deny(warnings, missing_docs)]";
    fs::write(
        root.join("src/main.rs"),
        format!("{lints}\n{items}{DESCRIBE}fn main() {{{calls}{code}}}"),
    )
    .unwrap();

    for edition in ["2021", "2024"] {
        succeed(Command::new("rustfmt").args(["--check", "--edition", edition]).args(&files));
    }
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--offline", "--target-dir"]).arg(shared.join("target"));
    succeed(cargo.current_dir(root)).lines().map(String::from).collect()
}

/// The indices of the modules that differ from their truth.
pub fn wrong(name: &str, cases: &[(&Truth, &str)]) -> Vec<usize> {
    let descriptions = compile(name, &cases.iter().map(|case| case.1).collect_vec());
    let differs = |(description, (truth, module)): (&String, &(&Truth, &str))| {
        let wanted = describe(truth);
        if *description != wanted {
            println!("{module}\ndraws {description}\nnot   {wanted}");
        }
        *description != wanted
    };
    descriptions.iter().zip(cases).positions(differs).collect()
}

#[track_caller]
pub fn assert_right(name: &str, truth: &Truth, module: &str) {
    assert!(wrong(name, &[(truth, module)]).is_empty());
}

pub fn succeed(command: &mut Command) -> String {
    let Run { code, stdout, stderr } = Run::of(command);
    assert_eq!(code, 0, "{:?} failed:\n{stdout}{stderr}", command.get_program());
    stdout
}
