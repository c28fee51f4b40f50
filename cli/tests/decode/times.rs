//! The ways in which a CSV file writes its times.

use crate::run::decode;
use crate::waveform::{Host, TRAFFIC};

/// `time` writes the microseconds since the first row. The first transfer starts at 20.
fn file(title: &[u8], time: impl Fn(u32) -> String) -> Vec<u8> {
    let row = |&(ns, levels): &(f64, u32)| {
        format!("{};{};{};{}\n", time(ns as u32 / 1000), levels & 1, levels >> 1 & 1, levels >> 2)
    };
    let rows = String::from_iter(Host::with_phase(1000.0).send(&TRAFFIC).0.iter().map(row));
    [title, b";STB;CLK;DIO\n", rows.as_bytes()].concat()
}

#[track_caller]
fn assert_starts_at(first_ns: i64, flags: &str, file: Vec<u8>) {
    let run = decode(&format!("--chip tm1638 --json {flags}"), file);
    assert!(run.code == 0 && run.bytes() == TRAFFIC, "{run:?}");
    let transfers = run.objects("transfer");
    assert_eq!(transfers[0]["start_ns"], first_ns);
    assert_eq!(transfers[3]["start_ns"], first_ns + 114_000);
    assert!(run.objects("summary")[0].get("notes").is_none(), "{run:?}");
}

#[test]
fn unix_times_are_kept_to_the_nanosecond() {
    let unix = file(b"Time [s]", |us| format!("1790000000.{us:06}"));
    assert_starts_at(1_790_000_000_000_020_000, "", unix);
}

#[test]
fn dates_and_times_of_day_count_from_the_first_even_over_midnight() {
    for (before, after, zone) in [
        ("00:00:07.", "00:00:08.", ""),
        ("9:59:59,", "10:00:00,", ""),
        ("23:59:59.", "00:00:00.", ""),
        ("2024-02-29 23:59:59.", "2024-03-01 00:00:00.", ""),
        ("2024-12-31T23:59:59.", "2025-01-01T00:00:00.", "Z"),
        ("2024-05-17T09:30:00.", "2024-05-17T09:30:01.", "-07:00"),
    ] {
        let time = |us: u32| match us.checked_sub(100) {
            None => format!("{before}{:06}{zone}", 999_900 + us),
            Some(us) => format!("{after}{us:06}{zone}"),
        };
        for title in ["Time", "Time (UTC)", "Uhrzeit"] {
            assert_starts_at(20_000, "", file(title.as_bytes(), time));
        }
    }
}

#[test]
fn each_cell_may_have_its_own_unit() {
    let time = |us| match us {
        0 => "0 ns".into(),
        1..100 => format!("{us}.000 µs"),
        _ => format!("0.{us:03} 000 ms"),
    };
    assert_starts_at(20_000, "", file(b"Times", time));
}

#[test]
fn a_prefix_that_is_not_ascii_is_micro_in_any_encoding() {
    for title in [
        "Time [µs]".as_bytes(),
        "Time [Âµs]".as_bytes(),
        b"Zeit [\xB5s]",
        // GBK, Shift JIS and Big5.
        b"\xCA\xB1\xBC\xE4[\xA6\xCCs]",
        b"Time (\x83\xCAsec)",
        b"t/\xA3\x67s",
    ] {
        assert_starts_at(20_000, "", file(title, |us| format!("{us}.0")));
    }
}

#[test]
fn a_unit_that_is_not_known_is_never_taken_for_seconds() {
    for title in [
        "Time [min]",
        "Time (10 ns)",
        "t/ticks",
        "Time in minutes",
        "Время [мкс]",
        "Horizontal Units;div\nTime",
    ] {
        let file = file(title.as_bytes(), |us| format!("{us}.0"));
        decode("", &file).assert_refused("is not known; give --time-unit");
        assert_starts_at(20_000, "--time-unit us", file);
    }
}

#[test]
fn a_setting_above_the_samples_keeps_its_whole_number_and_its_unit() {
    let waveform = Host::with_phase(4000.0).send(&TRAFFIC);
    let row = |us: u32| {
        let levels = waveform.0.iter().rfind(|change| change.0 <= f64::from(us) * 1e3).unwrap().1;
        format!("{},{},{}\n", levels & 1, levels >> 1 & 1, levels >> 2)
    };
    let rows = String::from_iter((0..(waveform.end() / 1e3) as u32 + 10).map(row));
    for setting in [
        "Sample rate: 1,000,000 Hz, 3 channels",
        "Sample rate: 1,0 MHz,Channels: 3",
        "Sample interval,1\nTime unit,us",
    ] {
        let run = decode("--chip tm1638 --json", format!("{setting}\nSTB,CLK,DIO\n{rows}"));
        assert!(run.code == 0 && run.bytes() == TRAFFIC, "{run:?}");
        assert_eq!(run.objects("transfer")[0]["start_ns"], waveform.0[1].0 as u64, "{setting}");
    }
}

#[test]
fn a_channel_of_volts_may_have_a_name_like_a_times() {
    let row = |&(ns, levels): &(f64, u32)| {
        let [stb, clk, dio] = [0, 1, 2].map(|bit| f64::from(levels >> bit & 1) * 3.3);
        format!("{},{stb:.1},{clk:.1},{dio:.1}\n", ns / 1e9)
    };
    let rows = String::from_iter(Host::with_phase(1000.0).send(&TRAFFIC).0.iter().map(row));
    assert_eq!(
        decode("--chip tm1638 --json", format!("Time [s],T1,T2,Timer\n{rows}")).bytes(),
        TRAFFIC
    );
}
