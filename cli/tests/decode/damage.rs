//! Damaged captures and damaged files.

use crate::run::{NAMES, decode, fixture, text_fixture};
use crate::waveform::{CLK, Host, TRAFFIC};

#[test]
fn an_undersampled_capture_says_so() {
    let waveform = Host::with_phase(500.0).send(&TRAFFIC).sampled(1.3e6, 0.2);
    for file in [waveform.vcd(&NAMES, Some(1.3e6)), waveform.csv(&NAMES)] {
        let run = decode("--chip tm1638", file);
        run.assert_prints(
            1,
            "violations: 0, damaged: 4\n  4 × damaged: the sample rate is too low",
        );
    }
}

#[test]
fn a_glitch_is_marked_and_counted() {
    let waveform = Host::with_phase(3000.0).send(&TRAFFIC).toggled(CLK, [238_000.0, 238_500.0]);
    let run = decode("--chip tm1638", waveform.vcd(&NAMES, Some(2e6)));
    run.assert_prints(1, "1 bit dropped\n                 damaged: a glitch on CLK\n");
    run.assert_prints(1, "transfers: 4, violations: 0, damaged: 1");
}

#[test]
fn a_file_that_is_cut_short_is_decoded_as_far_as_it_goes() {
    for (name, last_word) in
        [("session.vcd", "\n#"), ("logic2.csv", "\n0.0"), ("sigrok.csv", "\n0,")]
    {
        let text = text_fixture(name);
        let end = text[..text.len() - 400].rfind(last_word).unwrap() + last_word.len();
        let run = decode("--chip tt1629bx", &text[..end]);
        run.assert_prints(2, "C0 3F 06  write 2 bytes");
        run.assert_prints(2, "only part of this transfer\n\nDisplay mode");
        run.assert_refused(&format!("line {}: the file is cut short", text[..end].lines().count()));
    }
    decode("", &fixture("session.sr")[..300]).assert_refused("damaged or cut short");
}

#[test]
fn a_damaged_row_is_reported_with_its_line() {
    let text = Host::with_phase(1000.0).send(&TRAFFIC).csv(&NAMES);
    let row = text.lines().nth(29).unwrap();
    for (damaged, problem) in [
        ("0.000051000,0,2,0", "\"2\" is not a logic level"),
        ("0.000051000,0,,0", "\"\" is not a logic level"),
        ("0.000051000,0,1", "the row has 3 cells, but the file has 4 columns"),
        ("0,000051000,0,1,0", "the row has 5 cells, but the file has 4 columns"),
        ("soon,0,1,0", "\"soon\" is not a time"),
        ("0.000001000,0,1,0", "the time is before the one above it"),
    ] {
        for line_end in ["\n", "\r\n"] {
            let run = decode("--chip tm1638", text.replace(row, damaged).replace('\n', line_end));
            run.assert_refused(&format!("line 30: {problem}"));
            run.assert_prints(2, "40  write mode");
        }
    }
}

#[test]
fn a_damaged_first_row_is_not_taken_for_a_heading() {
    let text = Host::with_phase(1000.0).send(&TRAFFIC).csv(&NAMES);
    for (row, problem) in [
        ("#VALUE!,1,1,1", "is not a time"),
        ("NaN,1,1,1", "is not a time"),
        ("0,?,?,?", "is not a logic level"),
    ] {
        decode("--chip tm1638", text.replace("0.000000000,1,1,1", row)).assert_refused(problem);
    }
    let with_units = text.lines().map(|line| line.replacen("000,", "000 ticks,", 1) + "\n");
    decode("--time-unit s", String::from_iter(with_units))
        .assert_refused("line 2: \"0.000000000 ticks\" is not a time");
    let thousands = text_fixture("sigrok_times.csv").replace("\n2009,", "\n2.009,");
    decode("--chip tm1638", thousands).assert_refused("line 7: \"2.009\" is not a time");
}

#[test]
fn no_damage_to_a_file_makes_it_panic() {
    let mut rng = fastrand::Rng::with_seed(7);
    let names = [
        "binary.vcd",
        "session.sr",
        "sigrok_times.csv",
        "logic1_hex.csv",
        "logic2.csv",
        "logic2_dates.csv",
    ];
    let mut counts = [0; 3];
    for round in 0..360 {
        let mut file = fixture(names[round % names.len()]);
        for _ in 0..rng.usize(1..3) {
            // Most of the variety is in the header.
            let at = rng.usize(..if round % 4 == 0 { 200 } else { file.len() });
            file[at] =
                if rng.bool() { rng.u8(..) } else { *rng.choice(b"019,;.-e\"#$ \n").unwrap() };
        }
        let run = decode("", file);
        assert!(run.code < 3 && (run.code == 2) == run.stderr.starts_with("error: "), "{run:?}");
        counts[run.code as usize] += 1;
    }
    assert!(counts[0] > 30 && counts[2] > 30, "{counts:?}");
}

#[test]
fn a_write_that_loses_a_clock_and_passes_for_a_key_read_makes_the_ram_unknown() {
    let host = Host::with_phase(4000.0).send(&[&[0xC4, 0x3F], &[0xC4, 0x06]]);
    let second = host.0.iter().filter(|change| change.1 & CLK == 0).map(|change| change.0);
    let stb_falls =
        host.0.windows(2).filter(|pair| pair[0].1 & 1 > pair[1].1 & 1).nth(1).unwrap()[1].0;
    let first_low = second.filter(|&ns| ns > stb_falls).fold(f64::MAX, f64::min);
    let lost = host.toggled(CLK, [first_low, first_low + 4000.0]);
    let run = decode("--chip tm1638", lost.vcd(&NAMES, Some(4e6)));
    run.assert_prints(1, " 62 ");
    run.assert_prints(1, "GRID3  ?? ??");
}
