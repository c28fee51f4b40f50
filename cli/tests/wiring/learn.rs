//! `learn` on captures that each have one difficulty.

use serde_json::Value;
use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::*;
use tm16xx_driver::{Keys, Led};

use crate::appliance::{Capture, Recording, State, Style};
use crate::compiled::assert_right;
use crate::countdown::*;
use crate::truth::{DOT, LOWER, Truth};
use crate::{Run, chips};

#[test]
fn the_manual_shows_what_is_printed() {
    let truth = Truth { icons: vec![WIFI], keys: vec![Keys::K2_KS3], ..clock() };
    let capture = record(&truth, 6, |now| State {
        keys: if (2500..2800).contains(&now) { Keys::K2_KS3 } else { Keys::empty() },
        ..showing(&truth, &left(602, now), now)
    });
    let run = capture.learn(&["--name", "G5_S1=wifi", "--name", "k2_ks3=Power"]);
    assert_learned("manual", &truth, &run);

    let undecided = countdown(&clock(), 12 * 60 + 39, 12).learn(&[]).stderr;
    let undecided = &undecided[undecided.find("undecided:").unwrap()..];
    assert_in_manual(&[&run.stdout, &run.stderr, undecided]);
}

#[test]
fn a_long_history_is_cut_but_keeps_the_first_sight_of_each_key_and_icon() {
    let truth = Truth { icons: vec![WIFI], keys: vec![Keys::K2_KS3], ..clock() };
    let capture = record(&truth, 60, |now| {
        let mut state = showing(&truth, &left(630, now), now);
        state.frame.set(WIFI, now >= 35_000);
        state.keys.set(Keys::K2_KS3, (20_500..20_800).contains(&now));
        state
    });
    let (short, whole) = (capture.learn(&[]).stderr, capture.learn(&["--all"]).stderr);
    for kept in ["[10:30]", "key K2_KS3 is pressed", "[ 9:55]  G5_S1", "[ 9:31]", "9 more, which"] {
        assert!(short.contains(kept), "no {kept:?} in:\n{short}");
    }
    assert!(!short.contains("[ 9:54]") && whole.contains("[ 9:54]"), "{short}");
}

#[test]
fn plain_wiring_gets_the_shortest_form() {
    let truth = Truth::on_grids(chips::tm1637(), &[G1, G2, G3, G4], [S1, S2, S3, S4, S5, S6, S7]);
    let module = countdown(&truth, 605, 12).learn(&[]).stdout;
    assert!(
        module.contains("= Field::row(Digit::common_cathode(G1).without_dot(), 4);"),
        "{module}"
    );

    let module = countdown(&panel(&[G2, G3, G4, G5]), 605, 12).learn(&[]).stdout;
    assert!(module.contains("= Field::row(Digit::on_grid(G2, A_TO_G), 4);"), "{module}");
}

#[test]
fn segments_that_no_numeral_has_separated_are_open() {
    // A and D are lit together in everything but 7.
    let capture = countdown(&clock(), 604, 6);
    assert_open(&capture.learn(&[]), &["A may be G1_S1 or G1_S4", "D may be G1_S1 or G1_S4", " 7"]);
}

#[test]
fn digits_that_never_change_are_open_until_the_user_has_seen_them() {
    let capture = countdown(&clock(), 23 * 60 + 49, 14);
    assert_open(&capture.learn(&[]), &["GRID3 and GRID4", "--saw"]);
    assert_learned("seen", &clock(), &capture.learn(&["--saw", "3.2=23:46"]));
    assert_open(&capture.learn(&["--saw", "3.2=23:41"]), &["no wiring shows what you said"]);
}

#[test]
fn digits_that_always_agree_are_open_whatever_the_user_has_seen() {
    let capture = countdown(&clock(), 22 * 60 + 49, 14);
    assert_open(&capture.learn(&["--saw", "3.2=22:46"]), &["GRID3 and GRID4: they never differ"]);
}

#[test]
fn a_clock_s_constant_first_digit_is_taken_and_said_to_be() {
    let run = countdown(&clock(), 12 * 60 + 5, 12).learn(&[]);
    assert_learned("constant", &clock(), &run);
    assert!(run.stderr.contains("GRID4 never changes"), "{}", run.stderr);
}

#[test]
fn a_digit_that_is_never_lit_is_a_note() {
    let capture = countdown(&clock(), 5 * 60 + 5, 12);
    let mut three = clock();
    three.digits.remove(0);
    let run = capture.learn(&[]);
    assert_learned("three", &three, &run);
    assert!(run.stderr.contains("3 digits were lit; any that never was"), "{}", run.stderr);
    assert_eq!(capture.learn(&["--digits", "3"]).stdout, run.stdout);
    assert_open(&capture.learn(&["--digits", "4"]), &["GRID4", "GRID7"]);
}

#[test]
fn one_decimal_carry_does_not_tell_tens_from_hundreds() {
    let truth = panel(&[G3, G1, G4, G2]);
    let counter = |seconds| {
        record(&truth, seconds, |now| showing(&truth, &format!("{:4}", 995 + now / 1000), now))
    };
    assert_open(&counter(12).learn(&[]), &["GRID1 and GRID4"]);
    assert_learned("decimal", &truth, &counter(18).learn(&[]));
}

#[test]
fn a_constant_zero_may_be_either_end_of_a_decimal_number() {
    let truth = panel(&[G3, G1, G4, G2]);
    let capture =
        record(&truth, 20, |now| showing(&truth, &format!("{:03}0", 95 + now / 1000), now));
    assert_open(&capture.learn(&[]), &["GRID2"]);
    assert_learned("tens", &truth, &capture.learn(&["--saw", "17.5=1120"]));
}

#[test]
fn a_stopwatch_s_tenths_are_not_taken_for_seconds() {
    let mut truth = panel(&[G3, G1, G4, G2]);
    truth.set_colon(0, Some(COLON));
    let capture = record(&truth, 8, |now| {
        let tenths = 560 + now / 100;
        showing(&truth, &format!("{}:{:03}", tenths / 600, tenths % 600), now)
    });
    assert_learned("stopwatch", &truth, &capture.learn(&[]));
}

#[test]
fn an_icon_that_follows_a_segment_is_open_until_it_is_named() {
    let follower = Led::new(G1, S9);
    let truth = clock();
    // No other digit lights E here, or it would give the icon away.
    let capture = record(&truth, 10, |now| {
        let mut state = showing(&truth, &left(13 * 60 + 49, now), now);
        state.frame.set(follower, state.frame.get(Led::new(G1, S2)));
        state
    });
    let saw = ["--saw", "2.2=13:47"];
    assert_open(&capture.learn(&saw), &["E may be G1_S2 or G1_S9", "--name"]);
    let run = capture.learn(&[saw, ["--name", "G1_S9=fan"]].concat());
    assert_learned("follower", &Truth { icons: vec![follower], ..clock() }, &run);
}

#[test]
fn two_leds_that_blink_alike_are_open_until_they_are_named() {
    let mut truth = clock();
    truth.digits[1][LOWER] = Some(Led::new(G6, S5));
    let capture = countdown(&truth, 605, 12);
    assert_open(&capture.learn(&[]), &["the colon may be G5_S5 or G6_S5"]);
    let run = capture.learn(&["--name", "G5_S5=colon", "--name", "G6_S5=colon"]);
    assert_learned("two_dots", &truth, &run);
}

#[test]
fn a_steady_colon_or_dot_is_a_plain_led_until_the_user_has_seen_it() {
    let truth = clock();
    let steady = record(&truth, 12, |now| showing(&truth, &left(605, now).replace(':', ";"), now));
    let run = steady.learn(&[]);
    assert_learned("steady", &Truth { icons: vec![COLON], ..panel(&[G4, G3, G2, G1]) }, &run);
    assert!(run.stderr.contains("no LED blinks as a colon does"), "{}", run.stderr);
    assert_learned("colon", &truth, &steady.learn(&["--saw", "1.5=10:04"]));

    let mut dotted = panel(&[G4, G3, G2, G1]);
    dotted.digits[1][DOT] = Some(COLON);
    assert_learned("dot", &dotted, &steady.learn(&["--saw", "1.5=10.04"]));
}

#[test]
fn a_display_that_flashes_has_no_colon_for_that() {
    let truth = Truth { icons: vec![WIFI], ..panel(&[G4, G3, G2, G1]) };
    let capture = record(&truth, 12, |now| State {
        is_off: now % 1000 >= 500,
        ..showing(&truth, &left(605, now), now)
    });
    assert_learned("flashing", &truth, &capture.learn(&[]));
}

#[test]
fn a_lamp_test_a_setting_and_a_word_do_not_matter() {
    let truth = Truth { icons: vec![WIFI], ..clock() };
    let capture = record(&truth, 18, |now| match now / 1000 {
        0 => State { frame: tm16xx_driver::Frame::from_bytes([0xFF; 16]), ..State::default() },
        1 => showing(&truth, " 5;00", now),
        2..16 => showing(&truth, &left(607, now), now),
        _ => showing(&truth, "End ", now),
    });
    let run = capture.learn(&[]);
    assert_learned("story", &truth, &run);
    assert!(run.stderr.contains("[EnD ]"), "{}", run.stderr);
}

#[test]
fn a_digit_on_other_pins_is_not_passed_off_as_icons() {
    let mut truth = panel(&[G5, G4, G3, G2, G1]);
    truth.digits[0][..7].rotate_left(3);
    let capture =
        record(&truth, 130, |now| showing(&truth, &(29_890 + now / 1000).to_string(), now));
    assert_open(&capture.learn(&[]), &["GRID5 changes like a digit", "tm16xx probe"]);
}

#[test]
fn a_second_number_is_left_out_only_on_the_user_s_word() {
    let both = panel(&[G6, G7, G4, G3, G2, G1]);
    let capture = record(&both, 14, |now| {
        showing(&both, &format!("{}{}", [26, 27, 25][now as usize / 5000], left(605, now)), now)
    });
    assert_open(&capture.learn(&[]), &["GRID1 counts faster than GRID7"]);
    let run = capture.learn(&["--digits", "4"]);
    assert!(run.stderr.contains("numerals on GRID6 and GRID7 are not in DIGITS"), "{}", run.stderr);
    assert!(run.stdout.contains("on_grid(G4, A_TO_G),\n    Digit::on_grid(G3"), "{}", run.stdout);
}

/// Shows each of `texts` for 300 ms.
fn quickly(truth: &Truth, texts: impl IntoIterator<Item = String>) -> Capture {
    let texts: Vec<_> = texts.into_iter().collect();
    let how = Recording {
        style: Style::Changes,
        duration_ms: 300 * texts.len() as u32,
        starts_late: false,
    };
    Capture::record(truth, how, |now| showing(truth, &texts[now as usize / 300], now))
}

#[test]
fn a_desk_counts_in_steps_of_three_and_moves_its_point() {
    let mut truth = panel(&[G1, G2, G3]);
    truth.digits[1][DOT] = Some(Led::new(G2, S8));
    truth.icons = vec![WIFI];
    let tenths = (960..1000).step_by(3).map(|mm| format!("{}.{}", mm / 10, mm % 10));
    let low = quickly(&truth, tenths.clone()).learn(&["--saw=0.4=963"]).stderr;
    assert!(low.contains("G2_S8 may be a digit's dot"), "{low}");
    let capture = quickly(&truth, tenths.clone().chain((100..112).map(|cm| cm.to_string())));
    assert_learned("desk", &truth, &capture.learn(&[]));

    // Below 100, nothing tells the dot from an icon that is always lit.
    let below = quickly(&truth, tenths);
    assert_open(&below.learn(&["--saw=0.4=96.3"]), &["the dot may be G2_S8 or G5_S1"]);
    assert_learned("desk_seen", &truth, &capture.learn(&["--saw=0.4=96.3"]));
    assert_learned("desk_dot", &truth, &capture.learn(&["--saw=0.4=96.3", "--saw=4.9=102"]));
}

#[test]
fn a_digit_that_is_upside_down_gets_its_own_order() {
    for digit in 0..4 {
        let mut truth = clock();
        truth.digits[digit][..6].rotate_left(3);
        let run = countdown(&truth, 605, 30).learn(&[]);
        assert_learned("turned", &truth, &run);
        assert!(
            run.stderr.contains(&format!("GRID{} is mounted upside down", 4 - digit)),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn digits_that_show_one_numeral_and_go_dark_are_not_passed_off_as_icons() {
    let grids = [G1, G2, G3, G4, G5, G6, G7, G8];
    let truth = Truth::on_grids(chips::for_seed(8), &grids, A_TO_G);
    let numbers = [12_345_678; 3].into_iter().chain(995..1012);
    let capture = quickly(&truth, numbers.map(|number| format!("{number:8}")));
    assert_open(&capture.learn(&[]), &["GRID1, GRID2, GRID3, GRID4", "--saw 0.50=TEXT"]);
    assert_learned("eight", &truth, &capture.learn(&["--saw=0.50=12345678"]));
}

#[test]
fn a_sign_and_a_unit_are_digits() {
    let truth = panel(&[G2, G5, G1, G4, G3]);
    let capture = quickly(&truth, (-14..12).map(|degrees| format!("{degrees:3}°C")));
    assert_learned("unit", &truth, &capture.learn(&["--digits=5"]));
    assert_learned("seen_unit", &truth, &capture.learn(&["--saw=0.4=-13°C"]));
}

#[test]
fn a_sign_that_moves_on_before_the_digits_do_is_still_a_sign() {
    let truth = panel(&[G2, G3, G5]);
    let texts = (-9..8).rev().map(|degrees| format!("{degrees:3}"));
    let capture = quickly(&truth, texts.chain(["- 9", "-10", "-11"].map(String::from)));
    let run = capture.learn(&["--format=json", "--best-guess"]);
    assert!(run.stdout.contains(r#""g": "G2_S7""#), "{run:?}");
}

#[test]
fn the_letter_of_a_menu_is_not_taken_for_a_unit() {
    let truth = panel(&[G2, G1, G3]);
    let capture = quickly(&truth, (1..22).map(|item| format!("F{item:2}")));
    assert_open(&capture.learn(&[]), &[r#""1F" or "F_1""#, "--saw"]);
    assert_learned("menu", &truth, &capture.learn(&["--saw=0.45=F_2"]));
}

#[test]
fn a_half_digit_may_be_one_led() {
    let mut truth = panel(&[G3, G2, G1]);
    let one = Some(Led::new(G2, S9));
    truth.digits[0][..7].copy_from_slice(&[None, one, one, None, None, None, None]);
    let capture = quickly(&truth, (85..112).map(|number| format!("{number:3}")));
    assert_open(&capture.learn(&[]), &["G2_S9 changes as the count carries", "--saw"]);
    assert_learned("one_led", &truth, &capture.learn(&["--saw=6.1=105"]));
}

#[test]
fn a_slip_in_a_sighting_gives_no_wiring() {
    let capture = quickly(&panel(&[G3, G2, G1]), (85..150).map(|number| format!("{number:3}")));
    assert_open(
        &capture.learn(&["--saw=14.85=143"]),
        &["GRID1 counts faster than GRID2", "check each --saw"],
    );
}

#[test]
fn a_register_that_repeats_the_last_digit_is_no_digit() {
    let truth = panel(&[G1, G2, G3]);
    let repeated = Truth { icons: A_TO_G.map(|seg| Led::new(G4, seg)).to_vec(), ..truth.clone() };
    for lag in [0, 1] {
        let texts = (88..112).map(|number| format!("{number:3}{}", (number - lag) % 10));
        let capture = quickly(&panel(&[G1, G2, G3, G4]), texts);
        assert_open(&capture.learn(&[]), &["GRID4 acts like a digit", "--digits"]);
        assert_learned("repeated", &repeated, &capture.learn(&["--digits=3"]));
        assert_learned(
            "repeated_seen",
            &repeated,
            &capture.learn(&["--digits=3", "--saw=0.5=_89", "--saw=6.4=109"]),
        );
    }
}

#[test]
fn gaps_in_a_capture_give_the_right_digits_or_none() {
    let digits_in =
        |run: &Run| serde_json::from_str::<Value>(&run.stdout).unwrap()["digits"].clone();
    let truth = panel(&[G1, G2, G3, G4]);
    let right = digits_in(&countdown(&truth, 605, 12).learn(&["--format=json"]));
    let is_decided = |&seed: &u64| {
        let capture = countdown(&truth, 605, 12);
        capture.cut_gaps(&mut fastrand::Rng::with_seed(seed));
        let run = capture.learn(&["--format=json"]);
        assert!(run.code == 1 || digits_in(&run) == right, "seed {seed}: {run:?}");
        run.code == 0
    };
    assert!((0..40).filter(is_decided).count() >= 30);
}

#[test]
fn words_that_the_user_saw_decide_a_display_with_few_numerals() {
    let truth = panel(&[G3, G1, G2]);
    // The I is on E and F.
    let words = [[0, 0x5B, 0x5B], [0x3F, 0x71, 0x71], [0, 0x38, 0x5C], [0, 0x76, 0x30]];
    let capture = record(&truth, 8, |now| State {
        frame: truth.draw(&words[now as usize / 2000]),
        ..State::default()
    });
    let run = capture.learn(&["--saw=1=_22", "--saw=3=OFF", "--saw=5=_Lo", "--saw=7=_HI"]);
    assert_learned("words", &truth, &run);
}

#[test]
fn a_digit_with_its_own_order_that_shows_only_characters_gets_a_question() {
    // With D and E swapped, a 9 looks like an A.
    let mut truth = panel(&[G1, G2, G3]);
    truth.digits[1].swap(3, 4);
    let capture = quickly(&truth, (770..810).map(|number| number.to_string()));
    assert_open(
        &capture.learn(&["--saw=0.45=771"]),
        &["GRID2 shows no numeral", "--saw 6.15=TEXT"],
    );

    // With C and E swapped, a 2 looks like a 3 and a 3 like a 2.
    let mut truth = panel(&[G1, G2]);
    truth.digits[0].swap(2, 4);
    let capture = quickly(&truth, (20..40).chain([80; 4]).map(|number| number.to_string()));
    assert_open(&capture.learn(&["--saw=7=80"]), &["GRID1 does not follow the count", "--saw"]);
}

#[test]
fn the_best_guess_is_printed_with_what_is_open() {
    // Only a 7 tells A from D.
    let truth = Truth::on_grids(chips::tm1628(), &[G1, G2, G3], [S1, S2, S3, S4, S5, S6, S7]);
    let texts = (16..32).map(|fives| format!("{:3}", 5 * fives));
    let capture = quickly(&truth, texts);
    assert_open(&capture.learn(&[]), &["A may be", "--best-guess would print"]);
    let run = capture.learn(&["--best-guess"]);
    assert!(
        run.code == 1 && run.stderr.contains("undecided: the order of the segments"),
        "{run:?}"
    );
    assert_right("guess", &truth, &run.stdout);
}

#[test]
fn the_listing_has_dark_spells_every_press_and_the_last_frame() {
    let truth = Truth { keys: vec![Keys::K2_KS3], ..clock() };
    let capture = record(&truth, 20, |now| {
        let words = ["Err ", "Err ", " E01", " E01", "    ", "    ", "End ", "End "];
        let text = (now as usize / 1000)
            .checked_sub(12)
            .map_or(left(605, now.min(12_000)), |it| words[it].into());
        let is_down = [2, 5].contains(&(now / 1000)) && now % 1000 >= 500;
        State {
            keys: if is_down { Keys::K2_KS3 } else { Keys::empty() },
            ..showing(&truth, &text, now)
        }
    });
    let listing = capture.learn(&["--all"]).stderr;
    let end = "12.00 s  [ERR ]\n    14.00 s  [ E01]\n    16.00 s  [    ]\n    18.00 s  [EnD ]\n";
    assert!(listing.contains(end) && listing.contains("[ 9:55]"), "{listing}");
    assert_eq!(listing.matches("key K2_KS3 is pressed").count(), 2, "{listing}");
}

#[test]
fn a_glitch_does_not_lose_the_display_mode() {
    let capture = countdown(&clock(), 605, 12);
    // One clock goes missing near the end, after the last mode command.
    let vcd = std::fs::read_to_string(capture.path()).unwrap();
    let clk = vcd.split(" CLK ").next().unwrap().rsplit(' ').next().unwrap();
    let (before, after) = vcd.rsplit_once(&format!("\n0{clk}\n")).unwrap();
    std::fs::write(capture.path(), format!("{before}\n{after}")).unwrap();
    let run = capture.learn(&[]);
    assert!(run.stderr.contains("reports faults in 1 of"), "{}", run.stderr);
    assert_learned("glitch", &clock(), &run);
}

#[test]
fn noise_is_no_wiring() {
    let truth = Truth::on_grids(chips::for_seed(11), &[], A_TO_G);
    let capture = record(&truth, 30, |now| {
        let bytes = fastrand::Rng::with_seed(now.into()).u128(..).to_le_bytes();
        State { frame: tm16xx_driver::Frame::from_bytes(bytes), ..State::default() }
    });
    assert_open(&capture.learn(&[]), &["no digit counts"]);
}

#[test]
fn sightings_alone_decide_a_display_that_does_not_count() {
    let truth = panel(&[G4, G3, G2, G1]);
    let capture = slides(&truth, &["1234", "1234", "1234", "5780", "5780", "5780"]);
    assert_open(&capture.learn(&[]), &["no digit counts"]);
    assert_open(&capture.learn(&["--saw", "1=1234"]), &["A may be"]);
    assert_learned("sightings", &truth, &capture.learn(&["--saw", "1=1234", "--saw", "5s=5780"]));
}

#[test]
fn a_mode_that_is_never_set_is_open() {
    let truth = clock();
    let how = Recording { style: Style::Changes, duration_ms: 20_000, starts_late: true };
    let capture =
        Capture::record(&truth, how, |now| showing(&truth, &left(612, now).replace(' ', "0"), now));
    assert_open(&capture.learn(&[]), &["may have 5, 6 or 7 grids", "--grids"]);
    assert_learned("mode", &truth, &capture.learn(&["--grids", "7", "--saw", "18.2=09:54"]));
}

#[test]
fn icons_do_not_stand_in_for_a_digit_that_is_never_written() {
    // The icons look like the 7 that the first digit has shown since before the capture.
    let truth = panel(&[G4, G3, G2, G1]);
    let how = Recording { style: Style::Changes, duration_ms: 20_000, starts_late: true };
    let capture = Capture::record(&truth, how, |now| {
        let mut state = showing(&truth, &(7_195 + now / 1000).to_string(), now);
        A_TO_G[..3].iter().for_each(|&seg| state.frame.set(Led::new(G5, seg), now > 200));
        state
    });
    assert_open(
        &capture.learn(&["--grids=7", "--digits=4", "--saw=18.2=7213"]),
        &["GRID4", "GRID5"],
    );
}

#[test]
fn icons_that_stay_lit_as_a_1_do_not_stand_in_for_a_dark_digit() {
    let mut truth = panel(&[G3, G2, G1]);
    truth.icons = A_TO_G[1..3].iter().map(|&seg| Led::new(G6, seg)).collect();
    let capture = quickly(&truth, (15..45).map(|number| format!("{number:3}")));
    assert_open(&capture.learn(&["--digits=3"]), &[r#""15""#, r#""115""#, "--saw"]);
}

#[test]
fn icons_that_stay_lit_as_a_numeral_do_not_lend_their_1_to_the_number() {
    let mut truth = panel(&[G3, G2, G1]);
    truth.icons = [0, 1, 2, 5, 6].map(|segment| Led::new(G6, A_TO_G[segment])).into();
    let texts = (165..195).map(|number| number.to_string()).chain(["---".into()]);
    let capture = quickly(&truth, texts);
    assert_open(&capture.learn(&["--digits=3", "--saw=0.45=166"]), &["GRID3", "GRID6", "--saw"]);
    let run = capture.learn(&["--digits=3", "--saw=0.45=166", "--saw=9.2=---"]);
    assert_learned("nine", &truth, &run);
}

#[test]
fn icons_that_blink_as_a_1_do_not_complete_a_clock() {
    let truth = clock();
    let capture = record(&truth, 12, |now| {
        let mut state = showing(&truth, &left(305, now), now);
        A_TO_G[1..3].iter().for_each(|&seg| state.frame.set(Led::new(G6, seg), now % 300 < 150));
        state
    });
    let module = capture.learn(&[]).stdout;
    assert_eq!(module.matches("Digit::on_grid").count(), 3, "{module}");
    assert_open(&capture.learn(&["--digits=4"]), &["GRID4", "GRID6"]);
}

#[test]
fn flags_that_cannot_be_true_are_refused() {
    let capture = countdown(&clock(), 605, 12);
    for (flags, message) in [
        (["--saw", "12:34"], "SECONDS=TEXT"),
        (["--saw", "nan=1"], "SECONDS=TEXT"),
        (["--saw", "99=12:34"], "outside the capture"),
        (["--name", "G9_S1=x"], "G5_S1"),
        (["--name", "G1_S11=x"], "the chip has no G1_S11"),
        (["--name", "1 2 3 4 5 6=x"], "a key's code"),
        (["--name", "K3_KS1=x"], "no pins for the key"),
        (["--grids", "8"], "4, 5, 6 or 7"),
        (["--grids", "5"], "the capture sets the mode with 7 grids"),
        (["--digits", "0"], "1..=16"),
    ] {
        let run = capture.learn(&flags);
        assert_eq!((run.code, &*run.stdout), (2, ""), "{flags:?}");
        assert!(run.stderr.contains(message), "{flags:?}: {}", run.stderr);
    }
}

#[test]
fn long_lists_and_long_names_are_formatted_too() {
    let mut truth = clock();
    let in_the_margin = |led: &Led| led.seg() > S7;
    truth.icons = truth.chip.map.leds().filter(in_the_margin).collect();
    truth.keys = truth.chip.keys.iter().collect();
    let name = |(pins, _)| format!("--name={pins}={}", "a very long name ".repeat(9));
    let names: Vec<_> = truth.chip.keys.iter_names().map(name).collect();
    let flags: Vec<_> = names.iter().map(String::as_str).collect();
    assert_learned("long", &truth, &countdown(&truth, 605, 12).learn(&flags));
}

#[test]
fn the_picture_has_the_names() {
    let capture = countdown(&Truth { icons: vec![WIFI], ..clock() }, 605, 12);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("panel.svg");
    let run = capture.learn(&["--name", "G5_S1=<wifi>", "--svg", path.to_str().unwrap()]);
    assert_eq!(run.code, 0, "{}", run.stderr);
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(svg.contains("<svg") && svg.contains("&lt;wifi&gt;"), "{svg}");

    let run = capture.learn(&["--svg", folder.path().to_str().unwrap()]);
    assert!(run.code == 2 && run.stdout.contains("DIGITS"), "{run:?}");
}
