//! `read` on captures of simulated appliances.

use std::path::Path;

use itertools::Itertools;
use serde_json::{Value, json};
use tempfile::NamedTempFile;
use tm16xx_driver::board::led_and_key;
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::transport::{Packet, Transport};
use tm16xx_driver::{Driver, Frame, Grid, Keys, Led, Seg};

use crate::appliance::{Capture, Recording, State, Style, save_vcd};
use crate::countdown::*;
use crate::truth::Truth;
use crate::{Run, compiled, file_with, tm16xx};

fn read(wiring: &str, capture: &Path, flags: &[&str]) -> Run {
    let wiring = file_with(wiring);
    Run::of(tm16xx().args(["read", "--wiring"]).arg(wiring.path()).arg(capture).args(flags))
}

/// The displays and the keys.
fn events(run: &Run) -> Vec<Value> {
    assert_eq!(run.code, 0, "{}", run.stderr);
    let all = run.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    all.filter(|event| event["type"] != "icon").collect()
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
    let lines = ["display", "key"].map(|kind| json.lines().find(|it| it.contains(kind)).unwrap());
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
    let notes = read_board(&capture, &[]).stderr;
    assert!(notes.contains("1 value was passed over; --settle 10 would list it"), "{notes}");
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

    let lit = truth.draw(&[0, 0, 0x7F, 0x7C]);
    let frame = format!("Frame::from_bytes({:?})", lit.as_bytes());
    let code = format!(r#"println!("{{:?}}", m0::DIGITS.read_number(&{frame}));"#);
    assert_eq!(compiled::run("own_font", &[&capture.learn(&[]).stdout], &code)[1], "Some((86, 0))");
}

#[test]
fn digits_settle_whatever_the_other_leds_do() {
    let fan = [led_and_key::LEDS[0], led_and_key::LEDS[1], Led::new(Grid::G1, Seg::S10)];
    for blades in [2, 3] {
        let capture = led_and_key(|sim| {
            let mut display = Driver::new(led_and_key::CHIP, sim.bus());
            for step in 0..150 {
                let mut frame = Frame::from_iter([fan[2 - step % blades]]);
                led_and_key::DIGITS.number(&mut frame, 1003 - step as i32 / 50).unwrap();
                frame.set(led_and_key::LEDS[7], step >= 75);
                display.show(&frame).unwrap();
                sim.advance_ms(20);
            }
        });
        let run = read_board(&capture, &["--json"]);
        let settled =
            events(&run).into_iter().filter(|event| event["settled"] == true).collect_vec();
        let texts = settled.iter().map(|event| event["text"].as_str().unwrap().trim());
        assert_eq!(texts.collect_vec(), ["1003", "1002", "1002", "1001"], "{}", run.stdout);
        let has_led8 = |event: &Value| event["icons"].as_array().unwrap().contains(&json!("LED8"));
        assert_eq!(settled.iter().map(has_led8).collect_vec(), [false, false, true, true]);
        assert!(
            run.stderr.contains("each flash of") && run.stderr.contains("G1_S10, LED2"),
            "{run:?}"
        );
    }
}

#[test]
fn digits_that_change_too_fast_are_counted_and_the_advice_lists_them() {
    let capture = led_and_key(|sim| {
        for count in 0..=100 {
            show(sim, &count.to_string(), if count % 100 == 0 { 200 } else { 19 });
        }
    });
    let run = read_board(&capture, &[]);
    assert!(run.code == 1 && run.stdout.contains("[????????]"), "{run:?}");
    assert!(run.stderr.contains("99 values were passed over; --settle 9 would"), "{run:?}");
    let run = read_board(&capture, &["--json", "--settle=9"]);
    assert!(texts(&run).iter().map(|text| text.trim().parse()).eq((0..=100).map(Ok)), "{run:?}");
}

#[test]
fn unix_times_are_kept() {
    const START: u64 = 1_790_000_000;
    let capture = countdown(&clock(), 605, 12);
    let vcd = std::fs::read_to_string(capture.path()).unwrap();
    let later = |line: &str| match line.strip_prefix('#').and_then(|ns| ns.parse::<u64>().ok()) {
        Some(ns) => format!("#{}", ns + START * 1_000_000_000),
        None => line.into(),
    };
    std::fs::write(capture.path(), vcd.lines().map(later).join("\n")).unwrap();
    assert_learned("unix", &clock(), &capture.learn(&[]));
    let wiring = capture.learn(&["--format=json", "--saw=1790000003.2=10:02"]).stdout;
    let listing = read(&wiring, capture.path(), &[]).stdout;
    assert!(listing.contains("1790000006.00 s  [ 9:59]"), "{listing}");
}

#[test]
fn another_panel_s_wiring_is_noticed() {
    let capture = countdown(&clock(), 605, 12);
    let is_noticed = |seed| {
        let mut a_to_g = A_TO_G;
        fastrand::Rng::with_seed(seed).shuffle(&mut a_to_g);
        let digit = |grid| {
            let leds = a_to_g.map(|seg| format!("G{grid}_{seg:?}"));
            Value::from_iter(["a", "b", "c", "d", "e", "f", "g"].into_iter().zip(leds))
        };
        let digits =
            if seed == 0 { [7, 6].map(digit).to_vec() } else { [4, 3, 2, 1].map(digit).to_vec() };
        let wiring = json!({"version": 1, "chip": "TM1628", "grids": 7, "digits": digits});
        let run = read(&wiring.to_string(), capture.path(), &[]);
        run.code == 1 && run.stderr.contains("another panel's")
    };
    assert_eq!((0..60).filter(|&seed| !is_noticed(seed)).collect_vec(), [0; 0]);
}

#[test]
fn a_wiring_that_lacks_a_digit_is_noticed_unless_its_leds_are_icons() {
    let (truth, wiring) = learned_clock();
    let mut short: Value = serde_json::from_str(&wiring).unwrap();
    let last = short["digits"].as_array_mut().unwrap().pop().unwrap();
    let run = read(&short.to_string(), countdown(&truth, 605, 3).path(), &[]);
    assert!(run.code == 1 && run.stderr.contains("it lacks a digit on G1_S1, G1_S2"), "{run:?}");
    let icons = last.as_object().unwrap().values().map(|led| json!({"led": led, "name": ""}));
    short["icons"] = icons.collect();
    assert_eq!(read(&short.to_string(), countdown(&truth, 605, 3).path(), &[]).code, 0);
}

#[test]
fn a_leading_1_or_minus_that_the_wiring_lacks_is_noticed_but_icons_that_look_so_are_not() {
    let (truth, wiring) = learned_clock();
    let mut two: Value = serde_json::from_str(&wiring).unwrap();
    two["digits"].as_array_mut().unwrap().drain(..2);
    for (texts, is_noticed) in [
        (&["  99", " 100"][..], true),
        (&[" 100", "  95"], true),
        (&["   0", " - 1"], true),
        (&[" - 1", "   0", "   1"], true),
        (&[" - 1", "   0", "  30"], false),
        (&["  42", " 143"], false),
        (&["  42", " -43"], false),
        (&[" 042", " 043"], false),
    ] {
        let capture = slides(&truth, texts);
        let run = read(&two.to_string(), capture.path(), &[]);
        assert_eq!(run.stderr.contains("it lacks a digit on G3_S1"), is_noticed, "{texts:?}");
        assert_eq!(run.code, i32::from(is_noticed), "{texts:?}");
    }
}

#[test]
fn a_missing_digit_that_steps_by_five_is_noticed_but_a_ring_of_icons_that_fills_is_not() {
    let (truth, wiring) = learned_clock();
    let mut short: Value = serde_json::from_str(&wiring).unwrap();
    short["digits"].as_array_mut().unwrap().pop();
    for (texts, code) in [([" 180", " 185", " 190"], 1), ([" 187", " 180", " 188"], 0)] {
        assert_eq!(read(&short.to_string(), slides(&truth, &texts).path(), &[]).code, code);
    }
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
