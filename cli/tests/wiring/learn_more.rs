//! `learn --wiring`, which adds to what an earlier capture has shown.

use serde_json::{Value, json};
use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::*;
use tm16xx_driver::{Keys, Led};

use crate::appliance::{Capture, State};
use crate::countdown::*;
use crate::truth::Truth;
use crate::{Run, file_with, tm16xx};

/// The clock's wiring, as its user has edited it.
fn old_wiring() -> Value {
    let mut old = wiring_in(&countdown(&clock(), 605, 12).learn(&["--format=json"]));
    old["icons"] = json!([{"led": "G5_S1", "name": "wifi"}, {"led": "G5_S2", "name": ""}]);
    old["keys"] = json!([{"key": "K2_KS3", "name": "power"}, {"reply": "08 09", "name": "up"}]);
    old["fields"] = json!([{"name": "left", "kind": "time", "when": ["wifi", "G5_S2"]}]);
    old["bars"] = json!([{"name": "level", "leds": ["G5_S8", "G5_S9"]}]);
    old["glyphs"] = json!({"7": "abcf"});
    old
}

fn wiring_in(run: &Run) -> Value {
    assert_eq!(run.code, 0, "{}", run.stderr);
    serde_json::from_str(&run.stdout).unwrap()
}

fn learn_more(old: &Value, capture: &Capture, flags: &[&str]) -> Run {
    let old = file_with(&old.to_string());
    let mut command = tm16xx();
    command.args(["learn", "--format=json", "--wiring"]).arg(old.path()).arg(capture.path());
    Run::of(command.args(flags))
}

#[test]
fn new_icons_and_keys_are_added_and_all_else_is_kept() {
    let truth = Truth { icons: vec![Led::new(G6, S2), Led::new(G5, S8)], ..clock() };
    let capture = record(&truth, 5, |now| State {
        keys: if now / 1000 == 1 { Keys::K1_KS2 } else { Keys::empty() },
        ..showing(&truth, " E01", now)
    });
    let flags = ["--name=G6_S2=door", "--name=G5_S1=net", "--name=G5_S2=dot", "--saw=1=E01"];
    let run = learn_more(&old_wiring(), &capture, &flags);

    let mut wanted = old_wiring();
    wanted["icons"].as_array_mut().unwrap().push(json!({"led": "G6_S2", "name": "door"}));
    wanted["keys"].as_array_mut().unwrap().insert(1, json!({"key": "K1_KS2", "name": ""}));
    assert_eq!(wiring_in(&run), wanted);
    assert!(run.stderr.contains("old wiring's name or use of G5_S1 and G5_S2 is kept"), "{run:?}");
}

#[test]
fn another_number_follows_the_known_digits_and_the_fields_keep_theirs() {
    let both = panel(&[G4, G3, G2, G1, G7, G6]);
    let capture = record(&both, 14, |now| {
        showing(&both, &format!("{}{}", left(605, now), 18 + now / 1000), now)
    });
    let run = learn_more(&old_wiring(), &capture, &[]);
    let new = wiring_in(&run);
    let digits = new["digits"].as_array().unwrap();
    assert_eq!(digits[..4], old_wiring()["digits"].as_array().unwrap()[..]);
    assert_eq!(digits[4..].iter().map(|digit| &digit["a"]).collect::<Vec<_>>(), ["G7_S4", "G6_S4"]);
    assert_eq!(new["fields"][0]["digits"], json!([0, 1, 2, 3]));
    assert!(run.stderr.contains(r#""digits": [4, 5]"#), "{run:?}");
    assert_eq!(wiring_in(&learn_more(&new, &capture, &[])), new);
}

#[test]
fn a_second_number_that_stands_still_needs_one_sighting() {
    let both = panel(&[G4, G3, G2, G1, G7, G6]);
    let capture = record(&both, 14, |now| showing(&both, &format!("{}26", left(605, now)), now));
    assert_open(&learn_more(&old_wiring(), &capture, &[]), &["may be another number", "--saw"]);

    // The first run lists its LEDs as icons, which the second takes back.
    let first = wiring_in(&capture.learn(&["--format=json", "--digits=4", "--saw=3.5=1002"]));
    let new = wiring_in(&learn_more(&first, &capture, &["--saw=1=26"]));
    assert_eq!([&new["digits"][4]["g"], &new["digits"][5]["g"]], ["G7_S7", "G6_S7"]);
    assert_eq!(new["icons"], json!([]));
}

#[test]
fn another_panel_s_wiring_is_not_built_on() {
    let mut other = clock();
    other.digits.iter_mut().for_each(|digit| digit[..7].rotate_left(1));
    let capture = countdown(&other, 605, 12);
    assert_open(&learn_more(&old_wiring(), &capture, &[]), &["another panel's"]);

    let run = learn_more(&old_wiring(), &capture, &["--chip=tm1638"]);
    assert!(run.code == 2 && run.stderr.contains("the old wiring is for a TM1628"), "{run:?}");
}

#[test]
fn a_known_colon_and_a_fields_condition_are_not_taken_over() {
    let truth = Truth { icons: vec![Led::new(G6, S2)], ..clock() };
    let capture = record(&truth, 3, |now| showing(&truth, "12;15", now));
    let run = learn_more(&old_wiring(), &capture, &["--saw=1=12:15", "--name=G6_S2=wifi"]);
    let mut wanted = old_wiring();
    wanted["icons"].as_array_mut().unwrap().push(json!({"led": "G6_S2", "name": ""}));
    assert_eq!(wiring_in(&run), wanted);
}
