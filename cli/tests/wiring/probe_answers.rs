//! `probe` with answers that contradict each other, look like something else, or were saved.

use itertools::Itertools;
use serde_json::Value;

use crate::release::{ANSWERS, resume};
use crate::{Run, tm16xx};

fn demo(typed: &str) -> Run {
    let lines = typed.split(' ').join("\n") + "\n";
    Run::with_input(tm16xx().args(["probe", "--demo"]), &lines)
}

#[test]
fn a_contradiction_is_reported_at_once_and_can_be_asked_again() {
    let run = demo("y 4 n ac abcef bcdf acdeg /again");
    let (_, after) = run.stderr.split_once("> acdeg\n").unwrap();
    assert!(after.starts_with("Your answers contradict each other"), "{after}");
    assert!(after.contains("too few pins for b, f"), "{after}");
    assert!(after.split_once("> /again\n").unwrap().1.contains(" 4. Which segments"), "{after}");
}

#[test]
fn digits_without_segments_are_never_printed() {
    let run = demo("y 4 n ac abcef bcdf acdeg mixed n n n n");
    assert_eq!((run.code, &*run.stdout), (1, ""), "{}", run.stderr);

    let run = demo("y 4 n mixed mixed n again 4 n mixed mixed n drop n");
    assert_eq!(
        run.stderr.matches("these have no segments: 1, 2, 3, 4").count(),
        2,
        "{}",
        run.stderr
    );
    assert!(run.code == 0 && !run.stdout.contains("Digit"), "{run:?}");
}

#[test]
fn an_icon_or_a_key_can_have_any_name() {
    let mut lines = ANSWERS.lines().skip(1).map(String::from).collect_vec();
    lines.truncate(lines.iter().position(|line| line.starts_with('K')).unwrap());
    let icons =
        lines.join("\n").replace("wifi", "3D").replace("heat", "5G").replace("fan", "\"No, 1.\"");
    let typed = format!("{icons}\nNo\n\"n\"\n\"/stop\"\nn\n");
    let run = Run::with_input(tm16xx().args(["probe", "--demo", "--format=json"]), &typed);
    assert_eq!(run.code, 0, "{}", run.stderr);

    let file: Value = serde_json::from_str(&run.stdout).unwrap();
    let names = |list: &str| {
        let parts = file[list].as_array().unwrap().iter();
        parts.map(|part| part["name"].as_str().unwrap()).sorted().collect_vec()
    };
    assert_eq!(names("icons"), ["3D", "5G", "No, 1."]);
    assert_eq!(names("keys"), ["/stop", "No", "n"]);
}

#[test]
fn a_saved_answer_that_does_not_fit_costs_no_other() {
    let damaged = ANSWERS.replace('\r', "").replacen("\n4\n", "\nfour\n", 1);
    for typed in ["4\n", "/back\ny\n4\n"] {
        let (run, saved) = resume(damaged.as_bytes(), typed);
        assert!(run.stderr.contains("saved answer 2, \"four\", does not fit"), "{}", run.stderr);
        assert!(saved.lines().eq(ANSWERS.lines()), "{saved}");
    }
}

#[test]
fn answers_that_windows_has_saved_are_read() {
    let text = format!("\u{FEFF}{}\r\n\r\n", ANSWERS.lines().join("\r\n"));
    let utf_16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect_vec();
    for bytes in [text.as_bytes(), &utf_16] {
        assert_eq!(resume(bytes, "n\n").0.stdout, resume(ANSWERS.as_bytes(), "n\n").0.stdout);
    }
}

#[test]
fn answers_that_cannot_be_saved_are_not_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    let run = Run::of(
        tm16xx().args(["probe", "--demo", "--answers"]).arg(folder.path().join("missing/answers")),
    );
    assert!(run.code == 2 && run.stderr.contains("cannot save the answers"), "{run:?}");
    assert!(!run.stderr.contains("1. "), "{run:?}");
}
