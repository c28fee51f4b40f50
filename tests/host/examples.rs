//! The host examples, run as a user runs them.

use std::path::Path;

use tm16xx_driver::sim::Model;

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

    for model in Model::ALL {
        let (code, output) = run("front_panel", &[&model.name().to_lowercase()]);
        assert!(code == 0 && output.contains("after the next refresh"), "{output}");
    }
    assert_eq!(run("front_panel", &["tm1637"]).0, 2);
}

#[test]
fn decode_prints_the_transfers_the_keys_and_the_ram() {
    let (code, output) = run("decode", &["tt1629bx", "tests/captures/binary.vcd", "0", "1", "2"]);
    assert_eq!(code, 0, "{output}");
    for expected in [
        "C0 3F 06  write 2 bytes at address 00",
        "read keys: K1_KS1",
        "GRID1  3F 06  #  #  #  #  #  #  .  .  .  #  #  .  .  .  .  .",
        "GRID8  ?? ??  ?  ?",
        "transfers: 4, broken rules: 0",
    ] {
        assert!(output.contains(expected), "{output}");
    }
}

#[test]
fn decode_tells_a_broken_rule_from_a_file_that_it_cannot_read() {
    for (arguments, code, expected) in [
        (
            &["TT1629BX", "tests/captures/too_fast.vcd"][..],
            1,
            "broken: PWCLK at 2.500 µs: 250 ns, at least 500 ns",
        ),
        (&["TT1629BX", "tests/captures/session.vcd"], 2, "the capture has Chip Select, CLK, DIO"),
        (&["TT1629BX", "tests/captures/make.py"], 2, "no VCD header"),
        (&["TT1629BX", "missing.vcd"], 2, "missing.vcd: "),
        (&["TM1637", "tests/captures/csv.vcd"], 2, "choose from"),
        (&["TT1629BX", "tests/captures/csv.vcd", "stb"], 2, "usage"),
    ] {
        let (actual_code, output) = run("decode", arguments);
        assert!(actual_code == code && output.contains(expected), "{arguments:?}: {output}");
    }
}
