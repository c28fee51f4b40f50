//! What releases wrote still works. Each made the files in the folder that has its number.

use std::fs;
use std::process::Stdio;

use itertools::Itertools;
use tm16xx_bridge_protocol::Server;
use tm16xx_driver::Keys;
use tm16xx_driver::sim::{Model, Sim};

use crate::terminal::Pty;
use crate::{Run, compiled, tm16xx};

/// The answers to `tm16xx probe --demo`, and the module that it then printed.
pub const ANSWERS: &str = include_str!("release_0_1_1/demo.answers");
const MODULE: &str = include_str!("release_0_1_1/demo_module.txt");

/// Each line is a request and its reply, from the greeting to the first question. K2_KS3 is held
/// down, and 20 ms pass after each transfer.
const EXCHANGES: [(Model, &str); 3] = [
    (Model::TM1628, include_str!("release_0_1_1/tm1628.exchange")),
    (Model::TM1637, include_str!("release_0_1_1/tm1637.exchange")),
    (Model::TM1650, include_str!("release_0_1_1/tm1650.exchange")),
];

fn requests_and_replies(exchange: &str) -> impl Iterator<Item = (&str, &str)> {
    exchange.lines().map(|line| line.split_once(' ').unwrap())
}

/// Resumes the demo from an answers file, and returns the file as it is afterwards.
pub fn resume(answers: &[u8], typed: &str) -> (Run, String) {
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&file, answers).unwrap();
    let run = Run::with_input(tm16xx().args(["probe", "--demo", "--answers"]).arg(&file), typed);
    (run, fs::read_to_string(&file).unwrap())
}

#[test]
fn its_answers_give_the_wiring_of_its_module_and_that_still_compiles() {
    let (run, saved) = resume(ANSWERS.as_bytes(), "n\n");
    assert_eq!(run.code, 0, "{}", run.stderr);
    assert!(saved.lines().eq(ANSWERS.lines()), "{saved}");

    let descriptions = compiled::compile("release", &[MODULE, &run.stdout]);
    assert_eq!(descriptions[0], descriptions[1]);
    let is_named_part = |line: &&str| line.contains(": Led =") || line.contains(": Keys =");
    let parts = MODULE.lines().filter(is_named_part).collect_vec();
    assert_eq!(parts.len(), 6);
    assert_eq!(run.stdout.lines().filter(is_named_part).collect_vec(), parts);
}

#[test]
fn todays_bridge_answers_its_tool_as_its_bridge_did() {
    for (model, exchange) in EXCHANGES {
        let sim = Sim::new(model);
        sim.press(Keys::K2_KS3);
        sim.advance_ms(200);
        let mut server = Server::new(sim.stb(), sim.clk(), sim.dio(), sim.delay());
        for (request, reply) in requests_and_replies(exchange) {
            let replies = format!("\n{request}\n")
                .into_bytes()
                .into_iter()
                .filter_map(|byte| server.receive(byte));
            let sent: String = replies.flat_map(|reply| reply.line()).map(char::from).collect();
            assert_eq!(sent, format!("{reply}\n"), "{} {request}", model.name());
            sim.advance_ms(20);
        }
    }
}

#[test]
fn todays_tool_talks_to_its_bridge_as_its_tool_did() {
    for (model, exchange) in EXCHANGES {
        let (mut port, folder) = (Pty::new(), tempfile::tempdir().unwrap());
        let mut command = tm16xx();
        command.args(["probe", "--chip", model.name(), "--port", &port.name]);
        command.current_dir(folder.path()).stdin(Stdio::null()).stderr(Stdio::piped());
        let mut probe = command.spawn().unwrap();
        for (request, reply) in requests_and_replies(exchange) {
            let mut heard = Vec::new();
            while heard.len() < request.len() + 2 && probe.try_wait().unwrap().is_none() {
                heard.extend(port.read(10));
            }
            assert_eq!(String::from_utf8(heard).unwrap(), format!("\n{request}\n"));
            port.write(format!("{reply}\n").as_bytes());
        }
        let output = probe.wait_with_output().unwrap();
        let screen = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(1) && screen.contains("\n1. "), "{screen}");
    }
}

#[test]
fn a_wiring_file_of_0_1_2_is_read_whole_and_gives_the_lines_that_it_gave() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/wiring/release_0_1_2");
    let run = |arguments: &str| {
        compiled::succeed(tm16xx().args(arguments.split(' ')).current_dir(folder))
    };
    assert!(
        run("export --format json panel.json")
            .lines()
            .eq(include_str!("release_0_1_2/panel.json").lines())
    );

    let listing = run("read --json --wiring panel.json capture.vcd");
    let of_old_types = listing.lines().filter(|line| !line.starts_with(r#"{"type":"icon""#));
    assert_eq!(
        of_old_types.collect_vec(),
        include_str!("release_0_1_2/read.jsonl").lines().collect_vec()
    );
}
