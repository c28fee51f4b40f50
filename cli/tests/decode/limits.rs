//! Files that would use up memory or time are refused at a stated limit.

use std::io::Write;
use std::process::Stdio;

use crate::run::{Run, command, decode, zip};
use crate::waveform::{Host, TRAFFIC};

const METADATA: &[u8] = b"capturefile=logic-1\nunitsize=1\nprobe1=STB\nprobe2=CLK\nprobe3=DIO\n";

/// A session of two chunks of 1000 samples, whose directory says that each has `size`.
fn session_that_claims(size: u32) -> Vec<u8> {
    let mut archive =
        zip(&[("metadata", METADATA), ("logic-1-1", &[7; 1000]), ("logic-1-2", &[7; 1000])]);
    let entries: Vec<_> =
        (0..archive.len()).filter(|&at| archive[at..].starts_with(b"PK\x01\x02")).collect();
    for entry in &entries[1..] {
        archive[entry + 24..][..4].copy_from_slice(&size.to_le_bytes());
    }
    archive
}

#[test]
fn a_zip_that_expands_too_far_is_refused() {
    decode("", session_that_claims(3 << 30)).assert_refused("more than the limit of 4 GiB");
    decode("--max-size 1", session_that_claims(1 << 30)).assert_refused("the limit of 1 GiB");
    decode("", session_that_claims(10)).assert_refused("more than the size that it states");
    let long_metadata = zip(&[("metadata", &vec![b'\n'; 2 << 20])]);
    decode("", long_metadata).assert_refused("longer than the limit of 1 MiB");
}

/// Pipes in `start`, and then `rest` for as long as the tool reads.
fn endless(start: &str, rest: &str) -> Run {
    let mut child = command("-").stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    pipe.write_all(start.as_bytes()).unwrap();
    while pipe.write_all(rest.repeat(4096).as_bytes()).is_ok() {}
    child.wait_with_output().unwrap().into()
}

#[test]
fn an_endless_pipe_that_is_no_capture_is_refused() {
    endless("", "not a capture\n").assert_refused("not a capture in a known format");
}

#[test]
fn an_endless_line_is_refused() {
    let waveform = Host::with_phase(1000.0).send(&TRAFFIC);
    let names = ["STB", "CLK", "DIO"];
    for start in [String::new(), waveform.vcd(&names, None), waveform.csv(&names)] {
        let long = start.clone() + &"1".repeat(3 << 20);
        decode("", long).assert_refused("a line is longer than the limit of 1 MiB");
        endless(&start, "1").assert_refused("a line is longer than the limit of 1 MiB");
    }
    let unclosed = waveform.csv(&names) + "\"" + &"1,1,1,1\n".repeat(300_000);
    decode("", unclosed).assert_refused("a row is longer than the limit of 1 MiB");
}

#[test]
fn thousands_of_channels_are_refused() {
    let with_spares = |count: usize| {
        let vcd = Host::with_phase(1000.0).send(&TRAFFIC).vcd(&["S", "C", "D"], None);
        let spares = (0..count).map(|number| format!("$var wire 1 s{number} n{number} $end\n"));
        String::from_iter(spares) + &vcd
    };
    let limit = "more than the limit of 1024 channels";
    decode("", with_spares(5000)).assert_refused(limit);
    decode("", with_spares(100_000))
        .assert_refused("the list of channels is longer than the limit");
    decode("", "1,".repeat(5000) + "1\n").assert_refused(limit);
    decode("", zip(&[("metadata", b"capturefile=logic-1\nunitsize=1000")])).assert_refused(limit);

    decode("", with_spares(1000)).assert_refused("can be found among at most 64");
    assert_eq!(decode("--json --stb S --clk C --dio D", with_spares(1000)).bytes(), TRAFFIC);
    assert_eq!(decode("--json", with_spares(61)).bytes(), TRAFFIC);
}
