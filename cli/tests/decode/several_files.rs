//! The channels of one recording, in several files.

use crate::run::{NAMES, decode_all};
use crate::waveform::{Host, TRAFFIC, Waveform};

/// One line of the bus, from `start_ns` on, with a row for each of its own changes.
fn line(bit: usize, start_ns: f64) -> Waveform {
    let mut line = Host::with_phase(1000.0).send(&TRAFFIC).map(|levels| levels >> bit & 1);
    line.0.dedup_by_key(|change| change.1);
    line.0[0].0 = start_ns;
    line
}

fn files() -> [String; 3] {
    [line(0, -7000.0).csv(&["STB"]), line(1, 0.0).vcd(&["CLK"], None), line(2, -50.0).csv(&["DIO"])]
}

#[test]
fn files_of_any_format_are_joined_by_their_times() {
    let run = decode_all("--chip tm1638 --json", &files());
    assert!(run.code == 0 && run.bytes() == TRAFFIC, "{run:?}");
    assert_eq!(run.objects("transfer")[0]["start_ns"], 20_000);
}

#[test]
fn dates_are_joined_although_each_file_starts_at_its_own() {
    let dated = [(0, 9000.0), (1, 0.0), (2, 3000.0)].map(|(bit, start_ns)| {
        let row = |&(ns, level): &(f64, u32)| format!("2024-05-17T09:30:00.{ns:09}Z,{level}\n");
        format!("Time,{}\n{}", NAMES[bit], String::from_iter(line(bit, start_ns).0.iter().map(row)))
    });
    let run = decode_all("--chip tm1638 --json", &dated);
    assert!(run.code == 0 && run.bytes() == TRAFFIC, "{run:?}");
}

#[test]
fn a_fault_in_one_file_is_reported_after_what_comes_before_it() {
    let mut files = files();
    files[2] += "soon,1\n";
    let run = decode_all("--chip tm1638", &files);
    run.assert_refused("\"soon\" is not a time");
    run.assert_prints(2, "8F  display on");
}

#[test]
fn files_that_are_not_one_recording_are_refused() {
    let whole = Host::with_phase(1000.0).send(&TRAFFIC).csv(&NAMES);
    decode_all("", &[&whole, &whole]).assert_refused("both have a channel \"STB\"");
    decode_all("", &[whole.as_str(), "A,B\n0,1\n1,1\n"])
        .assert_refused("only some of the files have a unit");
}

#[test]
fn a_file_of_volts_that_is_cut_short_is_reported() {
    let clk = line(1, 0.0);
    let row = |&(ns, level): &(f64, u32)| format!("{},{}\n", ns / 1e9, f64::from(level) * 3.3);
    let mut files = files();
    files[1] = format!("Time,CLK\n{}", String::from_iter(clk.0[..clk.0.len() / 2].iter().map(row)));
    decode_all("--chip tm1638", &files).assert_refused("one channel ends before the others");
}
