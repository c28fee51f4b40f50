//! Times and numbers that share their digits.

use std::collections::BTreeSet;

use fastrand::Rng;
use tm16xx_driver::listen::Readout;
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::{Frame, Grid::G1};

use crate::script::*;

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

/// Some seconds of a countdown, in steps of 50 ms, and the times in it. The colon starts in any
/// phase. So does `*`, if `has_heater`.
fn countdown(rng: &mut Rng, has_heater: bool) -> (Vec<String>, Vec<String>) {
    let (start, phase_ms) = (rng.u32(590..615), rng.choice([100, 250, 500, 1000]).unwrap());
    let [step_offset, colon_offset, heater_offset] = [(); 3].map(|()| 50 * rng.u32(..200));
    let steps = (0..rng.u32(50..120)).map(|step| {
        let ms = 50 * step;
        let left = start - (ms + step_offset) / 1000;
        let (minutes, seconds) = (left / 60, left % 60);
        let colon = if (ms + colon_offset) / phase_ms % 2 == 0 { ":" } else { "" };
        let heater = if has_heater && (ms + heater_offset) / 2300 % 2 == 0 { "*" } else { "" };
        (format!("{minutes:2}{colon}{seconds:02}+{heater}"), format!("{minutes}:{seconds:02}"))
    });
    steps.unzip()
}

#[test]
fn whatever_the_icons_and_phases_each_readout_gets_its_own_values_and_no_others() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (number, time) = (Readout::number("number", CLOCK), Readout::time("time", CLOCK));
        let [number_has_icon, time_has_icon, has_heater] = [(); 3].map(|()| rng.bool());
        let readouts = [
            if number_has_icon { number.when(STAR) } else { number },
            if time_has_icon { time.when(PLUS) } else { time },
        ];
        // The timer's lamp may stay on, unless it is all that tells the two apart.
        let lamp = if (number_has_icon || !time_has_icon) && rng.bool() { "+" } else { "" };

        let (mut texts, mut numbers, mut times) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        for _ in 0..3 {
            let (steps, shown) = countdown(&mut rng, has_heater);
            texts.extend(steps);
            times.extend(shown);
            let degrees = rng.u32(100..260);
            texts.extend(vec![format!("{degrees:4}*{lamp}"); rng.usize(40..80)]);
            numbers.insert(degrees.to_string());
        }
        let script: Vec<_> = texts.iter().map(|text| (&**text, 50)).collect();
        let changes = timed_changes(Habit::WritesChangesAndIsReadOnlyThen, &readouts, &script);
        let read = |prefix| -> BTreeSet<_> {
            let values = changes.iter().filter_map(|it| it.1.strip_prefix(prefix));
            values.filter(|value| !value.is_empty()).map(String::from).collect()
        };
        assert_eq!(read("number="), numbers, "seed {seed}: {changes:?}");
        let read_times = read("time=");
        assert!(!read_times.is_empty() && read_times.is_subset(&times), "seed {seed}: {changes:?}");
    }
}
