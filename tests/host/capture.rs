//! Reading captures. `tests/captures/make.py` says what is in the files that sigrok-cli wrote.

use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
use tm16xx_driver::sim::{CaptureError, Model, Replay, Rule, Sim, Transfer};
use tm16xx_driver::transport::{Packet, Transport};
use tm16xx_driver::{Driver, Keys, Timing};

use crate::support::{FOUR, frame_of};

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

/// Each transfer in words, and then the rules that it broke.
fn lines(vcd: impl AsRef<[u8]>, names: Option<[&str; 3]>) -> Vec<String> {
    let describe = |transfer: &Transfer| {
        transfer
            .violations()
            .iter()
            .fold(transfer.to_string(), |line, broken| format!("{line}, {}", broken.rule))
    };
    replay(vcd, names).unwrap().iter().map(describe).collect()
}

fn problem(vcd: impl AsRef<[u8]>, names: Option<[&str; 3]>) -> String {
    replay(vcd, names).unwrap_err().to_string()
}

fn vcd_of(sim: &Sim) -> Vec<u8> {
    let mut vcd = Vec::new();
    sim.write_vcd(&mut vcd).unwrap();
    vcd
}

#[test]
fn files_from_sigrok_are_read_as_they_are() {
    assert!(CSV.starts_with("META"));
    assert_eq!(lines(BINARY, Some(["0", "1", "2"])), TRANSFERS);
    assert_eq!(lines(CSV, None), TRANSFERS);
    assert_eq!(lines(SESSION, Some(["chip select", "clk", "libsigrok.DIO"])), TRANSFERS);
    assert_eq!(lines(include_str!("../captures/vcd.vcd"), None), TRANSFERS);
    assert!(replay(include_str!("../captures/analog.vcd"), None).is_ok());
}

#[test]
fn line_ends_and_encodings_make_no_difference() {
    let windows = CSV.replace('\n', "\r\n");
    let utf16: Vec<_> =
        format!("\u{FEFF}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let without_notes = CSV.split_once('\n').unwrap().1;
    for vcd in
        [&windows, &CSV.replace('\n', "\r"), CSV.trim_end(), &format!("\u{FEFF}{without_notes}")]
    {
        assert_eq!(lines(vcd, None), TRANSFERS);
    }
    assert_eq!(lines(utf16, None), TRANSFERS);
}

#[test]
fn timing_is_blamed_only_where_the_resolution_shows_it() {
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

#[test]
fn a_replay_of_the_simulators_trace_agrees_with_it() {
    let sim = Sim::new(Model::TT1628);
    let mut display = Driver::new(Tt1628::new(Mode::Grids5), sim.bus().with_timing(Timing::FAST));
    sim.press(Keys::K2_KS10);
    sim.advance_ms(8);
    display.show(&frame_of(&FOUR, "1234")).unwrap();
    display.write_fixed(0, 0x3F).unwrap();
    display.read_keys().unwrap();

    let vcd = vcd_of(&sim);
    let mut replay = Replay::new(Model::TT1628, &vcd[..]).unwrap().at_power_on();
    let transfers: Vec<_> = replay.by_ref().map(Result::unwrap).collect();
    assert_eq!(transfers, sim.transfers());
    assert_eq!(transfers.last().unwrap().keys(), Some(Keys::K2_KS10));
    assert_eq!((replay.lit(), replay.brightness()), (frame_of(&FOUR, "0234"), sim.brightness()));
}

#[test]
fn start_up_rules_are_judged_only_when_asked() {
    let sim = Sim::new(Model::TT1628);
    // SEG14 exists in one mode, and a capture from the middle does not say which is set.
    for (command, data) in [(0xC1, &[0x20][..]), (0x8F, &[])] {
        sim.bus().write(Packet::new(command, data).unwrap()).unwrap();
    }
    let vcd = vcd_of(&sim);
    let rules = |replay: &mut Replay<_>| -> Vec<_> {
        replay.flat_map(|it| it.unwrap().violations().to_vec()).map(|it| it.rule).collect()
    };
    let mut replay = Replay::new(Model::TT1628, &vcd[..]).unwrap();
    assert_eq!((rules(&mut replay), &replay.ram()[..3]), (vec![], &[None, Some(0x20), None][..]));
    assert_eq!(
        rules(&mut Replay::new(Model::TT1628, &vcd[..]).unwrap().at_power_on()),
        [Rule::UnusedBits, Rule::StartUp]
    );
}
