//! What a person and a script get to read.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::json;

use crate::run::{NAMES, Run, command, decode, saved};
use crate::waveform::{Host, TRAFFIC};

const NO_KEY: &[u8] = &[0x42, 0, 0, 0, 0];

/// A TM1628 that is refreshed `count` times, with nine or ten key reads after each.
fn refreshing(count: usize) -> String {
    let mut transfers: Vec<&[u8]> = vec![&[0x03]];
    for refresh in 0..count {
        transfers.extend([&[0x40][..], &[0xC0, 0x3F, 0x00, 0x06], &[0x8F]]);
        transfers.extend(vec![NO_KEY; 9 + refresh % 2]);
    }
    transfers.extend([&[0x42, 0x01, 0, 0, 0][..], &[0x42, 0x01, 0, 0, 0], &[0x42, 0, 0x10, 0, 0]]);
    Host::with_phase(1000.0).send(&transfers).vcd(&NAMES, Some(1e9))
}

#[test]
fn repeats_are_folded_and_a_summary_follows() {
    let expected = "\
Channels: STB = STB, CLK = CLK, DIO = DIO
Chip: TM1628

   0.000020 s  03  display mode 3
               100 times, until 0.095040 s:
   0.000042 s  │ 40  write mode, address increments
   0.000064 s  │ C0 3F 00 06  write 3 bytes at address 00
   0.000134 s  │ 8F  display on, brightness 7 (14/16)
   0.000156 s  │ 42 00 00 00 00  read keys: none  (9 to 10 times)
   0.095042 s  42 01 00 00 00  read keys: K1_KS1  (2 times, until 0.095216 s)
   0.095218 s  42 00 10 00 00  read keys: K2_KS4

Display mode: 3
Keys pressed: K1_KS1 K2_KS4

RAM at the end (# set, . clear, ? unknown)
         SEG  1  2  3  4  5  6  7  8  9 10 11 12 13 14 15 16
GRID1  3F 00  #  #  #  #  #  #  .  .  .  .  .  .  .  .  .  .
GRID2  06 ??  .  #  #  .  .  .  .  .  ?  ?  ?  ?  ?  ?  ?  ?
GRID3  ?? ??  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?
GRID4  ?? ??  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?
GRID5  ?? ??  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?
GRID6  ?? ??  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?
GRID7  ?? ??  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?  ?

transfers: 1254, violations: 0, damaged: 0
CLK stays high or low for at least 1.0 µs.
Timing was checked to within 1 ns.
";
    let run = decode("--chip tm1628", refreshing(100));
    assert_eq!((run.code, &run.stdout[..], &run.stderr[..]), (0, expected, ""));
}

#[test]
fn a_flag_lists_everything() {
    let run = decode("--chip tm1628 --all", refreshing(100));
    assert_eq!(run.stdout.matches("read keys: none\n").count(), 950);
}

#[test]
fn json_lines_have_every_detail() {
    let host = Host { gap: 800.0, ..Host::with_phase(1000.0) };
    let run = decode("--chip tm1638 --json", host.send(&TRAFFIC[2..]).vcd(&NAMES, Some(1e9)));
    let violation = |rule, measured, limit, text| json!({"rule": rule, "measured": measured, "limit": limit, "text": text});
    let read = json!({
        "type": "transfer",
        "start_ns": 38_400,
        "end_ns": 120_800,
        "bytes": [0x42, 1, 0, 0, 0],
        "text": "read keys: K3_KS1",
        "keys": ["K3_KS1"],
        "violations": [
            violation("StrobeWidth", 800, 1000, "PWSTB: 800 ns, at least 1000 ns"),
            violation("Wait", 1800, 2000, "tWAIT: 1800 ns, at least 2000 ns"),
        ],
        "damage": null,
    });
    let summary = json!({
        "type": "summary",
        "transfers": 2,
        "violations": 2,
        "damaged": 0,
        "mode": null,
        "keys": ["K3_KS1"],
        "ram": vec![(); 16],
        "resolution_ns": 1,
        "error": null,
    });
    assert_eq!(
        (run.code, &run.objects("transfer")[1], &run.objects("summary")[0]),
        (1, &read, &summary)
    );
}

#[test]
fn colour_is_only_for_a_terminal() {
    let file = saved(refreshing(1));
    let coloured = command("--chip tm1628")
        .arg(file.path())
        .env_remove("NO_COLOR")
        .env("CLICOLOR_FORCE", "1")
        .output();
    Run::from(coloured.unwrap()).assert_prints(0, "\x1B[36m8F\x1B[0m");
    assert!(!decode("--chip tm1628", refreshing(1)).stdout.contains('\x1B'));
}

#[test]
fn it_ends_quietly_when_its_reader_has_seen_enough() {
    let file = saved(refreshing(400));
    for flags in ["--all", "--json"] {
        let mut command = command(flags);
        let mut child =
            command.arg(file.path()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert!(first.contains("STB") && run.code == 0 && run.stderr.is_empty(), "{run:?}");
    }
}

#[test]
fn control_characters_in_flags_are_escaped() {
    let file = saved(refreshing(1));
    for flag in ["--chip", "--rate", "--clk", "--threshold", "--time-unit", "--max-size"] {
        let mut command = command(flag);
        command.arg("\x1B[2J\x07").arg(file.path()).env("CLICOLOR_FORCE", "1");
        let run = Run::from(command.output().unwrap());
        run.assert_refused(r"\u001b[2J");
        assert!(!run.stderr.contains("\x1B[2J") && !run.stderr.contains('\x07'), "{run:?}");
    }
}

#[test]
fn control_characters_from_a_file_never_reach_the_terminal() {
    let names = ["\x1B]0;title\x07", "\u{9B}2J", "\x1B[31m\x7F\u{202E}"];
    let waveform = Host::with_phase(1000.0).send(&TRAFFIC);
    let (vcd, csv) = (waveform.vcd(&names, None), waveform.csv(&names));
    for file in [
        &vcd,
        &csv,
        &vcd.replace("1 ns", "1 \x1B[2J"),
        &vcd.replace("#22", "\x1B[2J"),
        &(csv.clone() + "\x1B[2J,1,1,1\n"),
    ] {
        for flags in ["", "--json", "--stb none"] {
            let file = saved(file);
            // Colour makes the tool pass escape sequences on, where it would otherwise strip them.
            let run = Run::from(
                command(flags).arg(file.path()).env("CLICOLOR_FORCE", "1").output().unwrap(),
            );
            let printed = run.stdout + &run.stderr;
            for raw in ["\x1B]", "\x07", "\u{9B}", "\x1B[2J", "\x7F", "\u{202E}"] {
                assert!(!printed.contains(raw), "{printed:?}");
            }
            assert!(["u001b", "u{1b}", "x1b"].iter().any(|it| printed.contains(it)), "{printed:?}");
        }
    }
}
