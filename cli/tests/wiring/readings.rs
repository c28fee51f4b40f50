//! Named fields, blinking and keys that are codes, in captures that the simulator had no part in.

use itertools::Itertools;
use serde_json::{Value, json};
use tempfile::NamedTempFile;

use crate::countdown::assert_in_manual;
use crate::{Run, compiled, file_with, tm16xx, waveform};

/// Four digits on GRID1 to GRID4 with a colon, icons on GRID5 and a bar on GRID6.
pub fn wiring(more: Value) -> NamedTempFile {
    let digit = |grid| {
        let segments = "abcdefg".chars().zip(1..).map(|(name, seg)| (name.to_string(), seg));
        let colon = (grid == 2).then(|| ("colon".to_owned(), 8));
        Value::from_iter(segments.chain(colon).map(|(name, seg)| (name, format!("G{grid}_S{seg}"))))
    };
    let mut file = json!({
        "version": 1, "chip": "TM1628", "grids": 7, "digits": ([1, 2, 3, 4].map(digit)),
        "icons": [{"led": "G5_S1", "name": "celsius"}, {"led": "G5_S2", "name": "heater"}],
    });
    file.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    file_with(&file.to_string())
}

pub fn hot_tub() -> NamedTempFile {
    wiring(json!({
        "idle_reply": "1B 1B",
        "keys": [{"reply": "08 09", "name": "up"}, {"reply": "00 00", "name": "heater"}],
        "fields": [
            {"name": "water", "digits": [2, 3], "unit": "°C", "when": ["celsius"], "blinking": false},
            {"name": "target", "unit": "°C", "when": ["celsius"], "blinking": true},
            {"name": "error", "kind": "text"},
        ],
        "bars": [{"name": "level", "leds": ["G6_S1", "G6_S2", "G6_S3"]}],
    }))
}

/// The write that shows `text`. In it `°` and `*` are the icons, and each `|` is a step of the bar.
fn write(text: &str) -> Vec<u8> {
    const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
    let (mut ram, mut next) = ([0; 14], 0);
    for character in text.chars() {
        match character {
            '°' => ram[8] |= 1,
            '*' => ram[8] |= 2,
            '|' => ram[10] = ram[10] << 1 | 1,
            ':' => ram[2] |= 0x80,
            _ => {
                let letter = if character == 'E' { 0x79 } else { 0 };
                ram[next] = character.to_digit(10).map_or(letter, |it| NUMERALS[it as usize]);
                next += 2;
            }
        }
    }
    [&[0xC0], &ram[..]].concat()
}

/// Every 100 ms, the appliance sends the transfers that `at` gives for that time.
fn capture(seconds: u32, at: impl Fn(u32) -> Vec<Vec<u8>>) -> NamedTempFile {
    let set_up = [0x03, 0x40, 0x8F].map(|command| (0, vec![command]));
    let ticks = (0..seconds * 1000).step_by(100);
    let later = ticks.flat_map(|ms| at(ms).into_iter().map(move |bytes| (ms + 10, bytes)));
    waveform::vcd(&set_up.into_iter().chain(later).collect_vec(), seconds * 1000)
}

fn hot_tub_capture() -> NamedTempFile {
    capture(17, |ms| {
        let blink = |lit, dark| if ms % 1000 < 500 { lit } else { dark };
        let text = match ms / 1000 {
            0..4 => "  34°|",
            4..9 => blink("  38°*|", "°|"),
            9..13 => "  35°*||",
            _ => blink(" E02*||", "*||"),
        };
        let reply = if (3500..3800).contains(&ms) { [0x08, 0x09] } else { [0x1B, 0x1B] };
        vec![vec![0x40], write(text), [&[0x42], &reply[..]].concat()]
    })
}

fn read(wiring: &NamedTempFile, capture: &NamedTempFile, flags: &[&str]) -> String {
    let run = Run::of(
        tm16xx().args(["read", "--wiring"]).args([wiring, capture].map(|it| it.path())).args(flags),
    );
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.stdout
}

/// The values, states or presses of each name, each with its second.
fn history(json: &str, kind: &str, name: &str) -> String {
    let events = json.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let own = events.filter(|event| event["type"] == kind && event["name"] == name);
    let entry = |event: Value| {
        let value =
            ["value", "state", "pressed"].into_iter().find_map(|key| event.get(key)).unwrap();
        format!("{}:{value}", event["start_ns"].as_i64().unwrap() / 1_000_000_000)
    };
    own.map(entry).join(" ")
}

#[test]
fn a_hot_tub_gives_its_water_its_target_its_error_and_one_press() {
    let (wiring, capture) = (hot_tub(), hot_tub_capture());
    let json = read(&wiring, &capture, &["--json"]);
    for (kind, name, wanted) in [
        ("field", "water", "0:34 4:null 9:35 13:null"),
        ("field", "target", "4:38 9:null"),
        ("field", "error", r#"13:"E02""#),
        ("field", "level", "0:1 9:2"),
        ("icon", "heater", r#"4:"blinking" 9:"on""#),
        ("key", "up", "3:true 3:false"),
        ("key", "heater", ""),
    ] {
        assert_eq!(history(&json, kind, name), wanted, "{name}");
    }
    let line = |part| json.lines().find(|line| line.contains(part)).unwrap();
    let listing = read(&wiring, &capture, &[]);
    assert_eq!(listing.matches("38").count(), 2, "{listing}");
    assert_in_manual(&[&listing, line("\"water\""), line("\"blinking\"")]);
}

#[test]
fn a_time_with_a_blinking_colon_is_never_a_number() {
    let fields =
        json!({"fields": [{"name": "temperature"}, {"name": "remaining", "kind": "time"}]});
    let capture = capture(12, |ms| {
        let colon = if ms % 1000 < 500 { ":" } else { "" };
        let is_time = !(4..8).contains(&(ms / 1000));
        vec![write(&if is_time { format!("10{colon}{}", 30 - ms / 1000) } else { " 200".into() })]
    });
    let wiring = wiring(fields);
    let json = read(&wiring, &capture, &["--json"]);
    assert_eq!(history(&json, "field", "temperature"), "4:200 8:null");
    let times = r#"0:"10:30" 1:"10:29" 2:"10:28" 3:"10:27" 4:null 8:"10:22" 9:"10:21" 10:"10:20" 11:"10:19""#;
    assert_eq!(history(&json, "field", "remaining"), times);
    let listing = read(&wiring, &capture, &[]);
    assert!(listing.lines().count() == 18 && !listing.contains("[1027]"), "{listing}");
}

#[test]
fn a_write_that_a_glitch_has_split_gives_no_value() {
    let new = write("5678");
    // The rest begins with the code of a 7 or an 8, or with a 0 that passes for a mode command.
    for at in [4, 5, 7] {
        let capture = capture(3, |ms| match ms {
            0 => vec![write("1234")],
            1000 => vec![new[..at].to_vec(), new[at..].to_vec()],
            2000 => vec![new.clone()],
            _ => Vec::new(),
        });
        let json = read(
            &wiring(json!({"fields": [{"name": "n", "kind": "text"}]})),
            &capture,
            &["--json"],
        );
        assert_eq!(history(&json, "field", "n"), r#"0:"1234" 2:"5678""#, "{at}");
    }
}

#[test]
fn a_display_that_is_off_stays_off_after_damage() {
    let capture = capture(5, |ms| match ms {
        0 => vec![vec![0x80], write("1234")[..4].to_vec(), vec![0x07]],
        1000 => vec![write("5678")],
        2000 => vec![vec![0x8F]],
        _ => Vec::new(),
    });
    let json = read(&wiring(json!({"fields": [{"name": "n"}]})), &capture, &["--json"]);
    assert_eq!(history(&json, "field", "n"), "2:5678");
}

#[test]
fn the_rust_module_reads_and_draws_its_fields_unedited() {
    let module = Run::of(tm16xx().arg("export").arg(hot_tub().path())).stdout;
    let code = format!(
        r#"use tm16xx_driver::listen::{{Emulator, Listener, Reader}};
        let mut listener = Listener::new(m0::CHIP);
        let mut reader = Reader::new(&m0::READOUTS, &m0::LEDS);
        listener.transfer(&{:?});
        for now_ms in 0..2000 {{ reader.update(&listener, now_ms); }}
        let mut frame = Frame::from_iter([m0::CELSIUS, m0::LED_HEATER]);
        m0::WATER.number(&mut frame, 34).unwrap();
        m0::LEVEL.fill(&mut frame, 2);
        let _ = Emulator::new(m0::CHIP).with_idle_reply(m0::IDLE_REPLY);
        let (water, is_same) = (reader.value(&m0::WATER).unwrap(), frame == listener.lit());
        println!("{{water}} {{is_same}} {{:?}}", m0::KEY_HEATER);"#,
        write("  34°*||")
    );
    assert_eq!(compiled::run("readings", &[&module], &code)[1], "34 true [0, 0]");
}
