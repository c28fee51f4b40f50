//! `learn` on panels whose keys are whole replies.

use serde_json::{Value, json};
use tm16xx_driver::Keys;

use crate::appliance::{Capture, State};
use crate::countdown::*;
use crate::file_with;

/// These give the replies `03 00`, `01 01` and `00 00`, with zeros after them.
const IDLE: Keys = Keys::K1_KS1.union(Keys::K2_KS1);
const UP: Keys = Keys::K1_KS1.union(Keys::K1_KS3);
const POWER: Keys = Keys::empty();

fn pressing(keys_in_second: impl Fn(u32) -> Keys) -> Capture {
    let truth = clock();
    record(&truth, 12, |now| State {
        keys: keys_in_second(now / 1000),
        ..showing(&truth, &left(605, now), now)
    })
}

/// The `idle_reply` and the `keys` that are learned.
fn learn(capture: &Capture, flags: &[&str]) -> [Value; 2] {
    let run = capture.learn(&[flags, &["--format=json"]].concat());
    assert_eq!(run.code, 0, "{}", run.stderr);
    let wiring: Value = serde_json::from_str(&run.stdout).unwrap();
    ["idle_reply", "keys"].map(|name| wiring[name].clone())
}

fn hot_tub() -> Capture {
    pressing(|second| match second {
        3 | 8 => UP,
        5 => POWER,
        _ => IDLE,
    })
}

#[test]
fn a_reply_that_rests_with_keys_in_it_makes_the_others_codes() {
    let keys = json!([{"reply": "01 01", "name": "up"}, {"reply": "00 00 00 00 00", "name": ""}]);
    assert_eq!(learn(&hot_tub(), &["--name=01 01=up"]), [json!("03 00 00 00 00"), keys]);
    let listing = hot_tub().learn(&[]).stderr;
    assert_eq!(listing.matches(" is pressed").count(), 3, "{listing}");
}

#[test]
fn a_known_idle_reply_and_known_codes_are_kept() {
    let up = json!({"reply": "01 01", "name": "up"});
    let old =
        json!({"version": 1, "chip": "TM1628", "grids": 7, "idle_reply": "03 00", "keys": [up]});
    let old = file_with(&old.to_string());
    let keys = json!([up, {"reply": "00 00 00 00 00", "name": ""}]);
    assert_eq!(
        learn(&hot_tub(), &["--wiring", old.path().to_str().unwrap()]),
        [json!("03 00"), keys]
    );
}

#[test]
fn a_key_that_is_held_is_no_idle_reply_if_it_is_released_or_named() {
    let key = |name| [Value::Null, json!([{"key": "K2_KS3", "name": name}])];
    let released = pressing(|second| if second < 10 { Keys::K2_KS3 } else { Keys::empty() });
    assert_eq!(learn(&released, &[]), key(""));

    let held = pressing(|_| Keys::K2_KS3);
    assert!(held.learn(&[]).stderr.contains("a key that was held down"));
    assert_eq!(learn(&held, &["--name=K2_KS3=down"]), key("down"));
}
