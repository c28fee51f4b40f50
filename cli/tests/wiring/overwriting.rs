//! No output replaces an input.

use std::fs::{self, File};

use crate::{Run, tm16xx};

const CAPTURE: &str = "Time [s],STB,CLK,DIO\n0.0,1,1,1\n0.1,1,1,1\n";

#[test]
fn an_output_that_is_an_input_is_refused_under_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let capture = folder.path().join("capture.csv");
    fs::write(&capture, CAPTURE).unwrap();
    fs::hard_link(&capture, folder.path().join("link.svg")).unwrap();
    let command = |arguments: &str| {
        let mut command = tm16xx();
        command.args(arguments.split(' ')).current_dir(folder.path());
        command
    };
    let appending = || File::options().append(true).open(&capture).unwrap();
    for run in [
        Run::of(&mut command("learn --chip tm1628 capture.csv --svg ./capture.csv")),
        Run::of(&mut command("learn --chip tm1628 capture.csv --svg link.svg")),
        Run::of(
            command("learn --chip tm1628 - --svg link.svg").stdin(File::open(&capture).unwrap()),
        ),
        Run::of(&mut command("probe --demo --answers new.answers --svg new.answers")),
        Run::of(command("decode capture.csv").stdout(appending())),
        Run::of(command("read --board led_and_key capture.csv").stdout(appending())),
        Run::of(command("export capture.csv").stdout(appending())),
    ] {
        assert!(run.code == 2 && run.stderr.contains("one of the input files"), "{run:?}");
        assert_eq!(fs::read_to_string(&capture).unwrap(), CAPTURE);
    }
}
