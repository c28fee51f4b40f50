//! A simulated panel behind a bridge on a pseudo-terminal, and a user who looks at it.

use std::io::{BufRead, BufReader, Lines, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use itertools::Itertools;
use tm16xx_bridge_protocol::Server;
use tm16xx_driver::sim::{Delay, Pin, Sim};
use tm16xx_driver::{Frame, Keys};

use crate::terminal::{PATIENCE, Pty, Terminal};
use crate::truth::Truth;
use crate::user::{self, Look};

/// Icon names that need work to become identifiers.
pub const ICONS: [&str; 6] = ["wi-fi", "keep warm", "°c", "2 cups", "g1", "digits"];
pub const KEYS: [&str; 3] = ["stop", "temp +", "back"];

enum Bridge {
    /// The firmware's server, compiled for the host.
    Native(Server<Pin, Pin, Pin, Delay>),
    /// The firmware's image in rp2040js. `tests/firmware/bridge.js` describes the lines.
    Emulated(Child, Lines<BufReader<ChildStdout>>),
}

pub struct Bench {
    pub truth: Truth,
    pub sim: Sim,
    pub port: Pty,
    bridge: Bridge,
    folder: tempfile::TempDir,
    /// What is lit, and for how many replies it has been.
    lit: (Frame, usize),
    keys_pressed: usize,
}

impl Bench {
    pub fn new(truth: Truth) -> Self {
        let sim = Sim::new(truth.chip.model);
        sim.advance_ms(200);
        let bridge = Bridge::Native(Server::new(sim.stb(), sim.clk(), sim.dio(), sim.delay()));
        let (port, folder) = (Pty::new(), tempfile::tempdir().unwrap());
        Self { truth, sim, port, bridge, folder, lit: (Frame::new(), 0), keys_pressed: 0 }
    }

    pub fn emulated(truth: Truth, uf2: &Path) -> Self {
        let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/firmware/bridge.js");
        let mut node = Command::new("node");
        node.arg(script).arg(uf2).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut node = node.spawn().unwrap();
        let lines = BufReader::new(node.stdout.take().unwrap()).lines();
        let mut bench = Self::new(truth);
        bench.bridge = Bridge::Emulated(node, lines);
        // It ends at the first look at the port, when USB is up.
        bench.serve();
        bench
    }

    pub fn start(&self) -> Terminal {
        let mut command = crate::tm16xx();
        command.args(["probe", "--chip", self.truth.chip.model.name(), "--port", &self.port.name]);
        command.current_dir(self.folder.path());
        Terminal::run(command)
    }

    /// Lets the bridge deal with what the host has sent.
    pub fn serve(&mut self) {
        let replies = match &mut self.bridge {
            Bridge::Native(server) => {
                let requests = self.port.read(1);
                let replies = requests.into_iter().filter_map(|byte| server.receive(byte));
                replies.flat_map(|reply| reply.line()).collect()
            }
            Bridge::Emulated(node, lines) => emulate(node, lines, &self.sim, &mut self.port),
        };
        self.port.write(&replies);
        self.sim.clear_history();
        let count = replies.iter().filter(|&&byte| byte == b'\n').count();
        let lit = self.sim.lit();
        self.lit = (lit, if lit == self.lit.0 { self.lit.1 + count } else { 0 });
    }

    fn look(&self, lit: &Frame) -> Look {
        let icons = self.truth.icons.iter().zip(ICONS.iter().cycle()).filter(|it| lit.get(*it.0));
        Look { digits: self.truth.read(lit), icons: icons.map(|it| it.1.to_string()).collect() }
    }

    /// The next question and its true answer, or `None` at the end.
    pub fn next(&mut self, terminal: &mut Terminal) -> Option<(String, String)> {
        let question = terminal.question(|| self.serve())?;
        if question.contains("Press a key") {
            let Some(&key) = self.truth.keys.get(self.keys_pressed) else {
                return Some((question, "n".into()));
            };
            self.sim.press(key);
            self.sim.advance_ms(200);
            terminal
                .wait_for(|fresh| fresh.ends_with("What is it called?\n> "), || self.serve())?;
            self.sim.release(Keys::all());
            self.sim.advance_ms(200);
            self.keys_pressed += 1;
            return Some((question, KEYS[self.keys_pressed - 1].into()));
        }

        let mut frames = vec![self.sim.lit()];
        let deadline = Instant::now() + PATIENCE;
        while question.contains("in turn") && frames.len() < 4 {
            assert!(Instant::now() < deadline, "the test digits do not take turns");
            self.serve();
            // A frame that outlasts the transfers of one update is whole.
            if self.lit.1 > 7 && !frames.contains(&self.lit.0) {
                frames.push(self.lit.0);
            }
        }
        let looks = frames.iter().map(|frame| self.look(frame)).collect_vec();
        let everything = self.look(&Frame::from_bytes([0xFF; 16]));
        let shapes = everything.digits.iter().map(|mask| mask & 0x7F).collect_vec();
        let answer = user::answer(&question, &looks, &shapes);
        Some((question, answer))
    }

    /// Answers truly to the end, and returns the module.
    pub fn complete(&mut self, terminal: &mut Terminal) -> String {
        while let Some((_, answer)) = self.next(terminal) {
            terminal.answer(&answer);
        }
        let (code, module) = terminal.finish(|| ());
        assert_eq!(code, 0, "{}", terminal.screen());
        assert_eq!(self.sim.violations(), []);
        module
    }
}

/// Connects the emulator's pins to the simulator until it next looks at the port. Returns what it
/// sent over USB.
fn emulate(
    node: &mut Child,
    lines: &mut Lines<BufReader<ChildStdout>>,
    sim: &Sim,
    port: &mut Pty,
) -> Vec<u8> {
    let mut sent = Vec::new();
    let reply = |text: String| writeln!(node.stdin.as_ref().unwrap(), "{text}").unwrap();
    loop {
        let line = lines.next().expect("the emulator ended").unwrap();
        let (elapsed_ns, event, value) = line.splitn(3, ' ').collect_tuple().expect(&line);
        sim.delay().delay_ns(elapsed_ns.parse().unwrap());
        match event {
            "STB" => sim.stb().set_state((value == "1").into()).unwrap(),
            "CLK" => sim.clk().set_state((value == "1").into()).unwrap(),
            "DIO" => sim.dio().set_state((value == "1").into()).unwrap(),
            "sample" => reply(u8::from(sim.dio().is_high().unwrap()).to_string()),
            "sent" => sent.extend(value.split(' ').filter_map(|byte| byte.parse::<u8>().ok())),
            "port" => {
                reply(port.read(1).iter().join(" "));
                return sent;
            }
            _ => panic!("the emulator said {line}"),
        }
    }
}

impl Drop for Bridge {
    fn drop(&mut self) {
        if let Self::Emulated(node, _) = self {
            let _ = node.kill().and_then(|()| node.wait());
        }
    }
}
