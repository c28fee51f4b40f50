//! `export`, with what it prints compiled and compared with the library.

use fastrand::Rng;
use itertools::Itertools;
use serde_json::{Value, json};
use tm16xx_driver::panel::{Digit, Segments};
use tm16xx_driver::{Grid, Keys, Led, Seg};

use crate::chips::{self, TestChip};
use crate::truth::{DOT, LOWER, MARKS, Truth};
use crate::{Run, compiled, file_with, tm16xx};

/// Names that would end a string or a comment, or be taken for code or markup.
pub const NAMES: [&str; 6] = ["*/ \"x\\", "??/", "°C\n1", "count", "<b>&", "count"];

/// A panel as its file and as the library has it.
pub struct Case {
    pub chip: TestChip,
    pub file: Value,
    pub digits: Vec<Digit>,
    pub icons: Vec<Led>,
    pub keys: Vec<Keys>,
}

fn pins(led: Led) -> String {
    format!("{:?}_{:?}", led.grid(), led.seg())
}

impl Case {
    /// `digits` list the name in the file, the segment and the LED of each segment.
    fn new(truth: &Truth, digits: &[Vec<(&str, Segments, Led)>]) -> Self {
        let in_file = |digit: &Vec<(&str, Segments, Led)>| {
            Value::from_iter(digit.iter().map(|&(name, _, led)| (name, pins(led))))
        };
        let in_library = |digit: &Vec<(&str, Segments, Led)>| {
            digit.iter().fold(Digit::EMPTY, |digit, &(_, segment, led)| digit.with(segment, led))
        };
        let icons = truth
            .icons
            .iter()
            .zip(NAMES)
            .map(|(&led, name)| json!({"led": pins(led), "name": name}));
        let keys = truth.keys.iter().flat_map(Keys::iter_names).map(|(key, _)| json!({"key": key}));
        let file = json!({
            "version": 1,
            "chip": truth.chip.model.name(),
            "grids": truth.chip.map.leds().last().unwrap().grid() as u8 + 1,
            "digits": digits.iter().map(in_file).collect_vec(),
            "icons": icons.collect_vec(),
            "keys": keys.collect_vec(),
        });
        let digits = digits.iter().map(in_library).collect();
        Self {
            chip: truth.chip,
            file,
            digits,
            icons: truth.icons.clone(),
            keys: truth.keys.clone(),
        }
    }

    pub fn of(truth: &Truth) -> Self {
        let names = ["a", "b", "c", "d", "e", "f", "g", "dot", "colon", "colon_lower"];
        let segments = (0..7).map(|bit| Segments::from_bits_retain(1 << bit)).chain(MARKS);
        let digit = |leds: &[Option<Led>; 10]| {
            let all = itertools::izip!(names, segments.clone(), leds);
            all.filter_map(|(name, segment, led)| Some((name, segment, (*led)?))).collect()
        };
        Self::new(truth, &truth.digits.iter().map(digit).collect_vec())
    }

    /// Eight digits with these segments on SEG1 and up.
    fn alphanumeric(names: &'static str) -> Self {
        let digit = |grid| {
            let segment = |(name, seg): (&'static str, Seg)| {
                (name, Segments::from_name(&name.to_uppercase()).unwrap(), Led::new(grid, seg))
            };
            names.split(' ').zip(Seg::ALL).map(segment).collect()
        };
        Self::new(&Truth::on_lines(chips::for_seed(10), []), &Grid::ALL.map(digit))
    }

    pub fn export(&self, format: &str) -> String {
        let file = file_with(&format!("\u{FEFF}{:#}", self.file));
        let run = Run::of(tm16xx().args(["export", "--format", format]).arg(file.path()));
        assert_eq!(run.code, 0, "{}", run.stderr);
        run.stdout
    }
}

/// Dots, a colon, icons and keys, and sometimes a half digit.
pub fn random_panel(chip: TestChip, seed: u64) -> Truth {
    let rng = &mut Rng::with_seed(seed);
    let mut truth = Truth::random(chip, 4, rng);
    if seed % 3 == 0 {
        [0, 3, 4, 5, 6].into_iter().for_each(|segment| truth.digits[0][segment] = None);
    }
    let mut spare = truth.spare(rng);
    truth.set_colon(1, spare.pop().filter(|_| seed % 4 != 0));
    if seed % 4 == 1 {
        truth.digits[1][LOWER] = spare.pop();
    }
    truth.digits.iter_mut().filter(|_| rng.bool()).for_each(|digit| digit[DOT] = spare.pop());
    truth.add_icons_and_keys(NAMES.len(), 40, rng);
    truth
}

pub fn alphanumeric_cases() -> [Case; 2] {
    ["a b c d e f g1 g2 h j k l m n dot", "a1 a2 b c d1 d2 e f g1 g2 h j k l m n"]
        .map(Case::alphanumeric)
}

#[test]
fn the_rust_module_has_the_files_wiring() {
    let truths = (0..17).map(|seed| random_panel(chips::for_seed(seed), seed)).collect_vec();
    let modules = truths.iter().map(|truth| Case::of(truth).export("rust")).collect_vec();
    let cases = truths.iter().zip(modules.iter().map(String::as_str)).collect_vec();
    assert!(compiled::wrong("exported", &cases).is_empty());

    let [fourteen, sixteen] = alphanumeric_cases().map(|case| case.export("rust"));
    compiled::compile("alphanumeric", &[&fourteen, &sixteen]);
    let pins = (1..=16).map(|seg| format!("S{seg}")).collect_vec();
    assert!(
        fourteen.contains(&format!("A_TO_DOT: [Seg; 15] = [{}]", pins[..15].join(", "))),
        "{fourteen}"
    );
    assert!(sixteen.contains(&format!("A_TO_N: [Seg; 16] = [{}]", pins.join(", "))), "{sixteen}");
    assert!(sixteen.contains("Field::row(Digit::on_grid(G1, A_TO_N), 8)"), "{sixteen}");
}

#[test]
fn names_stay_text_in_the_file_and_in_the_picture() {
    let case = Case::of(&random_panel(chips::tm1628(), 0));
    let file: Value = serde_json::from_str(&case.export("json")).unwrap();
    assert_eq!(file["icons"], case.file["icons"]);
    let picture = case.export("svg");
    assert!(picture.contains("&lt;b&gt;&amp;") && !picture.contains("<b>"), "{picture}");
}

#[test]
fn a_board_is_exported_as_the_library_has_it() {
    let export = |board| Run::of(tm16xx().args(["export", "--board", board])).stdout;
    let module = export("led_and_key");
    for line in [
        "= Field::row(Digit::common_cathode(G1), 8);",
        "LED8: Led = Led::new(G8, S9);",
        "KEY_S5: Keys = Keys::K3_KS2;",
    ] {
        assert!(module.contains(line), "{module}");
    }
    assert!(export("tm1637_clock").contains("(G2).without_dot().with_colon(Led::new(G2, S8)),"));
    assert!(export("qyf_tm1638").contains("Field::new(&[\n    Digit::common_anode(S8),"));
}
