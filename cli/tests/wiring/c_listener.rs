//! The C header's listener is a second implementation. Here both hear the same noisy appliances.

use std::fmt::Write;
use std::process::Command;
use std::{env, fs};

use fastrand::Rng;
use itertools::Itertools;
use serde_json::json;
use tm16xx_cli::wiring::{DigitParts, Panel, file};
use tm16xx_driver::chip::{KeyScan, Protocol};
use tm16xx_driver::listen::{Change, IconState, Listener, Reader};
use tm16xx_driver::panel::Field;
use tm16xx_driver::{Frame, with_any_chip};

use crate::c_header::Program;
use crate::export::{Case, random_panel};
use crate::waveform::{self, Levels};
use crate::{Run, for_seeds};

/// One chip for each protocol, and a second three-wire one.
const CHIPS: [&str; 8] =
    ["TM1628", "TM1638", "TM1637", "HBS658", "TM1640", "TM1650", "FD6551", "FD655"];

#[derive(Debug)]
enum Call {
    Sample(Levels),
    Transfer(Vec<u8>),
    Lost,
    Update(u32),
}

struct Appliance<'a> {
    panel: &'a Panel,
    rng: Rng,
    /// One in this many transfers is disturbed.
    noise: u32,
    now_ms: u32,
    calls: Vec<Call>,
}

impl Appliance<'_> {
    fn protocol(&self) -> Protocol {
        self.panel.mode.map().protocol()
    }

    /// Shows one thing for some seconds, in one of the ways that appliances do.
    fn scene(&mut self) {
        let rng = &mut self.rng;
        let (major, minor) = (rng.u8(..20), rng.u8(..70));
        // Now and then it counts on as it goes dark.
        let next = minor + u8::from(rng.u8(..3) == 0);
        let (lit, dark) = match rng.u8(..7) {
            0 | 1 => (format!("{major:2}:{minor:02}"), format!("{major:2}{next:02}")),
            2 => (format!("{major:2}.{minor:02}"), format!("{major:2}{next:02}")),
            3 => (format!("{minor:2}{major:02}"), format!("{next:2}")),
            4 => (
                rng.choice([
                    " E02", " -1.5", " 8 8", "  Lo", "", " 0.5 ", "21°C", "C 21", " OFF", "104F",
                ])
                .unwrap()
                .into(),
                "".into(),
            ),
            _ => (format!("{minor:4}"), String::new()),
        };
        let mut frame = |text: &str| {
            let mut frame = Frame::new();
            let _ = Field::new(&self.panel.digits).text(&mut frame, text);
            frame | self.panel.icons.iter().map(|it| it.1).filter(|_| rng.u8(..5) > 0).collect()
        };
        let (lit, dark) = (frame(&lit), frame(&dark));
        let frames =
            if rng.bool() { [lit; 2] } else { [lit, dark | lit & !self.panel.digit_leds()] };
        let phases_ms = [(); 2].map(|()| rng.choice([30, 60, 100, 250, 500, 1000, 1700]).unwrap());
        let refresh_ms = rng.choice([60, 200, u32::MAX]).unwrap();
        self.noise = rng.choice([3, 20, 1000, 1000]).unwrap();

        let (start_ms, length_ms) = (self.now_ms, rng.u32(200..6000));
        let (second, change_ms) = (self.panel.digits[1], rng.u32(500..8000));
        let (mut written, mut written_ms) = (None, 0);
        self.control();
        while let Some(ms) = Some(self.now_ms.wrapping_sub(start_ms)).filter(|&ms| ms < length_ms) {
            let mut frame = frames[usize::from(ms % (phases_ms[0] + phases_ms[1]) >= phases_ms[0])];
            // Late in the scene the second digit changes, whatever the phase of the blink.
            if ms > change_ms && !(frame & second.stroke_leds()).is_dark() {
                frame = frame & !second.stroke_leds() | second.draw(0x6D);
            }
            if written.replace(frame) != Some(frame) || ms - written_ms >= refresh_ms {
                written_ms = ms;
                self.write(frame);
                self.read_keys();
            }
            let pause_ms = self.rng.choice([1, 10, 20, 20, 30]).unwrap();
            self.wait(pause_ms);
        }
        if self.rng.u8(..8) == 0 {
            let pause_ms = self.rng.choice([2000, 5000, 70_000]).unwrap();
            self.wait(pause_ms);
        }
    }

    /// Mostly it switches the display on. Now and then it sends anything at all.
    fn control(&mut self) {
        if let Some(mode) = self.panel.mode.entry.number() {
            let mode = if self.rng.u8(..10) == 0 { self.rng.u8(..4) } else { mode };
            self.send(&[mode]);
        }
        let is_on = self.rng.u8(..10) > 0;
        let off = self.rng.choice([0x00, 0x05, 0x81]).unwrap();
        match self.protocol().is_i2c() {
            true => self.send(&[0x48, if is_on { 0x01 } else { off }]),
            false => self.send(&[if is_on { 0x8F } else { 0x80 }]),
        }
        for _ in 0..self.rng.u8(..3) {
            let bytes = (0..self.rng.choice([1, 1, 2, 3, 20]).unwrap())
                .map(|_| self.rng.u8(..))
                .collect_vec();
            self.send(&bytes);
        }
    }

    fn write(&mut self, frame: Frame) {
        let mode = self.panel.mode;
        let ram =
            (0..mode.map().ram_len()).map(|at| frame.as_bytes()[mode.entry.frame_index(at.into())]);
        if self.protocol().is_i2c() {
            let first = if self.protocol() == Protocol::Tm1650 { 0x68 } else { 0x66 };
            ram.zip(0..).for_each(|(byte, at)| self.send(&[first + 2 * at, byte]));
        } else if self.rng.u8(..4) == 0 {
            self.send(&[0x44]);
            ram.zip(0xC0..).for_each(|(byte, command)| self.send(&[command, byte]));
        } else {
            self.send(&[0x40]);
            self.send(&[0xC0].into_iter().chain(ram).collect_vec());
        }
    }

    fn read_keys(&mut self) {
        let longest = self.panel.mode.chip.reply_len();
        let command = if self.protocol().is_i2c() { 0x4F } else { 0x42 };
        let reply = (0..self.rng.usize(..=longest + 1)).map(|_| match self.rng.u8(..4) {
            0 => self.rng.u8(0x44..0x80),
            1 => self.rng.u8(0xE8..),
            _ => self.rng.u8(..),
        });
        let bytes = [command].into_iter().chain(reply).collect_vec();
        if longest > 0 {
            self.send(&bytes);
        }
    }

    fn send(&mut self, bytes: &[u8]) {
        if self.rng.u8(..10) == 0 {
            return self.calls.push(Call::Transfer(bytes.to_vec()));
        }
        let mut levels = waveform::transfer(self.protocol(), bytes);
        let (at, last) = (self.rng.usize(..levels.len()), levels.len() - 1);
        let mut interruption = None;
        match (self.rng.u32(..self.noise) == 0).then(|| self.rng.u8(..7)) {
            // An edge is missed, so that two lines may change at once.
            Some(0) => _ = levels.remove(at),
            Some(1) => _ = levels.remove(0),
            Some(2) => _ = levels.remove(last - 1),
            Some(3 | 4) => {
                let mut glitch = levels[at];
                glitch[self.rng.usize(..3)] ^= true;
                levels.splice(at..at, [levels[at], glitch]);
            }
            Some(5) => interruption = Some(Call::Lost),
            Some(_) => interruption = Some(Call::Update(self.now_ms)),
            None => {}
        }
        let at = self.calls.len() + at;
        self.calls.extend(levels.into_iter().map(Call::Sample));
        if let Some(call) = interruption {
            self.calls.insert(at, call);
        }
    }

    fn wait(&mut self, ms: u32) {
        self.now_ms = self.now_ms.wrapping_add(ms);
        self.calls.push(Call::Update(self.now_ms));
    }
}

/// The calls as `listen.c` takes them.
fn script(calls: &[Call]) -> Vec<u8> {
    let bytes = |call: &Call| match call {
        Call::Sample([stb, clk, dio]) => {
            vec![u8::from(*stb) << 2 | u8::from(*clk) << 1 | u8::from(*dio)]
        }
        Call::Transfer(bytes) => [&[b't', bytes.len() as u8], &bytes[..]].concat(),
        Call::Lost => vec![b'l'],
        Call::Update(ms) => [b"u", &ms.to_be_bytes()[..]].concat(),
    };
    calls.iter().flat_map(bytes).collect()
}

/// What `listen.c` should print: one line after each update.
fn readings(chip: impl KeyScan, panel: &Panel, calls: &[Call]) -> String {
    let readouts = panel.fields.iter().map(|field| field.readout(panel)).collect_vec();
    let icons = panel.icons.iter().map(|it| it.1).collect_vec();
    let (mut listener, mut reader) =
        (Listener::new(chip), Reader::<8, 8>::of_at_most(&readouts, &icons));
    let (mut values, mut text) = (vec![String::new(); readouts.len()], String::new());
    for call in calls {
        match *call {
            Call::Sample([stb, clk, dio]) => listener.sample(stb, clk, dio),
            Call::Transfer(ref bytes) => listener.transfer(bytes),
            Call::Lost => listener.mark_lost(),
            Call::Update(now_ms) => {
                reader.update(&listener, now_ms);
                while let Some(change) = reader.next_change() {
                    if let Change::Readout { name, value, is_blinking, .. } = change {
                        let mark = if is_blinking { "~" } else { "" };
                        let value = value.map(|it| format!("{it}{mark}").replace('\u{FFFD}', "?"));
                        values[name.parse::<usize>().unwrap()] = value.unwrap_or_default();
                    }
                }
                let states = icons.iter().map(|&led| match reader.icon(led) {
                    None => '?',
                    Some(IconState::Off) => '0',
                    Some(IconState::On) => '1',
                    Some(IconState::Blinking) => '~',
                });
                let (pressed, counts) = (listener.keys(), listener.counts());
                let keys = panel.keys.iter().map(|it| u8::from(pressed.contains(it.1))).join("");
                let (values, states) = (values.join("|"), String::from_iter(states));
                let counts = [counts.accepted, counts.foreign, counts.damaged, reader.silent_ms()];
                writeln!(text, "{values}| {states} {keys} {}", counts.iter().join(" ")).unwrap();
            }
        }
    }
    text
}

/// The fields are named after their indices.
fn panel_with_fields(seed: u64) -> Case {
    let chip = CHIPS[seed as usize % CHIPS.len()];
    let mut case = Case::of(&random_panel(crate::chips::named(chip), seed));
    let when = Vec::from_iter(case.file["icons"].get(0).map(|icon| icon["led"].clone()));
    let mut fields = json!([
        {}, {"blinking": false}, {"blinking": true}, {"kind": "text"}, {"digits": [2, 3], "when": when},
        {"kind": "time"}, {"kind": "time", "when": when},
    ]);
    let list = fields.as_array_mut().unwrap();
    // Without a colon or a dot, a number and a time cannot both be unconditional.
    let has_marks =
        ["\"dot\"", "\"colon\""].iter().any(|it| case.file["digits"].to_string().contains(it));
    list.truncate(if seed % 3 == 2 || !has_marks { 5 } else { 7 });
    // The first number, or the time that has no icon, hides some of the other's rules.
    if seed % 3 == 1 {
        list.remove(seed as usize % 2 * (list.len() - 2));
    }
    list.iter_mut().zip(0..).for_each(|(field, index)| field["name"] = index.to_string().into());
    case.file["fields"] = fields;
    case
}

/// `LISTEN_TRIALS=200` runs more of them.
#[test]
fn c_and_rust_give_the_same_readings() {
    let trials = env::var("LISTEN_TRIALS").map_or(CHIPS.len() as u64, |it| it.parse().unwrap());
    for_seeds(trials, 2, |seed| {
        let case = panel_with_fields(seed);
        let panel = &file::from_json(&case.file.to_string()).unwrap();
        let calls = vec![Call::Sample(waveform::IDLE)];
        // The clock wraps on the way.
        let mut appliance =
            Appliance { panel, rng: Rng::with_seed(seed), noise: 1, now_ms: !30_000, calls };
        (0..60).for_each(|_| appliance.scene());
        let calls = &appliance.calls;
        let wanted =
            with_any_chip!(panel.mode.chip, panel.mode.entry, |chip| readings(chip, panel, calls));
        let different =
            wanted.lines().map(|line| line.rsplit_once('|').unwrap().0).unique().count();
        assert!(different > 20, "seed {seed} tests too little:\n{wanted}");

        let sanitizers = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
        let program = Program::new(&[("panel.h", &case.export("c"))], include_str!("listen.c"));
        let mut command: Command = program.compile(seed % 2 == 1, &sanitizers).unwrap();
        let script_file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&script_file, script(calls)).unwrap();
        let run = Run::of(command.stdin(script_file.reopen().unwrap()));
        assert_eq!(run.code, 0, "{}", run.stderr);
        for (update, (c, rust)) in run.stdout.lines().zip_eq(wanted.lines()).enumerate() {
            assert_eq!(c, rust, "seed {seed}, update {update}, {}", case.file);
        }
    });
}
