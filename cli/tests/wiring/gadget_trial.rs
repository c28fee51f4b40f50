//! `learn` on hundreds of thermostats, scales and the like. `--nocapture` shows the tally.

use itertools::Itertools;
use serde_json::Value;
use tm16xx_driver::{Frame, Led};

use crate::appliance::Capture;
use crate::countdown::masks;
use crate::gadget::{Flaw, Gadget, Quirk};
use crate::truth::{DOT, TrueDigit, Truth};
use crate::{Run, for_seeds};

const TRIALS: u64 = 120;
/// How often the user follows the advice to add a `--saw`.
const MOST_RETRIES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Verdict {
    Right,
    Undecided,
    Wrong,
}

fn trial_count() -> u64 {
    std::env::var("LEARN_TRIALS").map_or(TRIALS, |count| count.parse().unwrap())
}

/// The digits in a wiring file.
fn digits_in(file: &str, truth: &Truth) -> Vec<TrueDigit> {
    let led = |name: &Value| {
        let has_name = |led: &Led| *name == format!("{:?}_{:?}", led.grid(), led.seg());
        truth.chip.map.leds().find(has_name)
    };
    let names = ["a", "b", "c", "d", "e", "f", "g", "dot", "colon", "colon_lower"];
    let file: Value = serde_json::from_str(file).unwrap();
    let digits = file["digits"].as_array().unwrap().iter();
    digits.map(|digit| names.map(|name| led(&digit[name]))).collect()
}

/// A wiring is right if it has the true digits. Four things that no capture shows are excused:
/// digits that never light, a dot that is listed as an icon, an order of segments that differs only
/// where a quirky digit or a sign is never lit, and which of two registers that always agree is
/// the digit.
fn is_right(gadget: &Gadget, file: &str) -> bool {
    let truth = &gadget.truth;
    let mut learned = Truth { digits: digits_in(file, truth), ..truth.clone() };
    if let Some((digit, copy)) = gadget.repeat.filter(|_| gadget.flaw == Some(Flaw::Repeat)) {
        for led in learned.digits.iter_mut().flat_map(|it| &mut it[..7]).filter(|it| it.is_some()) {
            *led =
                copy.iter().position(|it| it == led).map_or(*led, |slot| truth.digits[digit][slot]);
        }
    }
    let Some(missing) = truth.digits.len().checked_sub(learned.digits.len()) else { return false };
    let shown = gadget.texts.iter().map(|text| masks(text)).collect_vec();
    let icons: Frame = truth.icons.iter().copied().collect();

    let reads_alike = |masks: &Vec<u16>| {
        let strokes = |masks: &[u16]| masks.iter().map(|mask| mask & 0x7F).collect_vec();
        let read = learned.read(&(truth.draw(masks) | icons));
        masks[..missing].iter().all(|&mask| mask == 0)
            && strokes(&read) == strokes(&masks[missing..])
    };
    let is_wired_alike = |(digit, learned): (usize, &TrueDigit)| {
        let wanted = &truth.digits[digit];
        let has_true_marks =
            learned[DOT..].iter().zip(&wanted[DOT..]).all(|(a, b)| a.is_none() || a == b);
        let is_only_a_sign = shown.iter().all(|masks| matches!(masks[digit], 0 | 0x40));
        let is_excused = gadget.odd_digit == Some(digit) || is_only_a_sign;
        has_true_marks && (is_excused || learned[..7] == wanted[..7])
    };
    shown.iter().all(reads_alike) && (missing..).zip(&learned.digits).all(is_wired_alike)
}

fn learn(gadget: &Gadget, capture: &Capture, seed: u64, flags: &[String]) -> (Verdict, Run) {
    let all_flags = flags.iter().map(String::as_str).chain(["--format=json"]).collect_vec();
    let run = capture.learn(&all_flags);
    let verdict = match run.code {
        0 if is_right(gadget, &run.stdout) => Verdict::Right,
        0 => Verdict::Wrong,
        _ => Verdict::Undecided,
    };
    let story = format!(
        "seed {seed}, {:?} {:?} {:?} {flags:?}\n{:?}",
        gadget.kind, gadget.quirk, gadget.flaw, gadget.texts
    );
    if verdict == Verdict::Undecided {
        let advice = run.stderr.lines().filter(|line| line.contains("to settle it")).join("\n");
        let is_open = run.code == 1 && !advice.is_empty();
        let saw_a_gap =
            gadget.flaw == Some(Flaw::Gaps) && run.stderr.contains("before its first write");
        assert!((is_open || saw_a_gap) && run.stdout.is_empty(), "{story}\n{run:?}");
        let has_width = flags.iter().any(|flag| flag.starts_with("--digits"));
        assert!(!(has_width && advice.contains("--digits")), "{story}\n{advice}");
    }
    if verdict == Verdict::Wrong {
        let report = run.stderr.lines().filter(|line| !line.contains(" s  ")).join("\n");
        println!("wrong: {story}\n{:?}\n{report}\n{}", gadget.truth.digits, run.stdout);
    }
    (verdict, run)
}

/// Starts with `flags`, and adds each `--saw` that `learn` asks for.
fn follow_advice(
    gadget: &Gadget,
    capture: &Capture,
    seed: u64,
    mut flags: Vec<String>,
) -> Vec<Verdict> {
    let mut verdicts = Vec::new();
    for _ in 0..=MOST_RETRIES {
        let (verdict, run) = learn(gadget, capture, seed, &flags);
        verdicts.push(verdict);
        let asked = run.stderr.split_once("with --saw ").and_then(|(_, rest)| rest.split_once('='));
        let Some(seconds) = asked.and_then(|(time, _)| time.parse().ok()) else { break };
        assert!(!flags.contains(&gadget.saw(seconds)), "seed {seed}: {}", run.stderr);
        flags.push(gadget.saw(seconds));
    }
    verdicts
}

#[test]
fn no_gadget_is_learned_wrongly_half_need_no_flags_and_nine_in_ten_need_only_true_ones() {
    let count = trial_count();
    let trial = |gadget: Gadget, seed| {
        let capture = gadget.record();
        let advised = follow_advice(&gadget, &capture, seed, Vec::new());
        let flagged = follow_advice(&gadget, &capture, seed, gadget.true_flags());
        (gadget, [advised[0], advised[advised.len() - 1], flagged[0], flagged[flagged.len() - 1]])
    };
    let trials = for_seeds(count, 2, |seed| trial(Gadget::random(seed), seed));
    let flawed = for_seeds(count, 2, |seed| {
        let flaws = [Flaw::Gaps, Flaw::Repeat, Flaw::Gaps, Flaw::LateRepeat, Flaw::Gaps];
        Some(trial(Gadget::random(seed).with_flaw(flaws[seed as usize % 5])?, seed))
    });
    let flawed = flawed.into_iter().flatten().collect_vec();

    println!("right/undecided/wrong: unaided, with advice, with true flags, with flags and advice");
    let by_kind = trials.iter().map(|(gadget, verdicts)| (format!("{:?}", gadget.kind), verdicts));
    let by_quirk =
        trials.iter().map(|(gadget, verdicts)| (format!("quirk {:?}", gadget.quirk), verdicts));
    let all = trials.iter().map(|(_, verdicts)| ("total".to_owned(), verdicts));
    let by_flaw = flawed
        .iter()
        .map(|(gadget, verdicts)| (format!("with {:?}", gadget.flaw.unwrap()), verdicts));
    for (group, rows) in by_kind
        .chain(by_flaw)
        .chain(by_quirk)
        .chain(all)
        .into_group_map()
        .into_iter()
        .sorted_by_key(|(group, _)| group.clone())
    {
        let tally = |column: usize| {
            let count = |verdict| rows.iter().filter(|row| row[column] == verdict).count();
            [Verdict::Right, Verdict::Undecided, Verdict::Wrong].map(count).iter().join("/")
        };
        println!("{group}: {}", (0..4).map(tally).join(", "));
    }

    let wrong = trials.iter().chain(&flawed).filter(|(_, row)| row.contains(&Verdict::Wrong));
    assert_eq!(
        wrong.map(|(gadget, _)| gadget.seed).collect_vec(),
        [0; 0],
        "the seeds of wrong wirings"
    );
    // A digit with an order of its own is for `probe` to find.
    let learnable =
        trials.iter().filter(|(gadget, _)| gadget.quirk != Quirk::OwnOrder).collect_vec();
    let right =
        |column: usize| learnable.iter().filter(|(_, row)| row[column] == Verdict::Right).count();
    assert!(2 * right(0) >= learnable.len() && 8 * right(2) >= 7 * learnable.len());
    assert!(10 * right(3) >= 9 * learnable.len());
}

#[test]
fn a_line_of_icons_is_never_taken_for_a_digit_once_the_width_is_given() {
    let wrong = for_seeds(trial_count() / 3, 2, |seed| {
        let gadget = Gadget::random(seed).with_flaw(Flaw::IconLine)?;
        let capture = gadget.record();
        let flags = [vec![format!("--digits={}", gadget.truth.digits.len())], gadget.true_flags()];
        let verdicts = flags.map(|flags| follow_advice(&gadget, &capture, seed, flags)).concat();
        verdicts.contains(&Verdict::Wrong).then_some(seed)
    });
    assert_eq!(wrong.into_iter().flatten().collect_vec(), [0; 0], "the seeds of wrong wirings");
}
