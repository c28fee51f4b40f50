//! A script that reads the JSON of release 0.1.1 still finds all of it.

use std::fs::{self, File};
use std::path::Path;

use serde_json::Value;

use crate::run::{Run, command};

/// Whether `today` has every field of `released`, with the same value.
fn includes(today: &Value, released: &Value) -> bool {
    match (today, released) {
        (Value::Object(today), Value::Object(released)) => released
            .iter()
            .all(|(name, value)| today.get(name).is_some_and(|today| includes(today, value))),
        (Value::Array(today), Value::Array(released)) => {
            today.len() == released.len() && today.iter().zip(released).all(|(a, b)| includes(a, b))
        }
        _ => today == released,
    }
}

fn lines(json: &str) -> Value {
    json.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect()
}

/// The reports were printed by that release, from standard input. Never make them again.
#[test]
fn todays_report_has_all_that_the_released_one_had() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/decode/release_0_1_1");
    for (name, flags, code) in
        [("three_wire", "--json --chip tm1628 -", 2), ("two_wire", "--json -", 0)]
    {
        let capture = File::open(folder.join(name).with_extension("vcd")).unwrap();
        let released = fs::read_to_string(folder.join(name).with_extension("jsonl")).unwrap();
        let run = Run::from(command(flags).stdin(capture).output().unwrap());
        assert!(run.code == code && includes(&lines(&run.stdout), &lines(&released)), "{run:?}");
    }
}
