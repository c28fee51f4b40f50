//! `read` on captures of simulated appliances.

use std::path::Path;

use itertools::Itertools;
use serde_json::{Value, json};
use tempfile::NamedTempFile;
use tm16xx_driver::board::led_and_key;
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::transport::{Packet, Transport};
use tm16xx_driver::{Driver, Frame, Keys};

use crate::appliance::{Capture, Recording, State, Style, save_vcd};
use crate::countdown::*;
use crate::truth::Truth;
use crate::{Run, file_with, tm16xx};

fn read(wiring: &str, capture: &Path, flags: &[&str]) -> Run {
    let wiring = file_with(wiring);
    Run::of(tm16xx().args(["read", "--wiring"]).arg(wiring.path()).arg(capture).args(flags))
}

fn events(run: &Run) -> Vec<Value> {
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn texts(run: &Run) -> Vec<String> {
    events(run).iter().filter_map(|event| event["text"].as_str().map(String::from)).collect()
}

fn learned_clock() -> (Truth, String) {
    let truth = Truth { icons: vec![WIFI], keys: vec![Keys::K2_KS3], ..clock() };
    let flags = ["--format=json", "--name=G5_S1=Wi-Fi", "--name=K2_KS3=power"];
    let wiring = countdown(&truth, 605, 12).learn(&flags).stdout;
    (truth, wiring)
}

#[test]
fn a_learned_wiring_reads_another_capture_however_it_is_written() {
    let (truth, wiring) = learned_clock();
    for style in [Style::Changes, Style::Refresh, Style::ClearFirst, Style::Torn(5)] {
        let how = Recording { style, duration_ms: 5000, starts_late: false };
        let capture = Capture::record(&truth, how, |now| State {
            keys: if (1500..1800).contains(&now) { Keys::K2_KS3 } else { Keys::empty() },
            is_off: now / 1000 == 3,
            ..showing(&truth, ["10;00", " 9;59", " E01", " E01", "End "][now as usize / 1000], now)
        });
        let run = read(&wiring, capture.path(), &["--json"]);
        let rounded = |mut event: Value| {
            event["start_ns"] = (event["start_ns"].as_i64().unwrap() / 100_000_000).into();
            event
        };
        let display = |tenths: i64, text: &str, icons: &[&str]| json!({"type": "display", "start_ns": tenths, "text": text, "icons": icons, "settled": true});
        let key = |tenths: i64, pressed: bool| json!({"type": "key", "start_ns": tenths, "name": "power", "pressed": pressed});
        let wanted = [
            display(1, "10:00", &["Wi-Fi"]),
            display(10, " 9:59", &["Wi-Fi"]),
            key(15, true),
            key(20, false),
            display(20, " E01", &["Wi-Fi"]),
            display(30, "    ", &[]),
            display(40, "EnD ", &["Wi-Fi"]),
        ];
        let mut events = events(&run).into_iter().map(rounded).collect_vec();
        assert!(events.is_sorted_by_key(|event| event["start_ns"].as_i64()), "{}", run.stdout);
        events.sort_by_key(|event| (event["start_ns"].as_i64(), event["type"] == "display"));
        assert_eq!(events, wanted, "{style:?}");
    }
}

#[test]
fn the_manual_shows_what_is_printed() {
    let (truth, wiring) = learned_clock();
    let capture = record(&truth, 4, |now| State {
        keys: if (1500..1800).contains(&now) { Keys::K2_KS3 } else { Keys::empty() },
        ..showing(&truth, [" 0;02", " 0;01", " 0;01", " E01"][now as usize / 1000], now)
    });
    let listing = read(&wiring, capture.path(), &[]).stdout;
    let json = read(&wiring, capture.path(), &["--json"]).stdout;
    let lines = [0, 2].map(|index| json.lines().nth(index).unwrap());
    assert_in_manual(&[&wiring, &listing, lines[0], lines[1]]);
}

/// A capture of an LED&KEY board.
fn led_and_key(firmware: impl Fn(&Sim)) -> NamedTempFile {
    let sim = Sim::new(Model::TM1638);
    sim.advance_ms(100);
    firmware(&sim);
    save_vcd(&sim)
}

fn read_board(capture: &NamedTempFile, flags: &[&str]) -> Run {
    Run::of(tm16xx().args(["read", "--board", "led_and_key"]).arg(capture.path()).args(flags))
}

fn show(sim: &Sim, text: &str, ms: u32) {
    let mut frame = Frame::new();
    led_and_key::DIGITS.text(&mut frame, text).unwrap();
    frame.set(led_and_key::LEDS[2], true);
    Driver::new(led_and_key::CHIP, sim.bus()).show(&frame).unwrap();
    sim.advance_ms(ms);
}

#[test]
fn a_board_needs_no_file() {
    let capture = led_and_key(|sim| {
        sim.press(led_and_key::S2);
        show(sim, "-12.5°C", 200);
        Driver::new(led_and_key::CHIP, sim.bus()).read_keys().unwrap();
    });
    let listing = read_board(&capture, &[]).stdout;
    assert!(
        listing.contains("[-12.5°C  ]  LED3\n") && listing.contains("key S2 is pressed"),
        "{listing}"
    );
}

#[test]
fn a_digit_that_was_not_written_is_a_question_mark_until_it_is() {
    let capture = led_and_key(|sim| {
        for packet in [Packet::new(0x40, &[]), Packet::new(0xC2, &[0x06]), Packet::new(0x8F, &[])] {
            sim.bus().write(packet.unwrap()).unwrap();
        }
        sim.advance_ms(200);
        show(sim, " 1", 200);
    });
    assert_eq!(texts(&read_board(&capture, &["--json"])), ["?1??????", " 1      "]);
}

#[test]
fn short_frames_need_a_shorter_settling_time_and_a_cut_one_is_marked() {
    let capture = led_and_key(|sim| {
        for (text, ms) in [("1", 100), ("2", 20), ("3", 100), ("4", 1)] {
            show(sim, text, ms);
        }
    });
    let first_digits = |flags| texts(&read_board(&capture, flags)).concat().replace(' ', "");
    assert_eq!(first_digits(&["--json"]), "134");
    assert_eq!(first_digits(&["--json", "--settle=10"]), "1234");
    let settled = events(&read_board(&capture, &["--json"]))
        .into_iter()
        .map(|event| event["settled"].clone());
    assert_eq!(settled.collect_vec(), [true, true, false]);
}

#[test]
fn the_appliances_own_numerals_are_learned_and_read() {
    let truth = clock();
    let capture = record(&truth, 12, |now| {
        let mut state = showing(&truth, &left(605, now), now);
        if left(605, now).ends_with('6') {
            state.frame.set(truth.digits[3][0].unwrap(), false);
        }
        state
    });
    let wiring = capture.learn(&["--format=json"]).stdout;
    assert!(wiring.contains(r#""glyphs": {"6": "cdefg"}"#), "{wiring}");
    assert!(texts(&read(&wiring, capture.path(), &["--json"])).contains(&" 9:56".to_owned()));
}

#[test]
fn a_wiring_that_does_not_suit_the_capture_is_reported() {
    let (truth, wiring) = learned_clock();
    let capture = countdown(&truth, 605, 2);
    let run = read(&wiring.replace(r#""grids": 7"#, r#""grids": 6"#), capture.path(), &[]);
    assert!(run.code == 1 && run.stderr.contains("sets 7 grids, but the wiring has 6"), "{run:?}");

    let run = read(&wiring.replace("G3_S5", "G3_S55"), capture.path(), &[]);
    assert!(run.code == 2 && run.stderr.contains("line 7: \"G3_S55\" is no LED"), "{run:?}");

    let only_keys = led_and_key(|sim| sim.bus().write(Packet::new(0x40, &[]).unwrap()).unwrap());
    let run = read_board(&only_keys, &[]);
    assert!(
        run.code == 1 && run.stdout.is_empty() && run.stderr.contains("never writes"),
        "{run:?}"
    );
}
