//! The host examples, run as a user runs them.

use std::path::Path;

use tm16xx_driver::sim::{Framing, Model};

use crate::support::cargo;

/// The exit code, and what it printed.
fn run(example: &str, arguments: &[&str]) -> (i32, String) {
    // The tests' own features, so that nothing is built again.
    let command = ["run", "--quiet", "--all-features", "--example", example, "--"];
    let output = cargo(Path::new(env!("CARGO_MANIFEST_DIR")), &[&command, arguments].concat());
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn the_front_panel_plays_its_script_on_every_chip() {
    let (code, output) = run("front_panel", &[]);
    let set_to_4_5 = [
        "TT1629BX at 1000 ms: after a click on UP",
        "             _     _   _",
        "        |_| |_    |_  |_  |_",
        "          |. _|    _| |_  |_                               * cooling",
    ];
    assert!(code == 0 && output.contains(&set_to_4_5.join("\n")), "{output}");

    for model in Model::ALL.iter().filter(|model| model.framing() == Framing::ThreeWire) {
        let (code, output) = run("front_panel", &[&model.name().to_lowercase()]);
        assert!(code == 0 && output.contains("after the next refresh"), "{output}");
    }
    assert_eq!(run("front_panel", &["tm1637"]).0, 2);
}

#[test]
fn two_matrices_scroll_one_text_in_under_a_millisecond_a_step() {
    let (code, output) = run("matrix_sign", &["L"]);
    let across_the_join = [". . . . . . # . . . . . . . . .", ". . . . . . # # # # . . . . . ."];
    assert!(code == 0 && output.contains(&across_the_join.join("\n")), "{output}");
    let microseconds = output.rsplit(' ').find_map(|word| word.parse::<u32>().ok());
    assert!(microseconds.is_some_and(|time| time < 1000), "{output}");
}
