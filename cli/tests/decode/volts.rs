//! Captures from an oscilloscope.

use std::fmt::Write;

use crate::run::{Run, decode, decode_all, zip};
use crate::waveform::{CLK, DIO, Host};

const SENT: [&[u8]; 3] = [&[0x40], &[0xC0, 0x06, 0x5B], &[0x8F]];
const SAMPLE_NS: f64 = 200.0;

/// How a line looks when it is high, and the time constant of its rise.
#[derive(Clone, Copy)]
struct Trace {
    high: f64,
    rise_ns: f64,
}

const CLEAN: Trace = Trace { high: 5.0, rise_ns: 10.0 };

/// CLK and DIO of a TM1637 that is clocked at 100 kHz, with ±0.2 V of noise.
fn volts(traces: [Trace; 2]) -> Vec<[f64; 2]> {
    let waveform = Host { setup: 4500.0, ..Host::with_phase(5000.0) }.send_on_two_wires(&SENT);
    let mut rng = fastrand::Rng::with_seed(4);
    let mut volts = traces.map(|trace| trace.high);
    let times = (0..).map(|number| f64::from(number) * SAMPLE_NS);
    let sample_at = |time: f64| {
        let levels = waveform.0[waveform.0.partition_point(|change| change.0 <= time) - 1].1;
        for ((volts, trace), line) in volts.iter_mut().zip(traces).zip([CLK, DIO]) {
            let gap = (trace.high - *volts) * (-SAMPLE_NS / trace.rise_ns).exp();
            *volts = if levels & line != 0 { trace.high - gap } else { 0.0 };
        }
        volts.map(|volts| volts + 0.2 * (rng.f64() - rng.f64()))
    };
    times.take_while(|&time| time < waveform.end() + 100_000.0).map(sample_at).collect()
}

/// `row` gets the number of the sample, its time in seconds from -10 µs, and its volts.
fn csv(heading: &str, traces: [Trace; 2], row: fn(usize, f64, [f64; 2]) -> String) -> String {
    let mut text = format!("{heading}\n");
    for (number, volts) in volts(traces).into_iter().enumerate() {
        writeln!(text, "{}", row(number, number as f64 * SAMPLE_NS / 1e9 - 1e-5, volts)).unwrap();
    }
    text
}

fn with_times(_: usize, time: f64, [clk, dio]: [f64; 2]) -> String {
    format!("{time:.6e},{clk:.2},{dio:.2}")
}

fn plain(traces: [Trace; 2]) -> String {
    csv("Time (s),CH1 (V),CH2 (V)", traces, with_times)
}

#[track_caller]
fn assert_decoded(run: &Run, first_ns: i64) {
    assert!(run.code == 0 && run.bytes() == SENT, "{run:?}");
    assert_eq!(run.objects("transfer")[0]["start_ns"], first_ns, "{run:?}");
    let summary = &run.objects("summary")[0];
    assert!(matches!(summary["resolution_ns"].as_u64(), Some(200..=202)), "{summary}");
    let note = summary["notes"][0].as_str().unwrap();
    assert!(note.contains("low 0.0 V, high 5.0 V, threshold 2.5"), "{summary}");
}

#[test]
fn the_usual_exports_are_read() {
    let settings =
        "Model,Scope\nHorizontal Units,s\nSample Rate,1e9\nVertical Offset,0,0\n\nTIME,CH1,CH2";
    for file in [
        plain([CLEAN; 2]),
        csv(settings, [CLEAN; 2], with_times),
        csv("x-axis,1,2\nsecond,Volt,Volt", [CLEAN; 2], with_times),
        csv("Time;Channel A;Channel B\n(us);(mV);(mV)\n", [CLEAN; 2], |_, time, [clk, dio]| {
            format!("{:.2};{:.1};{:.1}", time * 1e6, clk * 1e3, dio * 1e3).replace('.', ",")
        }),
        csv("nr,t_s,ch1,ch2", [CLEAN; 2], |n, time, volts| {
            format!("{n},{}", with_times(n, time, volts))
        }),
        csv(
            "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1e-05,2e-07,",
            [CLEAN; 2],
            |n, _, [clk, dio]| format!("{n},{clk:.2},{dio:.2},"),
        ),
        csv("CH1V,CH2V,t0 = -1e-05, tInc = 2e-07,", [CLEAN; 2], |_, _, [clk, dio]| {
            format!("{clk:.3e},{dio:.3e},,")
        }),
    ] {
        assert_decoded(&decode("--json", &file), 10_000);
    }
}

#[test]
fn channels_are_found_by_their_names_and_numbers() {
    let siglent = "Horizontal Units,us\nSource,CH1,CH2\nSecond,Value,Value";
    for heading in [siglent, "Time (s),CH 1 (V),CH 2 (V)"] {
        for flags in ["--json --clk CH1 --dio ch2", "--json --clk 1 --dio 2"] {
            assert_decoded(&decode(flags, csv(heading, [CLEAN; 2], with_times)), 10_000);
        }
    }
}

#[test]
fn each_channel_may_have_a_file_of_its_own() {
    let one_channel = |heading: &str, line: usize, before: fn(usize) -> &'static str| {
        let row = |(n, volts): (usize, [f64; 2])| {
            format!("{}{:.9},{:.2}\n", before(n), n as f64 * SAMPLE_NS / 1e9 - 1e-5, volts[line])
        };
        heading.to_string() + &String::from_iter(volts([CLEAN; 2]).into_iter().enumerate().map(row))
    };
    let keysight = [(1, 2), (0, 1)]
        .map(|(line, name)| one_channel(&format!("x-axis,{name}\nsecond,Volt\n"), line, |_| ""));
    let run = decode_all("--json", &keysight);
    assert_decoded(&run, 10_000);
    assert_eq!(run.objects("capture")[0]["channels"]["CLK"], "1");
    decode("", &keysight[0]).assert_refused("if each channel has a file of its own, give them all");

    // Tektronix puts its settings beside the first samples, and gives the columns no titles.
    let settings = |row| match row {
        0 => "Record Length,2500,Points,",
        1 => "Sample Interval,2.0e-07,s,",
        2 => "Trigger Point,50,Samples,",
        6 => "Source,CH1,,",
        8 => "Vertical Scale,2.0,,",
        _ => ",,,",
    };
    let lecroy = [0, 1].map(|line| one_channel("Time,Ampl\n", line, |_| ""));
    for files in [[0, 1].map(|line| one_channel("", line, settings)), lecroy] {
        assert_decoded(&decode_all("--json --time-unit s", &files), 10_000);
    }

    // Nothing is known of DIO after its file ends, so the second transfer is not read on.
    let short = String::from_iter(keysight[0].split_inclusive('\n').take(1400));
    let run = decode_all("--json", &[&short, &keysight[1]]);
    assert_eq!(run.bytes(), [&[0x40][..], &[0xC0]], "{run:?}");
}

#[test]
fn logic_pods_hold_eight_channels_each() {
    let heading = "X,CH1,D7-D0,D15-D8,Start,Increment,\nSequence,Volt,,,-1e-05,2e-07";
    let file = csv(heading, [CLEAN; 2], |n, _, [clk, dio]| {
        format!("{n},4.92,0x{:02X},0x{:02X},", u8::from(clk > 2.5) << 5, u8::from(dio > 2.5) << 1)
    });
    let run = decode("--json", file);
    assert!(run.code == 0 && run.bytes() == SENT, "{run:?}");
    let channels = &run.objects("capture")[0]["channels"];
    assert_eq!([&channels["CLK"], &channels["DIO"]], ["D5", "D9"]);
}

#[test]
fn times_that_count_down_are_read_in_the_order_of_the_rows() {
    let file = csv("#,Time(ms),CH1(mV),CH2(mV)", [CLEAN; 2], |n, time, [clk, dio]| {
        format!("{n},{:.7},{:.0},{:.0}", 3.0 - time * 1e3, clk * 1e3, dio * 1e3)
    });
    let run = decode("--json", file);
    assert!(run.code == 0 && run.bytes() == SENT, "{run:?}");
    assert_eq!(run.objects("transfer")[0]["start_ns"], -2_990_000);
}

#[test]
fn times_with_too_few_digits_give_way_to_the_spacing_of_the_rows() {
    let file = csv("Time(s),CH1(V),CH2(V)", [CLEAN; 2], |_, time, [clk, dio]| {
        format!("{:.4E},{clk:.2},{dio:.2}", time - 0.25)
    });
    let run = decode("--json", &file);
    assert!(run.code == 0 && run.bytes() == SENT, "{run:?}");
    let start_ns = run.objects("transfer")[0]["start_ns"].as_i64().unwrap();
    assert!(start_ns.abs_diff(-249_990_000) < 10_000, "{start_ns}");

    let mut rows = Vec::from_iter(file.lines());
    rows.drain(1000..2000);
    decode("", rows.join("\n")).assert_refused("are not evenly spaced");
}

#[test]
fn a_sessions_analogue_channels_are_read_alone_or_beside_digital_ones() {
    let volts = volts([CLEAN; 2]);
    let bytes =
        |line: usize| Vec::from_iter(volts.iter().flat_map(|it| (it[line] as f32).to_le_bytes()));
    let (clk, dio) = (bytes(0), bytes(1));
    let logic = Vec::from_iter(volts.iter().map(|volts| u8::from(volts[0] > 2.5)));
    let analogue = "samplerate=5 MHz\nanalog9=A0\nanalog10=A1\n";
    let mixed = "samplerate=5 MHz\ncapturefile=logic-1\nunitsize=1\nprobe1=D0\nanalog10=A1\n";
    let session = |metadata: &str| {
        zip(&[
            ("metadata", metadata.as_bytes()),
            ("logic-1-1", &logic),
            ("analog-1-9-1", &clk),
            ("analog-1-10-1", &dio[..1001]),
            ("analog-1-10-2", &dio[1001..]),
        ])
    };
    assert_decoded(&decode("--json", session(analogue)), 20_000);
    assert_decoded(&decode("--json", session(mixed)), 20_000);
    decode("", session(&analogue.replace("analog9", "analog8")))
        .assert_refused("lacks its samples");
}

#[test]
fn a_flag_overrides_the_threshold() {
    let file = plain([CLEAN; 2]);
    let run = decode("--threshold CH2=4V --threshold 1.5", &file);
    run.assert_prints(0, "CH1 (V): low 0.0 V, high 5.0 V, threshold 1.50 V");
    run.assert_prints(0, "CH2 (V): low 0.0 V, high 5.0 V, threshold 4.00 V");
    decode("--threshold 6", &file).assert_refused("threshold 6.00 V");
    decode("--threshold CH3=1", &file).assert_refused("channel named \"CH3\"");
    let digital = Host::with_phase(5000.0).send(&SENT).csv(&["STB", "CLK", "DIO"]);
    decode("--threshold 1", digital).assert_refused("only for channels of volts");
}

#[test]
fn a_level_that_is_no_valid_high_is_reported() {
    // The datasheets ask for 0.7 of the supply.
    let run = decode("", plain([CLEAN, Trace { high: 2.4, ..CLEAN }]));
    run.assert_prints(1, "C0 06 5B  write 2 bytes");
    run.assert_prints(1, "CH2 (V) never reaches a valid high: it has 2.4 V, and needs 3.5 V");

    let low_voltage = plain([Trace { high: 3.3, ..CLEAN }; 2]);
    decode("", &low_voltage).assert_prints(0, "only if the chip's supply is under 4.7 V");
    decode("--supply 3.3", &low_voltage).assert_prints(0, "violations: 0");
    let run = decode("--json --supply 5V", &low_voltage);
    assert!(
        run.code == 1 && run.objects("summary")[0]["problems"][1]["kind"] == "Level",
        "{run:?}"
    );
}

#[test]
fn a_slow_rise_is_reported_even_if_it_hides_the_bus() {
    let with_rise = |rise_ns| decode("", plain([CLEAN, Trace { rise_ns, ..CLEAN }]));
    with_rise(1000.0).assert_prints(0, "ns from 30% to 70%");
    with_rise(3000.0).assert_prints(1, "CH2 (V) has a slow rise");
    with_rise(15_000.0).assert_refused("CH2 (V) has a slow rise");
}

#[test]
fn no_damage_to_a_file_of_volts_makes_it_panic() {
    let mut rng = fastrand::Rng::with_seed(9);
    let heading = "Sample Interval,2e-7\nX,CH1,CH2,Start,Increment\nSequence,V,V,-1e-05,2e-07";
    let files =
        [plain([CLEAN; 2]), csv(heading, [CLEAN; 2], |n, _, [a, b]| format!("{n},{a:.1},{b:.1}"))];
    let mut decoded = 0;
    for round in 0..80 {
        let mut file = files[round % 2].clone().into_bytes();
        for _ in 0..rng.usize(1..4) {
            file[rng.usize(..120)] = *rng.choice(b"09,;.-e\"# (\n\xB5").unwrap();
        }
        let run = decode("", file);
        assert!(run.code < 3 && (run.code == 2) == run.stderr.starts_with("error: "), "{run:?}");
        decoded += usize::from(run.code == 0);
    }
    assert!(decoded > 10, "{decoded}");
}

#[test]
fn a_reading_that_is_no_number_is_reported_with_its_line() {
    let file = plain([CLEAN; 2]);
    let (before, _) = file.lines().nth(1500).unwrap().rsplit_once(',').unwrap();
    let with_cell =
        |cell| file.replace(file.lines().nth(1500).unwrap(), &format!("{before},{cell}"));
    decode("", with_cell("#VALUE!")).assert_refused("line 1501: \"#VALUE!\" is not a voltage");
    assert_decoded(&decode("--json", with_cell("NaN")), 10_000);
}

#[test]
fn lines_that_are_a_bare_zero_until_the_power_comes_on_are_volts() {
    for (heading, noise) in [("Time (s),CH1 (V),CH2 (V)\n", 1), ("Time (s),CH1,CH2\n", 0)] {
        let off = (-3000..0).map(|number: i32| {
            let volts = if number == -2990 { noise } else { 0 };
            format!("{:.6e},{volts},{volts}\n", f64::from(number) * SAMPLE_NS / 1e9 - 1e-5)
        });
        let file = String::from_iter([heading.into()].into_iter().chain(off));
        let run = decode("--json", file + &csv("", [CLEAN; 2], with_times));
        assert!(run.code == 0 && run.bytes() == SENT, "{run:?}");
    }
}

#[test]
fn comments_among_and_after_the_samples_are_skipped() {
    let file = plain([CLEAN; 2]);
    let row = file.lines().nth(2100).unwrap();
    for comment in ["# saved by the bench script", "; stopped, 2 channels", "\"# a, b\",,"] {
        let file = file.replace(row, &format!("{comment}\n{row}")) + comment;
        for delimiter in [",", ";", " "] {
            let file = file.replace(" (", "(").replace(',', delimiter);
            assert_decoded(&decode("--json", file), 10_000);
        }
    }
    decode("", file.replace(row, &format!("# a,\"b\n{row}"))).assert_refused("is never closed");
}
