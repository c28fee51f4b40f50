//! VCD files as analysers and simulators write them, and damaged ones.

use std::error::Error;
use std::io;

use tm16xx_driver::Keys;
use tm16xx_driver::sim::{CaptureError, Model, Replay, Rule, Transfer};

use crate::waveform::{DIO, Host, TRAFFIC};

const BINARY: &str = include_str!("../captures/binary.vcd");
const CSV: &str = include_str!("../captures/csv.vcd");
const SESSION: &str = include_str!("../captures/session.vcd");
const TOO_FAST: &str = include_str!("../captures/too_fast.vcd");

const TRANSFERS: [&str; 4] = [
    "40  write mode, address increments",
    "C0 3F 06  write 2 bytes at address 00",
    "8F  display on, brightness 7 (14/16)",
    "42 04 00 00 00  read keys: K1_KS1",
];

fn replay(vcd: impl AsRef<[u8]>, names: Option<[&str; 3]>) -> Result<Vec<Transfer>, CaptureError> {
    let (model, vcd) = (Model::TT1629BX, vcd.as_ref());
    names
        .map_or_else(|| Replay::new(model, vcd), |names| Replay::with_channels(model, vcd, names))?
        .collect()
}

/// Each transfer in words, and then its violations.
fn lines(vcd: impl AsRef<[u8]>, names: Option<[&str; 3]>) -> Vec<String> {
    let describe = |transfer: &Transfer| {
        transfer
            .violations()
            .iter()
            .fold(transfer.to_string(), |line, violation| format!("{line}, {}", violation.rule))
    };
    replay(vcd, names).unwrap().iter().map(describe).collect()
}

fn problem(vcd: impl AsRef<[u8]>, names: Option<[&str; 3]>) -> String {
    replay(vcd, names).unwrap_err().to_string()
}

#[test]
fn files_from_sigrok_are_read_as_they_are() {
    assert!(CSV.starts_with("META"));
    assert_eq!(lines(BINARY, Some(["0", "1", "2"])), TRANSFERS);
    assert_eq!(lines(CSV, None), TRANSFERS);
    assert_eq!(lines(SESSION, Some(["chip select", "clk", "libsigrok.DIO"])), TRANSFERS);
    assert_eq!(lines(include_str!("../captures/vcd.vcd"), None), TRANSFERS);
}

#[test]
fn analogue_readings_among_the_changes_are_skipped() {
    // The demo device's pattern has STB low once, with one rising edge of CLK.
    let transfers = replay(include_str!("../captures/analog.vcd"), None).unwrap();
    let [only] = &transfers[..] else { panic!("{transfers:?}") };
    assert_eq!((only.start_ns(), only.end_ns()), (5000, 20_000));
    assert_eq!(only.to_string(), "no whole byte; 1 bit dropped");

    let notes = "x: 0.0 mV DC\nV in: 3.0902 V DC\nSupply: 5.0 V\nBatt level: -1.0 V DC\n#5 1#";
    assert_eq!(lines(CSV.replace("#5 1#", notes), None), TRANSFERS);
}

#[test]
fn a_damaged_line_is_not_taken_for_a_reading() {
    for line in
        ["#5 ?# note: 1#", "#5 ?# V: 5 V", "#5\nerror: 1#", "#5\nV 1# in: 5 V", "#5\n?# in: 5"]
    {
        assert!(problem(CSV.replace("#5 1#", line), None).starts_with("line 2"), "{line}");
    }
}

#[test]
fn values_of_other_types_on_other_channels_are_ignored() {
    let others = "$var string 1 s state $end $var real 64 r volts $end $var wire 1 uu busy $end";
    let vcd = CSV.replace("$upscope", &format!("{others} $upscope"));
    let values = "#5 sIDLE s s s snext: s r-1.5e3 r Uuu Wuu -uu Luu Huu bUU01 uu 1#";
    assert_eq!(lines(vcd.replace("#5 1#", values), None), TRANSFERS);
    // VHDL's weak levels count on the bus too.
    assert_eq!(lines(CSV.replace(" 1#", " H#").replace(" 0#", " L#"), None), TRANSFERS);
}

#[test]
fn times_may_start_below_zero() {
    let mut waveform = Host::with_phase(1000.0).send(&TRAFFIC);
    waveform.0.iter_mut().for_each(|change| change.0 -= 50_000.0);
    let vcd = waveform.vcd(&["STB", "CLK", "DIO"], None);
    let transfers = replay(vcd, None).unwrap();
    assert_eq!(transfers.iter().map(Transfer::bytes).collect::<Vec<_>>(), TRAFFIC);
    assert_eq!(transfers[0].start_ns(), 20_000);
}

#[test]
fn only_a_comment_about_sampling_gives_the_rate() {
    let too_fast = Host::with_phase(200.0).send(&TRAFFIC).vcd(&["STB", "CLK", "DIO"], None);
    let first = |comment: &str| {
        let vcd = format!("$comment {comment} $end {too_fast}");
        let mut replay = Replay::new(Model::TM1638, vcd.as_bytes()).unwrap();
        let rule = replay.next().unwrap().unwrap().violations()[0].rule;
        (rule, replay.resolution_ns().unwrap())
    };
    assert_eq!(first("main loop runs at 100 Hz"), (Rule::ClockWidth, 200));
    assert_eq!(first("Simulated at 1 GHz"), (Rule::ClockWidth, 1));
    assert_eq!(first("Emulated at 125 MHz"), (Rule::ClockWidth, 8));
    assert_eq!(first("Sampled at 10 MHz"), (Rule::ClockWidth, 100));
}

#[test]
fn the_reply_on_a_four_wire_bus_is_read_from_miso() {
    let miso = Host::with_phase(1000.0).send(&[[0x42, 0x04, 0, 0, 0]]);
    // MOSI is high from the end of the command.
    let reply_starts = 20_000.0 + 2000.0 + 16_000.0;
    let mut both = miso.map(|levels| levels | (levels & DIO) << 1);
    both.0.iter_mut().filter(|change| change.0 > reply_starts).for_each(|change| change.1 |= DIO);
    let keys = |names: [&str; 4]| replay(both.vcd(&names, None), None).unwrap()[0].keys();
    assert_eq!(keys(["CS", "SCK", "MOSI", "MISO"]), Some(Keys::K1_KS1));
    assert_eq!(keys(["STB", "CLK", "DIN", "DOUT"]), Some(Keys::K1_KS1));
    assert_eq!(keys(["STB", "CLK", "DIO", "MISO"]), None);
}

#[test]
fn a_file_that_is_cut_short_gives_its_transfers_and_then_says_so() {
    for end in ["#10", "#", "#100 0", "#100 b1 ", "#100 $comment more"] {
        let vcd = CSV[..CSV.find("#100 ").unwrap()].to_string() + end;
        let mut items: Vec<_> = Replay::new(Model::TT1629BX, vcd.as_bytes()).unwrap().collect();
        let error = items.pop().unwrap().unwrap_err().to_string();
        assert!(error.ends_with(": the file is cut short"), "{end}: {error}");
        let texts: Vec<_> = items.iter().map(|item| item.as_ref().unwrap().to_string()).collect();
        assert_eq!(texts[..3], TRANSFERS[..3]);
        assert_eq!(texts[3..], ["no whole byte; the capture shows only part of this transfer"]);
    }
}

#[test]
fn names_in_errors_are_readable_and_harmless() {
    let vcd = b"$var wire 1 ! Donn\xE9es $end $var wire 1 # \x1B[2J $end $enddefinitions $end";
    assert!(problem(vcd, None).ends_with("the capture has Donn\u{FFFD}es, \\u{1b}[2J"));
}

#[test]
fn a_failed_read_is_told_once_in_the_chain_of_causes() {
    struct Unplugged;
    impl io::Read for Unplugged {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    let Err(error) = Replay::new(Model::TM1638, Unplugged) else { panic!("it was read") };
    assert_eq!(error.to_string(), "unplugged");
    assert!(error.source().is_none());
}

#[test]
fn an_endless_word_is_refused() {
    let error = Replay::new(Model::TM1638, io::repeat(b'a')).unwrap_err();
    assert!(error.to_string().ends_with("starts a word of more than 16 MiB"), "{error}");
}

#[test]
fn line_ends_and_a_byte_order_mark_make_no_difference() {
    let windows = CSV.replace('\n', "\r\n");
    let without_notes = CSV.split_once('\n').unwrap().1;
    for vcd in
        [&windows, &CSV.replace('\n', "\r"), CSV.trim_end(), &format!("\u{FEFF}{without_notes}")]
    {
        assert_eq!(lines(vcd, None), TRANSFERS);
    }
}

#[test]
fn timing_is_reported_only_where_the_resolution_shows_it() {
    // At 1 MHz, data and clock may change in one sample. At 24 MHz, a 250 ns phase is plainly short.
    let same_sample = CSV.replace("#2 0\" 0#\n#3 1#", "#2 0#\n#3 0\" 1#");
    assert_ne!(same_sample, CSV);
    assert_eq!(lines(same_sample, None), TRANSFERS);
    assert_eq!(lines(TOO_FAST, None)[0], format!("{}, PWCLK, Fmax (clock period)", TRANSFERS[0]));

    let unstated = CSV.replace("at 1 MHz", "");
    let scaled = |timescale| lines(unstated.replace("1 us", timescale), None);
    for timescale in ["1 s", "10ms", "500 ns", "300 NS"] {
        assert!(!scaled(timescale)[0].contains("PWCLK"), "{timescale}");
    }
    for timescale in ["250 ns", "100000ps", "1 fs"] {
        assert!(scaled(timescale)[0].contains("PWCLK"), "{timescale}");
    }
    assert_eq!(lines(TOO_FAST.replace("$timescale 100 ps $end", ""), None), TRANSFERS);
}

#[test]
fn the_resolution_is_the_stated_rate_or_else_the_grid_of_the_edges() {
    let resolution_ns = |vcd: &str| {
        let mut replay = Replay::new(Model::TT1629BX, vcd.as_bytes()).unwrap();
        replay.by_ref().count();
        replay.resolution_ns()
    };
    assert_eq!(resolution_ns(CSV), Some(1000));
    // 41.7 ns, and the rounding of its time stamps.
    assert_eq!(resolution_ns(TOO_FAST), Some(43));
    assert_eq!(resolution_ns(&TOO_FAST.replace("at 24 MHz", "")), Some(251));
}

#[test]
fn a_capture_may_start_and_end_inside_a_transfer() {
    let (header, body) = CSV.split_once("#0 ").unwrap();
    let cut = |from: &str, to: &str| &body[body.find(from).unwrap()..body.find(to).unwrap()];
    let partly = "; the capture shows only part of this transfer";
    assert_eq!(
        lines(format!("{header}#0 0$ 1# 0\"\n{}", cut("#10 ", "#60 ")), None),
        [format!("no whole byte{partly}"), format!("C0 3F  write 1 byte at address 00{partly}")]
    );
}

#[test]
fn unknown_levels_are_no_edges_and_spoil_only_their_transfer() {
    let undriven = CSV.replace("#0 0! 1\" 1# 1$", "$dumpvars x! x\" X# b1 $ $end #0 z\" Z#");
    assert_ne!(undriven, CSV);
    assert_eq!(lines(undriven, None), TRANSFERS);
    for glitch in ["x#", "x\" 1#", "x$"] {
        let spoilt = lines(CSV.replace("#5 1#", &format!("#5 {glitch}")), None);
        assert!(spoilt[0].contains("only part") && spoilt[1..] == TRANSFERS[1..], "{spoilt:?}");
    }
}

#[test]
fn channels_that_cannot_be_told_apart_are_listed() {
    assert_eq!(
        problem(BINARY, None),
        "cannot tell which channel is STB; the capture has 0, 1, 2, 3, 4, 5, 6, 7"
    );
    assert!(
        problem(CSV, Some(["stb", "clk", "clk"])).starts_with("cannot tell which channel is DIO")
    );
    assert!(
        problem(CSV.replace("Led", "CLk"), None)
            .ends_with("CLK; the capture has CLk, dio, Clk, stb")
    );
    let two_scopes = CSV.replace(
        "$var wire 1 ! Led $end",
        "$scope module b $end $var wire 1 ! stb $end $upscope $end",
    );
    assert!(problem(&two_scopes, None).contains("libsigrok.b.stb"));
    assert_eq!(lines(two_scopes, Some(["libsigrok.stb", "clk", "dio"])), TRANSFERS);
}

#[test]
fn a_damaged_file_gets_a_message_that_says_where() {
    for (from, to, expected) in [
        ("#5 1#", "#5 ?#", "line 19: \"?#\" is neither a time stamp nor a value"),
        ("#5 1#", "#5 1%", "line 19: \"1%\" changes no channel that the header declares"),
        ("#5 1#", "#3 1#", "line 19: \"#3\" is before the time stamp above it"),
        ("#5 1#", "#5x 1#", "line 19: \"#5x\" is not a time stamp"),
        ("#5 1#", "#18446744073709551615", "line 19: \"#18446744073709551615\" is too late a time"),
        ("#0 ", "#-18446744073709551 ", "line 15: \"#-18446744073709551\" is too early a time"),
        ("1 us", "1 week", "line 7: \"1 week\" is not a timescale"),
        ("Led $end", "Led", "line 9: \"$var\" has no $end"),
        ("1 ! Led", "1", "line 9: incomplete $var"),
        ("$enddefinitions $end", "", "line 15: \"#0\" does not belong in the header"),
    ] {
        let expected = expected.replace(
            "line 19",
            &format!("line {}", 1 + CSV.lines().position(|line| line == "#5 1#").unwrap()),
        );
        assert_eq!(problem(CSV.replace(from, to), None), expected);
    }
    assert!(
        problem("", None).contains("no VCD header")
            && problem(b"PK\x03\x04\xFF", None).contains("no VCD header")
    );
}

#[test]
fn no_damage_makes_it_panic() {
    let mut rng = fastrand::Rng::with_seed(7);
    let outcomes = (0..3000).map(|_| {
        let mut vcd = rng.choice([CSV, TOO_FAST]).unwrap().as_bytes().to_vec();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..vcd.len());
            vcd[at] = if rng.bool() { rng.u8(..) } else { *rng.choice(b"019xzb#$ \n").unwrap() };
        }
        vcd.truncate(rng.usize(..4 * vcd.len()));
        replay(vcd, None).is_ok()
    });
    assert!((100..2900).contains(&outcomes.filter(|&is_ok| is_ok).count()));
}
