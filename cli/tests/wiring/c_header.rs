//! The C header, compiled and compared with the library and the datasheets.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use itertools::Itertools;
use serde_json::json;
use tempfile::{NamedTempFile, TempDir};
use tm16xx_driver::chip::Protocol;
use tm16xx_driver::panel::Field;
use tm16xx_driver::sim::{self, Sim};
use tm16xx_driver::transport::{ReadTransport, TwoWire};
use tm16xx_driver::{Driver, Frame, Keys};

use crate::chips::{self, TestChip};
use crate::compiled::succeed;
use crate::export::{Case, NAMES, alphanumeric_cases, random_panel};
use crate::{Run, file_with, readings, tm16xx};

const TEXTS: [&str; 14] = [
    "", "1", "1234", "12:34", "9:59", "1.5", ".5", "1..", "-5°C", "Err", "12345678", "A,b", "K*W",
    "1:2",
];

pub struct Program(TempDir);

impl Program {
    pub fn new(headers: &[(&str, &str)], main: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in headers.iter().chain([&("main.c", main)]) {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    /// The command that runs it, or what the compiler said.
    pub fn compile(&self, is_cpp: bool, flags: &[&str]) -> Result<Command, String> {
        let mut compiler = Command::new(if is_cpp { "c++" } else { "cc" });
        compiler.args(if is_cpp { ["-xc++", "-std=c++11"] } else { ["-xc", "-std=c99"] });
        compiler.args(["-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-pedantic", "-Werror"]);
        let run = Run::of(compiler.args(flags).args(["main.c", "-o", "main"]).current_dir(&self.0));
        if run.code == 0 { Ok(Command::new(self.0.path().join("main"))) } else { Err(run.stderr) }
    }
}

fn header(wiring: &NamedTempFile, prefix: &str) -> String {
    succeed(tm16xx().args(["export", "--format=c", "--prefix", prefix]).arg(wiring.path()))
}

/// Runs `body`, in which each `CHECK` has to hold.
fn check(headers: &[(&str, &str)], body: &str) -> Result<(), String> {
    let includes = headers.iter().map(|(name, _)| format!("#include \"{name}\"\n")).join("");
    let main = format!(
        "#include <assert.h>\n#define CHECK assert\n{includes}int main(void) {{\n{body}\n}}\n"
    );
    succeed(&mut Program::new(headers, &main).compile(false, &["-fsanitize=address,undefined"])?);
    Ok(())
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
    let cases = (0..17)
        .map(|seed| Case::of(&random_panel(chips::for_seed(seed), seed)))
        .chain(alphanumeric_cases());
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
        let program =
            Program::new(&[("panel.h", &case.export("c"))], &c_program(&case, &TEXTS, &replies));
        // Both languages get every kind of digit, and take turns with the chips.
        for is_cpp in [false, true].into_iter().filter(|&it| index >= 17 || it == (index % 2 == 1))
        {
            let printed = succeed(&mut program.compile(is_cpp, &[]).unwrap());
            assert_eq!(printed, wanted, "{}", case.file);
        }
    }
}

#[test]
fn a_field_is_drawn_on_and_read_by_its_name() {
    let body = r#"
        uint8_t ram[PANEL_RAM_BYTES] = {0}, level = 0, decimals = 9;
        char text[PANEL_TEXT_BYTES];
        #define SHOWS(wanted) (panel_read_text(ram, text), strcmp(text, wanted) == 0)
        CHECK(panel_draw_text_at(ram, 0, "16") && panel_draw_text_at(ram, 0, "17") && SHOWS("17  "));
        CHECK(!panel_draw_text_at(ram, 1, "2345") && SHOWS("17  "));
        CHECK(panel_draw_field_number(ram, PANEL_FIELD_WATER, -5, 0) && SHOWS("17-5"));
        CHECK(!panel_draw_field_number(ram, PANEL_FIELD_WATER, 100, 0) && SHOWS("17  "));
        CHECK(!panel_draw_field_number(ram, PANEL_FIELD_TARGET, 15, 1) && SHOWS("    "));
        CHECK(!panel_draw_field_number(ram, PANEL_FIELD_TARGET, INT32_MIN, 4) && SHOWS("    "));
        CHECK(panel_draw_field_text(ram, PANEL_FIELD_ERROR, "E2") && SHOWS("E2  "));
        CHECK(panel_draw_field_text(ram, PANEL_FIELD_TARGET, "34") && SHOWS("  34"));

        panel_listener listener;
        panel_listen_init(&listener);
        const uint8_t write[] = {0xC0, 0, 0, 0, 0, 0x4F, 0, 0x66, 0, 1, 0, 3, 0};
        const uint8_t idle[] = {0x42, 0x1B, 0x1B}, heater[] = {0x42, 0, 0};
        panel_listen_transfer(&listener, write, sizeof write);
        panel_listen_transfer(&listener, idle, sizeof idle);
        for (uint32_t ms = 0; ms < 2000; ms += 10) panel_listen_update(&listener, ms);
        int32_t value = 0;
        CHECK(panel_read_field(&listener, PANEL_FIELD_WATER, &value, &decimals));
        CHECK(!panel_read_field(&listener, PANEL_FIELD_TARGET, &value, &decimals));
        CHECK(value == 34 && decimals == 0);
        CHECK(panel_read_bar(&listener, PANEL_BAR_LEVEL, &level) && level == 2);
        CHECK(!panel_read_key(&listener, PANEL_KEY_HEATER) && !panel_read_key(&listener, PANEL_KEY_UP));
        panel_listen_transfer(&listener, heater, sizeof heater);
        panel_listen_update(&listener, 2000);
        CHECK(panel_read_key(&listener, PANEL_KEY_HEATER) && !panel_read_key(&listener, PANEL_KEY_UP));
    "#;
    check(&[("panel.h", &header(&readings::hot_tub(), "panel"))], body).unwrap();
}

/// The values are the datasheets'.
#[test]
fn panels_with_their_own_prefixes_share_a_program_and_each_has_its_commands() {
    let of_chip = |chip: &str, keys: &[&str]| {
        let keys = keys.iter().map(|key| json!({"key": key})).collect_vec();
        header(&file_with(&json!({"version": 1, "chip": chip, "keys": keys}).to_string()), chip)
    };
    let headers = [
        ("a.h", of_chip("tm1650", &["K1_KS1", "K1_KS2", "K1_KS3"])),
        ("b.h", of_chip("tm1637", &[])),
        ("c.h", of_chip("fd6551", &[])),
        ("d.h", of_chip("fd655", &[])),
    ];
    let body = "
        CHECK(TM1637_DATA_COMMAND == 0x40 && TM1637_BRIGHTNESS_COMMAND(7) == 0x8F);
        CHECK(TM1650_BRIGHTNESS_BYTE(0) == 0x11 && TM1650_BRIGHTNESS_BYTE(7) == 0x01);
        CHECK(FD6551_BRIGHTNESS_BYTE(0) == 0x0F && FD6551_BRIGHTNESS_BYTE(7) == 0x01);
        CHECK(FD655_BRIGHTNESS_BYTE(0) == 0x21 && FD655_BRIGHTNESS_BYTE(7) == 0x01);
        CHECK(TM1650_I2C_ADDRESS(TM1650_CONTROL_COMMAND) == 0x24);
        CHECK(TM1650_I2C_ADDRESS(TM1650_ADDRESS_COMMAND(1)) == 0x35);
        const uint8_t both[] = {0x7C};
        CHECK(tm1650_is_pressed(both, TM1650_KEYS[0]) && tm1650_is_pressed(both, TM1650_KEYS[1]));
        CHECK(!tm1650_is_pressed(both, TM1650_KEYS[2]));";
    check(&headers.each_ref().map(|(name, text)| (*name, text.as_str())), body).unwrap();
}

#[test]
fn two_panels_with_one_prefix_do_not_compile() {
    let [one, other] =
        [readings::hot_tub(), readings::wiring(json!({}))].map(|it| header(&it, "panel"));
    let errors = check(&[("a.h", &one), ("b.h", &other)], "").unwrap_err();
    assert!(errors.contains("Export one of the two with --prefix"), "{errors}");
}
