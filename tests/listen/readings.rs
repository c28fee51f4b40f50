//! From an appliance's display to readings: blinks, error codes, icons and damage.

use std::collections::BTreeSet;

use tm16xx_driver::chip::Tm1638;
use tm16xx_driver::listen::{IconState, Listener, Reader, Readout, Value};

use crate::script::*;

const WATER: Readout = Readout::number("water", DOTTED).blinking(false);
const TARGET: Readout = Readout::number("target", DOTTED).blinking(true);
const ERROR: Readout = Readout::text("error", DOTTED);

#[test]
fn a_blinking_target_is_never_the_water_whichever_phase_comes_first_or_last() {
    for times in BLINKS {
        let blinks = blink("  38", "", times);
        for blinks in [&blinks[..], &blinks[1..], &blinks[..blinks.len() - 1]] {
            let script =
                [&[("  34", 3000)], blinks, &[("  35", 3000)], &blink(" E02", "", times)].concat();
            let expected: [(_, &[_]); 3] =
                [("water", &["34", "", "35", ""]), ("target", &["38", ""]), ("error", &["E02"])];
            assert_reads(&[WATER, TARGET, ERROR], &script, &expected);
        }
    }
}

#[test]
fn a_change_is_dated_to_when_the_display_made_it() {
    let script =
        [&[("  34", 3000)], &blink("  38*", "", (500, 500))[..], &[("  35*", 3000)]].concat();
    let expected = [
        (0, "water=34"),
        (0, "*=off"),
        (0, "+=off"),
        (3000, "water="),
        (3000, "target=38"),
        (3000, "*=blinking"),
        (9000, "water=35"),
        (9000, "target="),
        (9000, "*=on"),
    ];
    for habit in [Habit::WritesChanges, Habit::WritesChangesAndIsReadOnlyThen] {
        let changes = BTreeSet::from_iter(timed_changes(habit, &[WATER, TARGET], &script));
        assert_eq!(changes, expected.map(|(ms, change)| (ms, change.to_owned())).into());
    }
}

#[test]
fn a_target_that_equals_the_water_is_read_and_one_gap_is_no_blink() {
    let script =
        [&[("  34", 3000)], &blink("  34", "", (500, 500))[..], &[("  34", 3000)]].concat();
    assert_reads(
        &[WATER, TARGET],
        &script,
        &[("water", &["34", "", "34"]), ("target", &["34", ""])],
    );
    let gap = [("  34", 3000), ("", 300), ("  34", 3000), ("", 300), ("  35", 3000)];
    assert_reads(&[WATER, TARGET], &gap, &[("water", &["34", "35"]), ("target", &[])]);
}

#[test]
fn a_value_is_held_while_some_or_all_of_it_blinks_and_dropped_when_it_stays_dark() {
    let any = [Readout::number("any", DOTTED).when(STAR)];
    for dark in ["", "*", "-21.5", "-2 .5*", "-215*", " 21.5*"] {
        for times in BLINKS {
            let script =
                [&blink("-21.5*", dark, times)[..], &[("-21.5*", 500), ("", 2000)]].concat();
            assert_reads(&any, &script, &[("any", &["-21.5", ""])]);
        }
    }
    let drop = [("  18*", 500), ("   8*", 2000)];
    assert_reads(&any, &drop, &[("any", &["18", "8"])]);
}

#[test]
fn a_steady_readout_keeps_up_with_a_count_of_seconds() {
    let script = [("  10", 3000), ("   9", 1000), ("   8", 1000), ("   7", 1000), ("   6", 3000)];
    assert_reads(&[WATER], &script, &[("water", &["10", "9", "8", "7", "6"])]);
}

#[test]
fn a_target_that_stays_lit_while_a_key_is_held_is_not_the_water() {
    let steps = ["  80", "  79", "  78", "  77"].map(|text| (text, 500));
    let script = [&[("  21", 3000)], &steps[..], &blink("  76", "", (250, 250))].concat();
    assert_reads(&[WATER, TARGET], &script, &[("water", &["21", ""]), ("target", &["76"])]);
}

#[test]
fn a_number_on_some_of_a_texts_digits_takes_its_unit_and_leaves_its_codes() {
    let on_the_left = [Readout::number("water", DOTTED.slice(0..2)), ERROR];
    let script = [("21°C", 500), (" 0FF", 500), ("70F", 500), ("----", 500)];
    let expected: [(_, &[_]); 2] =
        [("water", &["21", "", "70", ""]), ("error", &["0FF", "", "----"])];
    assert_reads(&on_the_left, &script, &expected);

    let on_the_right = [Readout::number("target", DOTTED.slice(2..4)).blinking(true), ERROR];
    let script = [blink(" E02", "", (500, 500)), blink("  38", "", (500, 500))].concat();
    assert_reads(&on_the_right, &script, &[("target", &["38"]), ("error", &["E02", ""])]);
}

#[test]
fn a_value_that_changes_while_its_blinking_digit_is_dark_keeps_that_digit() {
    let change = [(" 125", 500), ("  25", 150), ("  26", 150), ("  27", 200), (" 127", 500)];
    let script = [&blink(" 125", "  25", (500, 500))[..], &change].concat();
    assert_reads(&[Readout::number("any", DOTTED)], &script, &[("any", &["125", "127"])]);
}

#[test]
fn a_key_that_starts_a_slow_blink_again_does_not_make_the_target_the_water() {
    for times in BLINKS {
        let script = [&[("  34", 4000), ("  38", times.0)], &blink("  39", "", times)[..]].concat();
        assert_reads(&[WATER, TARGET], &script, &[("water", &["34", ""]), ("target", &["39"])]);
    }
}

#[test]
fn a_target_is_read_although_a_dot_goes_out_as_it_starts_to_blink() {
    for (before, water) in [("  37.", "37"), ("  38.", "38")] {
        let script = [&[(before, 4000)], &blink("  38", "", (500, 500))[..]].concat();
        assert_reads(&[WATER, TARGET], &script, &[("water", &[water, ""]), ("target", &["38"])]);
    }
}

#[test]
fn a_count_goes_on_after_a_blink_whose_dark_digit_stays_dark() {
    let count = [" 958", " 957", " 956", " 955"].map(|text| (text, 1000));
    let script = [&blink("1959", " 959", (500, 500))[..], &count].concat();
    assert_reads(
        &[Readout::number("any", DOTTED)],
        &script,
        &[("any", &["1959", "957", "956", "955"])],
    );
}

#[test]
fn a_target_that_follows_a_count_is_not_the_water() {
    let count = [("  20", 3000), ("  19", 1000), ("  18", 1000), ("  17", 1000), ("  16", 1000)];
    let script = [&count[..], &[("  38", 950)], &blink("  39", "", (1000, 1000))].concat();
    assert_reads(&[WATER, TARGET], &script, &[("water", &["20", "19", ""]), ("target", &["39"])]);
}

#[test]
fn readouts_side_by_side_are_read_apart() {
    let readouts = [
        Readout::number("degrees", DOTTED.slice(0..2)),
        Readout::number("humidity", DOTTED.slice(2..4)),
    ];
    let script = [&[("2138", 200)], &blink("2239", "22", (200, 200))[..]].concat();
    assert_reads(&readouts, &script, &[("degrees", &["21", "22"]), ("humidity", &["38", "39"])]);
}

#[test]
fn a_text_alone_takes_numbers_too() {
    let script = [("  34", 200), (" E2", 200)];
    assert_reads(&[ERROR], &script, &[("error", &["34", "E2"])]);
}

#[test]
fn an_icon_is_on_off_or_blinking_and_one_flash_is_not_lost() {
    for times in BLINKS.into_iter().chain([(40, 40)]) {
        let script =
            [&[("", 2000)], &blink("*", "", times)[..], &[("*", 2000), ("", 2000)]].concat();
        assert_reads(&[], &script, &[("*", &["off", "blinking", "on", "off"]), ("+", &["off"])]);
    }
    assert_reads(
        &[],
        &[("", 2000), ("*", 300), ("", 2000), ("", 10)],
        &[("*", &["off", "on", "off"])],
    );
}

#[test]
fn damage_proves_nothing_and_in_the_end_drops_the_readings() {
    // The dark phases are lost.
    let script = [&[("  34", 3000)], &blink("  38", "?", (1000, 1000))[..]].concat();
    assert_reads(&[WATER, TARGET], &script, &[("water", &["34", ""]), ("target", &[])]);

    let hidden_blinks = [&blink("*", "", (500, 500))[..], &[("?", 2000)]].concat().repeat(2);
    assert_reads(&[], &hidden_blinks, &[("*", &["blinking"])]);

    let noisy = [&[("  34*", 3000)], &blink("  34*", "?", (500, 200))[..]].concat();
    assert_reads(&[WATER], &noisy, &[("water", &["34"]), ("*", &["on"])]);
    assert_reads(
        &[WATER],
        &[("  34*", 3000), ("?", 5000)],
        &[("water", &["34", ""]), ("*", &["on", ""])],
    );
}

#[test]
fn values_icons_and_silence_can_be_asked_for() {
    let (mut listener, mut reader) =
        (Listener::new(Tm1638), Reader::new(&[WATER, TARGET], &[STAR]));
    listener.transfer(&[&[0xC0], &ram("  3.4*")[..]].concat());
    reader.update(&listener, 1000);
    assert_eq!((reader.value(&WATER), reader.icon(STAR)), (None, None));
    reader.update(&listener, 4000);
    assert_eq!((reader.value(&WATER), reader.value(&TARGET)), (Some(Value::Number(34, 1)), None));
    assert_eq!((reader.icon(STAR), reader.icon(PLUS)), (Some(IconState::On), None));
    assert_eq!(reader.silent_ms(), 3000);
    listener.transfer(&[0x42, 0, 0, 0, 0]);
    reader.update(&listener, 4010);
    assert_eq!(reader.silent_ms(), 0);
    assert_eq!(Value::Number(-5, 2).to_string(), "-0.05");
}
