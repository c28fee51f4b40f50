//! `export`, with what it prints compiled and compared with the library.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use fastrand::Rng;
use itertools::Itertools;
use serde_json::{Value, json};
use tm16xx_driver::chip::Protocol;
use tm16xx_driver::panel::{Digit, Field, Segments};
use tm16xx_driver::sim::{self, Sim};
use tm16xx_driver::transport::{ReadTransport, TwoWire};
use tm16xx_driver::{Driver, Frame, Grid, Keys, Led, Seg};

use crate::chips::{self, TestChip};
use crate::compiled::{self, succeed};
use crate::truth::{DOT, LOWER, MARKS, Truth};
use crate::{Run, file_with, tm16xx};

/// Names that would end a string or a comment, or be taken for code or markup.
const NAMES: [&str; 6] = ["*/ \"x\\", "??/", "°C\n1", "count", "<b>&", "count"];

const TEXTS: [&str; 14] = [
    "", "1", "1234", "12:34", "9:59", "1.5", ".5", "1..", "-5°C", "Err", "12345678", "A,b", "K*W",
    "1:2",
];

/// A panel as its file and as the library has it.
struct Case {
    chip: TestChip,
    file: Value,
    digits: Vec<Digit>,
    icons: Vec<Led>,
    keys: Vec<Keys>,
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

    fn of(truth: &Truth) -> Self {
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

    fn export(&self, format: &str) -> String {
        let file = file_with(&format!("\u{FEFF}{:#}", self.file));
        let run = Run::of(tm16xx().args(["export", "--format", format]).arg(file.path()));
        assert_eq!(run.code, 0, "{}", run.stderr);
        run.stdout
    }
}

/// Dots, a colon, icons and keys, and sometimes a half digit.
fn random_panel(seed: u64) -> Truth {
    let rng = &mut Rng::with_seed(seed);
    let mut truth = Truth::random(chips::for_seed(seed), 4, rng);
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

fn alphanumeric_cases() -> [Case; 2] {
    ["a b c d e f g1 g2 h j k l m n dot", "a1 a2 b c d1 d2 e f g1 g2 h j k l m n"]
        .map(Case::alphanumeric)
}

/// A C program that prints the commands and bytes that it would send, and what it reads.
fn c_program(case: &Case, texts: &[&str], replies: &[Vec<u8>]) -> String {
    let mut body = String::new();
    for text in texts {
        writeln!(body, "if (!panel_draw_text(ram, \"{text}\")) printf(\"no \");\ndump();").unwrap();
        body += "panel_read_text(ram, text); printf(\"[%s]\\n\", text);\n";
    }
    body += "panel_clear_digits(ram);\n";
    for icon in 0..case.icons.len() {
        writeln!(
            body,
            "panel_set_led(ram, PANEL_ICONS[{icon}], true); dump(); puts(PANEL_ICON_NAMES[{icon}]);"
        )
        .unwrap();
    }
    for reply in replies {
        writeln!(
            body,
            "{{ uint8_t reply[PANEL_REPLY_BYTES] = {{{}}};\nfor (int key = 0; key < PANEL_KEY_COUNT; key++) \
             if (panel_is_pressed(reply, PANEL_KEYS[key])) puts(PANEL_KEY_NAMES[key]); }}",
            reply.iter().join(", ")
        )
        .unwrap();
    }
    format!(
        "#include \"panel.h\"\n#include \"panel.h\"\n#include <stdio.h>\n\
         static uint8_t ram[PANEL_RAM_BYTES];\nstatic char text[PANEL_TEXT_BYTES];\n\
         static void dump(void) {{\n#ifdef PANEL_MODE_COMMAND\nprintf(\"%02X \", PANEL_MODE_COMMAND);\n#endif\n\
         for (int i = 0; i < PANEL_RAM_BYTES; i++) printf(\"%02X=%02X \", PANEL_ADDRESS_COMMAND(i), ram[i]);\n}}\n\
         int main(void) {{\n{body}return 0;\n}}\n"
    )
}

/// Has the library's driver show a frame, and reads the keys as bytes.
fn show_and_read(chip: TestChip, mut bus: impl ReadTransport, frame: &Frame) -> Vec<u8> {
    Driver::new(chip, &mut bus).show(frame).unwrap();
    let mut reply = vec![0; chip.key_bytes];
    if !reply.is_empty() {
        bus.read(if chip.map.protocol().is_i2c() { 0x4F } else { 0x42 }, &mut reply).unwrap();
    }
    reply
}

fn on_simulator(sim: &Sim, chip: TestChip, frame: &Frame) -> Vec<u8> {
    sim.advance_ms(200);
    if chip.map.protocol() == Protocol::ThreeWire {
        show_and_read(chip, sim.bus(), frame)
    } else {
        show_and_read(chip, TwoWire::new(sim.clk(), sim.dio(), sim.delay()), frame)
    }
}

/// What the library's driver puts on the wire for a frame, as the C program prints it.
fn dump(chip: TestChip, frame: &Frame) -> String {
    let sim = Sim::new(chip.model);
    on_simulator(&sim, chip, frame);
    let words = |transfer: &sim::Transfer| match *transfer.bytes() {
        [mode @ ..0x40] => format!("{mode:02X} "),
        [first @ (0x60..0x80 | 0xC0..), ref bytes @ ..] => bytes
            .iter()
            .zip(first..)
            .map(|(byte, command)| format!("{command:02X}={byte:02X} "))
            .join(""),
        _ => String::new(),
    };
    sim.transfers().iter().map(words).join("")
}

fn reply_while_pressed(chip: TestChip, key: Keys) -> Vec<u8> {
    let sim = Sim::new(chip.model);
    sim.press(key);
    // Some chips scan only once they have been switched on.
    on_simulator(&sim, chip, &Frame::new());
    on_simulator(&sim, chip, &Frame::new())
}

#[test]
fn the_c_header_sends_and_reads_what_the_library_does() {
    let cases = (0..17).map(|seed| Case::of(&random_panel(seed))).chain(alphanumeric_cases());
    for (index, case) in cases.enumerate() {
        let field = Field::new(&case.digits);
        let mut wanted = String::new();
        for text in TEXTS {
            let mut frame = Frame::new();
            if field.text(&mut frame, text).is_err() {
                wanted += "no ";
                frame = Frame::new();
            }
            writeln!(wanted, "{}[{}]", dump(case.chip, &frame), field.read(&frame)).unwrap();
        }
        for (icon, name) in NAMES.iter().enumerate().take(case.icons.len()) {
            let frame = case.icons[..=icon].iter().copied().collect();
            writeln!(wanted, "{}{name}", dump(case.chip, &frame)).unwrap();
        }
        wanted
            .extend(case.keys.iter().flat_map(Keys::iter_names).flat_map(|(name, _)| [name, "\n"]));

        let replies =
            case.keys.iter().map(|&key| reply_while_pressed(case.chip, key)).collect_vec();
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("panel.h"), case.export("c")).unwrap();
        fs::write(folder.path().join("main.c"), c_program(&case, &TEXTS, &replies)).unwrap();
        // Both languages get every kind of digit, and take turns with the chips.
        let languages = [("cc", ["-xc", "-std=c99"]), ("c++", ["-xc++", "-std=c++11"])];
        for (turn, (compiler, language)) in languages.into_iter().enumerate() {
            if index < 17 && index % 2 != turn {
                continue;
            }
            let mut command = Command::new(compiler);
            command.args(language).args([
                "-Wall",
                "-Wextra",
                "-Wconversion",
                "-pedantic",
                "-Werror",
            ]);
            succeed(command.args(["main.c", "-o", "main"]).current_dir(&folder));
            let printed = succeed(&mut Command::new(folder.path().join("main")));
            assert_eq!(printed, wanted, "{compiler} {}", case.file);
        }
    }
}

#[test]
fn the_rust_module_has_the_files_wiring() {
    let truths = (0..17).map(random_panel).collect_vec();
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
    let case = Case::of(&random_panel(0));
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
