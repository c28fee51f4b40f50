//! Every format gives the same transfers, however it was saved.

use std::io::Write;
use std::process::Stdio;

use serde_json::json;

use crate::run::{NAMES, Run, command, decode, fixture, text_fixture, zip};
use crate::waveform::{Host, TRAFFIC};

const FLAGS: &str = "--chip tt1629bx --json";
/// What `make.py` puts in its files.
const SENT: [&[u8]; 4] = [&[0x40], &[0xC0, 0x3F, 0x06], &[0x8F], &[0x42, 0x04, 0, 0, 0]];

#[track_caller]
fn assert_clean(run: &Run, first_ns: i64) {
    assert!(run.code == 0 && run.bytes() == SENT, "{run:?}");
    assert_eq!(run.objects("transfer")[0]["start_ns"], first_ns);
    assert_eq!(run.objects("summary")[0]["keys"], json!(["K1_KS1"]));
}

#[test]
fn each_format_is_read_with_its_own_times() {
    // STB falls at sample 48 of sigrok's files and 49 of Logic's, at 24 MHz.
    for (name, first_ns) in [
        ("session.vcd", 2000),
        ("session.sr", 2000),
        ("sigrok.csv", 2000),
        ("sigrok_times.csv", 2000),
        ("sigrok_names.csv", 2000),
        ("logic1.csv", 2042),
        ("logic1_hex.csv", 2042),
        ("logic2_dates.csv", 2042),
        ("logic2.csv", 2042 - 10_000),
    ] {
        let run = decode(FLAGS, fixture(name));
        assert_clean(&run, first_ns);
        assert_eq!(run.objects("summary")[0]["resolution_ns"], 43, "{name}");
    }
}

#[test]
fn a_file_that_counts_samples_has_times_once_it_is_given_a_rate() {
    let samples = fixture("logic1_samples.csv");
    decode("--chip tt1629bx", &samples).assert_prints(0, "so timing was not checked");
    assert_clean(&decode(&format!("{FLAGS} --rate 24MHz"), &samples), 2042);
    decode("--chip tt1629bx --rate 48M", &samples).assert_prints(1, "violation: PWCLK: 270 ns");

    let sigrok = text_fixture("sigrok.csv");
    let bare = sigrok.split_once("logic\n").unwrap().1;
    assert_clean(&decode(&format!("{FLAGS} --rate 24e6"), bare), 2000);
}

#[test]
fn a_rate_that_the_edges_contradict_is_refused() {
    decode("--chip tm1638 --rate 100Hz", fixture("too_fast.vcd"))
        .assert_refused("--rate is too low");
}

#[test]
fn a_spreadsheet_may_have_saved_the_file() {
    for (name, first_ns) in
        [("logic2.csv", -7958), ("logic1.csv", 2042), ("sigrok_times.csv", 2000)]
    {
        let text = text_fixture(name);
        let german = text.replace(',', ";").replace('.', ",").replace('\n', "\r\n");
        let quote = |line: &str| format!("\"{}\"\n", line.replace(',', "\",\"").replace('.', ","));
        let utf16 = format!("\u{FEFF}{}", text.replace(',', "\t"));
        for saved in [
            format!("\u{FEFF}{german}").into_bytes(),
            format!("sep=;\r\nFront panel;;;\r\n;;;\r\n{german};;;\r\n").into(),
            text.replace('\n', ",,\r").into(),
            text.lines().map(quote).collect::<String>().into(),
            utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.trim_end().into(),
        ] {
            assert_clean(&decode(FLAGS, saved), first_ns);
        }
    }
}

#[test]
fn times_that_a_spreadsheet_has_rounded_cause_no_violation() {
    let host = Host { low: 503.0, high: 501.0, setup: 100.0, gap: 2000.0 };
    let waveform = host.send(&TRAFFIC).sampled(500e6, 0.0);
    let in_general_format = |time: f64| format!("{:.7}", 123.0 + time / 1e9);
    let in_scientific_format = |time: f64| format!("{:.3E}", time / 1e9);
    for format in [in_general_format, in_scientific_format] {
        let rows = waveform.0.iter().map(|&(time, levels)| {
            format!("{},{},{},{}\n", format(time), levels & 1, levels >> 1 & 1, levels >> 2)
        });
        let run = decode(
            "--chip tm1638 --json",
            "Time [s],STB,CLK,DIO\n".to_string() + &String::from_iter(rows),
        );
        assert!(run.code == 0 && run.bytes() == TRAFFIC, "{run:?}");
    }
}

#[test]
fn a_row_of_units_gives_the_unit_of_time() {
    let text = text_fixture("logic2.csv").replace("Time [s]", "Time");
    let run = decode(FLAGS, text.replacen('\n', "\nms,-,-,-\n", 1).replace("0.000", "0."));
    assert_clean(&run, -7958);
    assert_eq!(run.objects("capture")[0]["channels"]["DIO"], "Channel 0");
}

#[test]
fn anything_may_stand_above_the_table() {
    let text = text_fixture("logic2.csv");
    let (heading, rows) = text.split_once('\n').unwrap();
    for above in [
        format!("Vertical Offset,0,0,0\n{heading}"),
        format!("Data saved on 17 May\n\n{heading}"),
        format!("Length,Channels,Mode,Trigger\n173,3,0,1\n{heading}"),
        format!("{heading}\nProbe,10,10,10"),
        format!("# {heading}"),
        format!("{}{heading}", "Note,of any kind\n".repeat(300)),
    ] {
        let run = decode(FLAGS, format!("{above}\n{rows}"));
        assert_clean(&run, -7958);
        assert_eq!(run.objects("capture")[0]["channels"]["DIO"], "Channel 0", "{above}");
    }
}

#[test]
fn a_rate_above_the_table_is_used() {
    for line in [
        "; Sample rate: 100 MHz",
        "Sample Rate,1e8",
        "Sampling rate (MHz),100",
        "Sample rate: 100,000,000 Hz",
        "Sample Interval,10 ns",
    ] {
        let file = format!("{line}\n{}", Host::with_phase(1000.0).send(&SENT).csv(&NAMES));
        decode("--chip tt1629bx", file).assert_prints(0, "Timing was checked to within 10 ns.\n");
    }
}

#[test]
fn spaces_and_words_for_levels_are_read() {
    let text = text_fixture("logic2.csv");
    for saved in [
        text.replace(',', " ").into_bytes(),
        text.replace(',', "    ").replace('\n', " \n  ").into(),
        text.replace(",0", ",False").replace(",1", ",True").into(),
    ] {
        let run = decode(FLAGS, saved);
        assert_clean(&run, -7958);
        assert_eq!(run.objects("capture")[0]["channels"]["DIO"], "Channel 0");
    }
}

#[test]
fn the_unit_of_time_is_read_or_else_assumed_aloud() {
    let waveform = Host::with_phase(1000.0).send(&SENT);
    let in_microseconds = |heading: &str, decimals: usize| {
        let rows = waveform.0.iter().map(|&(ns, levels)| {
            format!("{:.decimals$},{},{},{}\n", ns / 1e3, levels & 1, levels >> 1 & 1, levels >> 2)
        });
        format!("{heading}\n{}", String::from_iter(rows))
    };
    for time in ["t_us", "t (us)", "Zeit [µs]", "usec", "Time (usec)", "timeMicros"] {
        for decimals in [0, 3] {
            let run = decode(FLAGS, in_microseconds(&format!("{time},STB,CLK,DIO"), decimals));
            assert_clean(&run, 20_000);
            assert!(run.objects("summary")[0].get("notes").is_none(), "{time}");
        }
    }
    let unstated = in_microseconds("Time,STB,CLK,DIO", 0);
    decode("--chip tt1629bx", &unstated).assert_prints(0, "were assumed to count samples");
    assert_clean(&decode(&format!("{FLAGS} --time-unit us"), unstated), 20_000);
    let unstated = waveform.csv(&NAMES).replace("Time [s]", "Time");
    decode("--chip tt1629bx", &unstated).assert_prints(0, "so seconds were assumed");
    assert_clean(
        &decode(&format!("{FLAGS} --time-unit s"), waveform.csv(&NAMES).replace("[s]", "[ms]")),
        20_000,
    );
    decode("--time-unit us", fixture("session.sr")).assert_refused("only for CSV files");
}

#[test]
fn analogue_columns_and_gaps_are_no_obstacle() {
    let text = text_fixture("logic2.csv");
    let (heading, rows) = text.split_once('\n').unwrap();
    let run = decode(FLAGS, format!("{heading},Supply,Spare\n{}", rows.replace('\n', ",4.98,X\n")));
    assert_clean(&run, -7958);
}

#[test]
fn a_session_may_have_wide_samples_in_chunks_of_any_size() {
    let waveform = Host::with_phase(2000.0).send(&TRAFFIC);
    let level_at =
        |us: u32| waveform.0.iter().rfind(|change| change.0 <= f64::from(us) * 1e3).unwrap().1;
    let samples: Vec<_> =
        (0..600).flat_map(|us| ((level_at(us) << 7) as u16).to_le_bytes()).collect();
    let metadata = "[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=2\n\
                    probe1=idle\nprobe8=STB\nprobe9=CLK\nprobe10=DIO\n";
    let names: Vec<_> = (1..=12).map(|number| format!("logic-1-{number}")).collect();
    let mut members: Vec<_> = names.iter().map(String::as_str).zip(samples.chunks(101)).collect();
    members.push(("metadata", metadata.as_bytes()));
    members.sort();
    assert_eq!(decode("--chip tm1638 --json", zip(&members)).bytes(), TRAFFIC);

    members.retain(|&(name, _)| name != "logic-1-5");
    decode("--chip tm1638", zip(&members)).assert_refused("lacks its samples in \"logic-1-5\"");
    let old = zip(&[("metadata", metadata.as_bytes()), ("logic-1", &samples)]);
    assert_eq!(decode("--chip tm1638 --json", old).bytes(), TRAFFIC);

    // libsigrok 0.3 names probes that it did not record.
    let probes = String::from_iter((1..=16).map(|number| format!("probe{number} = P{number}\n")));
    let metadata = format!("capturefile = logic-1\nunitsize = 1\nsamplerate = 1 MHz\n{probes}");
    let samples = Vec::from_iter((0..600).map(|us| level_at(us) as u8));
    let narrow = zip(&[("metadata", metadata.as_bytes()), ("logic-1-1", &samples)]);
    assert_eq!(decode("--chip tm1638 --json", narrow).bytes(), TRAFFIC);
}

#[test]
fn a_vcd_file_keeps_its_times_below_zero() {
    let mut waveform = Host::with_phase(1000.0).send(&SENT);
    waveform.0.iter_mut().for_each(|change| change.0 -= 50_000.0);
    assert_clean(&decode(FLAGS, waveform.vcd(&NAMES, None)), -30_000);
    decode("--chip tt1629bx", waveform.vcd(&NAMES, None)).assert_prints(0, "-0.000030 s  40");
}

#[test]
fn standard_input_may_be_a_pipe() {
    for name in ["session.sr", "session.vcd", "sigrok.csv"] {
        let mut child =
            command(FLAGS).arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(&fixture(name)).unwrap();
        assert_clean(&child.wait_with_output().unwrap().into(), 2000);
    }
}

#[test]
fn other_files_get_a_message_that_says_what_to_do() {
    for (content, reason) in [
        (zip(&[("meta.json", b"{}"), ("digital-0.bin", b"<SALEAE>")]), "choose File > Export Data"),
        (b"<SALEAE>\0\0\0\0".into(), "choose File > Export Data"),
        (zip(&[("[Content_Types].xml", b"")]), "save it as CSV"),
        (zip(&[("header", b"[version]"), ("L-0/0", b"")]), "in DSView, choose File > Export"),
        (zip(&[("capture.vcd", b"")]), "unpack it first"),
        (b"\x1F\x8B\x08".into(), "unpack it first"),
        (b"Time[s], A, Time[s], B\n0.0, 1, 0.0, 1\n".into(), "its own column of times"),
        (b"Time [s],Packet ID,MOSI\n0.1,7,0x40\n".into(), "a bus has two or more channels"),
        (fixture("make.py"), "not a capture in a known format"),
        (Vec::new(), "the file is empty"),
    ] {
        decode("", content).assert_refused(reason);
    }
    Run::from(command("missing.vcd").output().unwrap()).assert_refused("missing.vcd: ");
}
