//! From an appliance's display to readings. The appliance is a script with its own segment codes.

use std::collections::BTreeSet;

use tm16xx_driver::chip::Tm1638;
use tm16xx_driver::listen::{Change, IconState, Listener, Reader, Readout, Value};
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::{Frame, Grid::*, Led, Seg::*};

const DOTTED: Field = Field::row(Digit::common_cathode(G1), 4);
const CLOCK: Field = Field::new(&[
    Digit::common_cathode(G1),
    Digit::common_cathode(G2).with_colon(Led::new(G2, S9)),
    Digit::common_cathode(G3),
    Digit::common_cathode(G4),
]);
/// In a script, these are `*` and `+`.
const STAR: Led = Led::new(G5, S1);
const PLUS: Led = Led::new(G5, S2);

const WATER: Readout = Readout::number("water", DOTTED).blinking(false);
const TARGET: Readout = Readout::number("target", DOTTED).blinking(true);
const ERROR: Readout = Readout::text("error", DOTTED);

/// Each half of a blink, from 0.5 to 5 Hz, and lit for a quarter to three quarters of the time.
const BLINKS: [(u32, u32); 8] = [
    (1000, 1000),
    (1500, 500),
    (500, 1500),
    (500, 500),
    (250, 250),
    (100, 100),
    (140, 60),
    (155, 45),
];

fn ram(text: &str) -> [u8; 16] {
    const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
    let (mut ram, mut next) = ([0; 16], 0);
    for character in text.chars() {
        match character {
            '*' => ram[8] |= 1,
            '+' => ram[8] |= 2,
            '.' => ram[next - 2] |= 0x80,
            ':' => ram[next - 1] |= 1,
            _ => {
                let letter =
                    [(' ', 0), ('-', 0x40), ('E', 0x79), ('F', 0x71), ('C', 0x39), ('°', 0x63)]
                        .into_iter()
                        .find(|it| it.0 == character);
                ram[next] = letter.map_or_else(|| NUMERALS[character as usize - 48], |it| it.1);
                next += 2;
            }
        }
    }
    ram
}

/// What is shown, and for how long. `?` is a damaged transfer, and then silence.
type Script<'a> = [(&'a str, u32)];

fn blink<'a>(lit: &'a str, dark: &'a str, (lit_ms, dark_ms): (u32, u32)) -> Vec<(&'a str, u32)> {
    [(lit, lit_ms), (dark, dark_ms)].repeat((6000 / (lit_ms + dark_ms)) as usize)
}

/// The ways in which an appliance writes, and its reader is called.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Habit {
    WritesChanges,
    WritesChangesAndIsReadOnlyThen,
    ClearsAndRefreshes,
}

/// Each change as `name=value`, with the time at which the display began to show it.
fn timed_changes(habit: Habit, readouts: &[Readout], script: &Script) -> Vec<(u32, String)> {
    let mut listener = Listener::new(Tm1638);
    let mut reader = Reader::<4, 2>::of_at_most(readouts, &[STAR, PLUS]);
    let (mut changes, mut now_ms) = (Vec::new(), 0_u32);
    let mut update = |listener: &Listener<_>, now_ms: u32| {
        // The clock wraps on the way.
        reader.update(listener, now_ms.wrapping_sub(5000));
        while let Some(change) = reader.next_change() {
            let (name, value, age_ms) = match change {
                Change::Readout { name, value, age_ms, .. } => {
                    (name, value.map(|it| it.to_string()), age_ms)
                }
                Change::Icon { led, state, age_ms, .. } => {
                    (if led == STAR { "*" } else { "+" }, state.map(|it| it.to_string()), age_ms)
                }
                _ => unreachable!(),
            };
            changes.push((now_ms - age_ms, format!("{name}={}", value.unwrap_or_default())));
        }
    };
    for &(text, ms) in script {
        for elapsed_ms in 0..ms {
            let refreshes = habit == Habit::ClearsAndRefreshes;
            if elapsed_ms == 0 || habit != Habit::WritesChangesAndIsReadOnlyThen {
                update(&listener, now_ms);
                update(&listener, now_ms);
                if text == "?" {
                    listener.mark_lost();
                } else if elapsed_ms == 0 || refreshes {
                    let is_clearing = refreshes && now_ms % 20 == 7;
                    listener.transfer(
                        &[&[0xC0], &ram(if is_clearing { "" } else { text })[..]].concat(),
                    );
                }
                update(&listener, now_ms);
            }
            now_ms += 1;
        }
    }
    update(&listener, now_ms);
    update(&listener, now_ms);
    changes
}

/// Checks the values that each name takes, in order and however the appliance writes.
#[track_caller]
fn assert_reads(readouts: &[Readout], script: &Script, expected: &[(&str, &[&str])]) {
    for habit in
        [Habit::WritesChanges, Habit::WritesChangesAndIsReadOnlyThen, Habit::ClearsAndRefreshes]
    {
        let changes = timed_changes(habit, readouts, script);
        for (name, values) in expected {
            let prefix = format!("{name}=");
            let mut read: Vec<_> =
                changes.iter().filter_map(|it| it.1.strip_prefix(&prefix)).collect();
            read.dedup();
            assert_eq!(read, *values, "{name}, {habit:?}, {script:?}");
        }
    }
}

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
fn a_time_is_never_a_number_nor_a_number_a_time() {
    let on_a_clock = [Readout::number("degrees", CLOCK), Readout::time("left", CLOCK)];
    let on_dots = [Readout::number("degrees", DOTTED), Readout::time("left", DOTTED)];
    for (readouts, lit) in
        [(&on_a_clock, ["10:08", "10:07", " 9:57"]), (&on_dots, ["10.08", "10.07", " 9.57"])]
    {
        for (lit_ms, dark_ms) in BLINKS {
            let dark = ["1008", "1007", " 957"];
            // The time moves on as the colon lights, or as it goes dark.
            let colon_first = (0..3).flat_map(|at| [(lit[at], lit_ms), (dark[at], dark_ms)]);
            let dark_first = (0..3).flat_map(|at| [(dark[at], dark_ms), (lit[at], lit_ms)]);
            for count in [Vec::from_iter(colon_first), Vec::from_iter(dark_first)] {
                let script = [&[(" 200", 3000)], &count[..], &[(" 180", 3000)]].concat();
                let degrees = ("degrees", &["200", "", "180"][..]);
                assert_reads(
                    readouts,
                    &script,
                    &[degrees, ("left", &["10:08", "10:07", "9:57", ""])],
                );
                if lit[0].contains(':') {
                    assert_reads(&readouts[..1], &script, &[degrees]);
                }
            }
        }
    }
}

#[test]
fn icons_say_at_once_which_readout_has_the_digits() {
    let readouts =
        [Readout::number("degrees", CLOCK).when(STAR), Readout::time("left", CLOCK).when(PLUS)];
    let script = [(" 200*", 2000), ("1008+", 500), ("10:07+", 500), (" 190*", 300)];
    assert_reads(
        &readouts,
        &script,
        &[("degrees", &["200", "", "190"]), ("left", &["10:08", "10:07", ""])],
    );
}

#[test]
fn a_part_of_a_time_is_no_number() {
    for (digits, time) in [(CLOCK, "10:45"), (DOTTED, "10.45")] {
        let readouts = [
            Readout::number("degrees", digits.slice(0..2)),
            Readout::number("humidity", digits.slice(2..4)),
            Readout::time("clock", digits),
        ];
        for shown in [vec![(time, 4000)], blink("1045", time, (500, 500))] {
            let script = [&[("2178", 3000)], &shown[..]].concat();
            let expected: [(_, &[_]); 3] =
                [("degrees", &["21", ""]), ("humidity", &["78", ""]), ("clock", &["10:45"])];
            assert_reads(&readouts, &script, &expected);
        }
    }
}

#[test]
fn an_icon_that_stays_lit_does_not_tell_a_time_from_a_number() {
    let (degrees, left) =
        (Readout::number("degrees", CLOCK).when(STAR), Readout::time("left", CLOCK));
    for times in BLINKS {
        let script = [&[(" 200*", 4000)], &blink("10:08*", "1008*", times)[1..]].concat();
        assert_reads(&[degrees], &script, &[("degrees", &["200", ""])]);
        for left in [left, left.when(STAR)] {
            let expected: [(_, &[_]); 2] = [("degrees", &["200", ""]), ("left", &["10:08"])];
            assert_reads(&[degrees, left], &script, &expected);
        }
    }
}

#[test]
fn without_a_colon_one_icon_tells_a_time_from_a_number() {
    const PLAIN: Field = Field::row(Digit::common_cathode(G1).without_dot(), 4);
    for (digits, number, time, value) in
        [(PLAIN, " 104", "1025", "104"), (DOTTED, " 1.04", "10.25", "1.04")]
    {
        let (water, left) = (Readout::number("water", digits), Readout::time("left", digits));
        let (number, time) = (format!("{number}*"), format!("{time}+"));
        for readouts in [[water.when(STAR), left], [water, left.when(PLUS)]] {
            let script = [(&*time, 3000), (&*number, 3000), (&*time, 3000)];
            assert_reads(
                &readouts,
                &script,
                &[("water", &[value, ""]), ("left", &["10:25", "", "10:25"])],
            );
        }
    }
}

#[test]
fn a_colon_or_a_dot_may_toggle_with_each_step_of_a_count() {
    let seconds = ["10:02", "1001", "10:00", " 959", " 9:58"].map(|text| (text, 1000));
    let readouts = [Readout::number("degrees", CLOCK), Readout::time("left", CLOCK)];
    let left = ["10:02", "10:01", "10:00", "9:59", "9:58"];
    assert_reads(&readouts, &seconds, &[("degrees", &[]), ("left", &left)]);

    let any = [Readout::number("any", DOTTED)];
    for (texts, values) in [
        (&[" 34.5", " 345", " 346", " 347", " 34.7"][..], &["34.5", "34.7"][..]),
        (&[" 34.5", " 346", " 34.6", " 347", " 34.8"], &["34.5", "34.6", "34.8"]),
        (&[" 99.9", " 100"], &["99.9", "100"]),
        // This dot has gone for good, which is certain only after 1.6 s.
        (&["  2.5", "  24", "  23", "  22", "  21", "  20"], &["2.5", "21", "20"]),
    ] {
        let script: Vec<_> = texts.iter().map(|&text| (text, 500)).collect();
        assert_reads(&any, &script, &[("any", values)]);
    }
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
fn hours_that_blink_faster_than_the_colon_are_a_blinking_time() {
    let clock = Readout::time("clock", CLOCK).blinking(false);
    let alarm = Readout::time("alarm", CLOCK).blinking(true);
    let setting = ["12:30", "  :30", "1230", "  30"].map(|text| (text, 250));
    for first in 0..setting.len() {
        let script = [&[("12:30", 4000)], &setting.repeat(6)[first..]].concat();
        assert_reads(&[clock, alarm], &script, &[("clock", &["12:30", ""]), ("alarm", &["12:30"])]);
    }
}

#[test]
fn an_icon_that_lights_while_the_colon_is_dark_does_not_make_a_time_a_number() {
    let readouts = [Readout::number("degrees", CLOCK).when(STAR), Readout::time("left", CLOCK)];
    let script =
        [blink("10:08", "1008", (500, 500)), blink("1008*", "10:08*", (500, 500))].concat();
    assert_reads(&readouts, &script, &[("degrees", &[]), ("left", &["10:08"])]);
    let in_turns = blink("10:08", "1008*", (500, 500));
    assert_reads(&readouts, &in_turns, &[("degrees", &[]), ("left", &["10:08"])]);
}

#[test]
fn with_both_icons_lit_the_colon_or_the_dot_decides() {
    for (digits, [first, second]) in
        [(CLOCK, ["10:08*+", "10:07*+"]), (DOTTED, ["10.08*+", "10.07*+"])]
    {
        let readouts = [
            Readout::number("degrees", digits).when(STAR),
            Readout::time("left", digits).when(PLUS),
        ];
        let time = [first, "1008*+", first, "1007*+", second].map(|text| (text, 500));
        assert_reads(
            &readouts,
            &[&time[..], &[(" 200*+", 3000)]].concat(),
            &[("degrees", &["200"]), ("left", &["10:08", "10:07", ""])],
        );
    }
}

#[test]
fn a_time_whose_icon_blinks_with_its_colon_is_no_number() {
    let (degrees, left) =
        (Readout::number("degrees", CLOCK), Readout::time("left", CLOCK).when(PLUS));
    let script = [&[(" 200", 3000)], &blink("1008", "10:08+", (500, 500))[..]].concat();
    assert_reads(&[degrees, left], &script, &[("degrees", &["200", ""]), ("left", &["10:08"])]);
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

#[test]
fn a_field_is_read_as_a_time_only_if_it_shows_one() {
    let read = |field: Field, text| {
        field.read_time(&Frame::from_bytes(ram(text))).map(|it| it.to_string())
    };
    for (text, time) in [("10:08", "10:08"), ("09:57", "9:57"), ("  :30", "0:30")] {
        assert_eq!(read(CLOCK, text).as_deref(), Some(time));
    }
    for text in ["1008", "10:60", "10.08", "10:8 ", "1 :08", "-1:08", "E1:08", "10:0.8", "  :  "] {
        assert_eq!(read(CLOCK, text), None, "{text}");
    }
    assert_eq!(read(DOTTED, "10.08").as_deref(), Some("10:08"));
    assert_eq!(
        read(Field::row(Digit::common_cathode(G1), 6), " 1.02.03").as_deref(),
        Some("1:02:03")
    );
}
