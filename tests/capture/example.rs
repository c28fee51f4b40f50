//! The `decode` example, run as a user runs it.

use std::fs::File;
use std::process::Command;

use tm16xx_driver::board::tm1637_clock;
use tm16xx_driver::sim::{Model, Sim};

/// The exit code, and what it printed.
fn decode(arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO"))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        // The tests' own features, so that nothing is built again.
        .args(["run", "--quiet", "--all-features", "--example", "decode", "--"])
        .args(arguments)
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), printed)
}

#[test]
fn it_prints_the_transfers_the_keys_and_the_ram() {
    let (code, output) = decode(&["tt1629bx", "tests/captures/binary.vcd", "0", "1", "2"]);
    assert_eq!(code, 0, "{output}");
    for expected in [
        "C0 3F 06  write 2 bytes at address 00",
        "read keys: K1_KS1",
        "GRID1  3F 06  #  #  #  #  #  #  .  .  .  #  #  .  .  .  .  .",
        "GRID8  ?? ??  ?  ?",
        "transfers: 4, violations: 0, damaged: 0",
    ] {
        assert!(output.contains(expected), "{output}");
    }
}

#[test]
fn it_takes_a_two_wire_chip() {
    let sim = Sim::new(Model::TM1637);
    tm1637_clock::display(sim.clk(), sim.dio(), sim.delay()).text("12:34").unwrap();
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/tm1637.vcd");
    sim.write_vcd(File::create(path).unwrap()).unwrap();
    for arguments in [&["tm1637", path][..], &["tm1637", path, "CLK", "DIO"]] {
        let (code, output) = decode(arguments);
        assert!(code == 0 && output.contains("C0 06 DB 4F 66"), "{output}");
    }
}

#[test]
fn it_tells_a_violation_from_a_file_that_it_cannot_read() {
    for (arguments, code, expected) in [
        (
            &["TT1629BX", "tests/captures/too_fast.vcd"][..],
            1,
            "violation: PWCLK at 2.500 µs: 250 ns, at least 500 ns",
        ),
        (&["TT1629BX", "tests/captures/analog.vcd"], 1, "damaged: the clock pulses do not add up"),
        (&["TT1629BX", "tests/captures/session.vcd"], 2, "the capture has Chip Select, CLK, DIO"),
        (&["TT1629BX", "tests/captures/make.py"], 2, "no VCD header"),
        (&["TT1629BX", "missing.vcd"], 2, "missing.vcd: "),
        (&["TM1652", "tests/captures/csv.vcd"], 2, "choose from"),
        (&["TT1629BX", "tests/captures/csv.vcd", "stb"], 2, "usage"),
    ] {
        let (actual_code, output) = decode(arguments);
        assert!(actual_code == code && output.contains(expected), "{arguments:?}: {output}");
    }
}
