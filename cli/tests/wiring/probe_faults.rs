//! `probe` when the user or the hardware gets something wrong.

use tm16xx_bridge_protocol::{Message, Receiver, Server, reply, request};

use crate::bench::Bench;
use crate::compiled::assert_right;
use crate::probe::usual_panel;
use crate::terminal::{Pty, Terminal};
use crate::{chips, tm16xx};

fn bench() -> Bench {
    Bench::new(usual_panel(chips::tm1628(), 3))
}

fn answer_truly(bench: &mut Bench, terminal: &mut Terminal, count: usize) {
    for _ in 0..count {
        let (_, answer) = bench.next(terminal).unwrap();
        terminal.answer(&answer);
    }
}

#[track_caller]
fn assert_fails(terminal: &mut Terminal, idle: impl FnMut(), message: &str) {
    assert_eq!(terminal.finish(idle), (2, String::new()), "{}", terminal.screen());
    assert!(terminal.screen().contains(message), "{}", terminal.screen());
}

#[test]
fn the_user_can_go_back_and_start_again() {
    let mut bench = bench();
    let mut terminal = bench.start();
    bench.next(&mut terminal);
    for (typed, next) in [
        ("/back", "1. Is anything lit?"),
        ("perhaps", "Type y or n."),
        ("", "/back"),
        ("n", "2. Is anything lit?"),
        ("/back", "1. Is anything lit?"),
        ("y", "2. Everything is lit."),
        ("17", "Type a number from 0 to 16."),
        ("4", "3. What do the digits read"),
        ("23", "Type 4 characters"),
        ("2234", "No character is shown twice"),
        ("/restart", "1. Is anything lit?"),
    ] {
        terminal.answer(typed);
        let question = terminal.question(|| bench.serve()).unwrap();
        assert!(question.contains(next), "after {typed:?}: {question}");
    }
    assert_right("back", &bench.truth.clone(), &bench.complete(&mut terminal));
}

#[test]
fn a_wrong_answer_about_an_icon_comes_right_by_itself() {
    let mut bench = bench();
    let mut terminal = bench.start();
    loop {
        let (question, answer) = bench.next(&mut terminal).unwrap();
        if question.contains("Which of these") {
            terminal.answer(if answer == "n" { "all" } else { "n" });
            break;
        }
        terminal.answer(&answer);
    }
    assert_right("mistake", &bench.truth.clone(), &bench.complete(&mut terminal));
}

#[test]
fn stopping_killing_and_a_pulled_cable_lose_no_answer() {
    let mut bench = bench();
    let mut terminal = bench.start();
    answer_truly(&mut bench, &mut terminal, 3);
    bench.next(&mut terminal);
    terminal.answer("/stop");
    assert_eq!(terminal.finish(|| bench.serve()), (1, String::new()));
    assert!(terminal.screen().contains("your answers are in tm16xx-tm1628.answers"));

    let mut terminal = bench.start();
    answer_truly(&mut bench, &mut terminal, 3);
    assert!(terminal.screen().contains("resuming at question 3"), "{}", terminal.screen());
    bench.next(&mut terminal);
    drop(terminal);

    // A killed program leaves a pseudo-terminal locked, which is not so of a real port.
    bench.port = Pty::new();
    let mut terminal = bench.start();
    answer_truly(&mut bench, &mut terminal, 2);
    assert!(terminal.screen().contains("resuming at question 5"), "{}", terminal.screen());
    bench.next(&mut terminal);
    bench.port = Pty::new();
    assert_fails(&mut terminal, || (), "is it plugged in?");

    let mut terminal = bench.start();
    let module = bench.complete(&mut terminal);
    assert!(terminal.screen().contains("resuming at question 6"), "{}", terminal.screen());
    assert_right("resumed", &bench.truth, &module);
}

#[test]
fn a_file_that_holds_something_else_is_left_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "my notes\n").unwrap();
    let mut command = tm16xx();
    command.args(["probe", "--demo", "--answers"]).arg(file.path());
    assert_fails(&mut Terminal::run(command), || (), "has no answers for the demo's TM1628");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "my notes\n");
}

#[test]
fn a_missing_port_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = tm16xx();
    command.args(["probe", "--chip", "tm1628", "--port"]).arg(folder.path().join("ttyACM0"));
    assert_fails(&mut Terminal::run(command), || (), "cannot open");
}

#[test]
fn another_device_is_not_taken_for_the_bridge() {
    let newer = |_| Message::new(1, reply::DONE, b"tm16xx bridge 2").line().collect();
    type Device = fn(Vec<u8>) -> Vec<u8>;
    let devices: [(Device, &str); 4] = [
        (|_| Vec::new(), "does not answer as the bridge does"),
        (|heard| heard, "does not answer as the bridge does"),
        (|_| b"$GP\x1B[2J\n".to_vec(), "does not answer as the bridge does"),
        (newer, "is of another version"),
    ];
    crate::for_seeds(4, 4, |index| {
        let (device, message) = devices[index as usize];
        let mut bench = bench();
        let mut terminal = bench.start();
        let talk = || {
            let heard = bench.port.read(20);
            bench.port.write(&device(heard));
        };
        assert_fails(&mut terminal, talk, message);
        assert!(!terminal.screen().contains('\x1B'));
    });
}

#[test]
fn a_bridge_that_garbles_or_falls_silent_is_reported() {
    let mut garbling = bench();
    let mut terminal = garbling.start();
    garbling.next(&mut terminal);
    garbling.port.write(b"0580FFFF\n");
    assert_fails(&mut terminal, || garbling.serve(), "sent a garbled reply");

    let mut silent = bench();
    let mut terminal = silent.start();
    silent.next(&mut terminal);
    assert_fails(&mut terminal, || (), "has stopped answering");
}

#[test]
fn a_line_that_is_typed_while_the_bridge_is_silent_is_saved() {
    let mut bench = bench();
    let mut terminal = bench.start();
    let (_, answer) = bench.next(&mut terminal).unwrap();
    // The probe is now waiting for the reply to this request.
    while bench.port.read(100).is_empty() {}
    terminal.answer(&answer);
    assert_fails(&mut terminal, || (), "has stopped answering");

    bench.port = Pty::new();
    let mut terminal = bench.start();
    bench.next(&mut terminal);
    let note = format!("resuming at question 1, which you answered \"{answer}\"");
    assert!(terminal.screen().contains(&note), "{}", terminal.screen());
}

#[test]
fn a_panel_that_is_not_plugged_in_is_reported_until_it_is() {
    for chip in [chips::tm1628(), chips::tm1637()] {
        let mut bench = Bench::new(usual_panel(chip, 3));
        bench.sim.unplug();
        let mut terminal = bench.start();
        terminal.wait_for(|screen| screen.contains("no chip answered"), || bench.serve()).unwrap();
        bench.sim.plug_in();
        terminal.wait_for(|screen| screen.contains("answers now"), || bench.serve()).unwrap();
    }
}

#[test]
fn the_bridge_refuses_what_it_cannot_do_and_goes_on() {
    let sim = bench().sim;
    let mut server = Server::new(sim.stb(), sim.clk(), sim.dio(), sim.delay());
    let mut kinds = |bytes: Vec<u8>| -> Vec<u8> {
        bytes.into_iter().filter_map(|byte| server.receive(byte)).map(|it| it.kind()).collect()
    };
    let line = |kind, body: &[u8]| Message::new(7, kind, body).line().collect::<Vec<_>>();
    for bad in [
        line(0x7F, &[]),
        line(request::WRITE, &[99, 0x40]),
        line(request::READ, &[0, 0x42, 200]),
        line(request::READ, &[0, 0x42, 0]),
        [&[b'A'; 5000][..], b"\n"].concat(),
    ] {
        assert_eq!(kinds(bad), [reply::FAILED]);
    }
    assert_eq!(sim.transfers(), []);
    assert_eq!(kinds(line(request::WRITE, &[0, 0x40])), [reply::DONE]);
    assert_eq!(sim.transfers()[0].bytes(), [0x40]);
}

#[test]
fn no_changed_or_lost_byte_passes_for_a_message() {
    let line: Vec<_> = Message::new(7, request::WRITE, &[0, 0xC0, 0x3F, 0x06]).line().collect();
    let passes = |bytes: &[u8]| {
        let mut receiver = Receiver::default();
        bytes.iter().any(|&byte| matches!(receiver.push(byte), Some(Ok(_))))
    };
    assert!(passes(&line));
    for index in 0..line.len() {
        assert!(!passes(&[&line[..index], &line[index + 1..]].concat()));
        for byte in (0..=255).filter(|byte: &u8| !byte.eq_ignore_ascii_case(&line[index])) {
            assert!(!passes(&[&line[..index], &[byte], &line[index + 1..]].concat()));
        }
    }
}
