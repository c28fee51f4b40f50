//! Runs the tool on a file.

use std::io::{Cursor, Write};
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;
use zip::write::{SimpleFileOptions, ZipWriter};

pub const NAMES: [&str; 3] = ["STB", "CLK", "DIO"];

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            code: output.status.code().expect("no signal ends it"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// The JSON lines of one type.
    pub fn objects(&self, kind: &str) -> Vec<Value> {
        let objects = self.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        objects.filter(|object| object["type"] == kind).collect()
    }

    /// The bytes of each transfer in the JSON lines.
    pub fn bytes(&self) -> Vec<Vec<u8>> {
        let bytes = |transfer: Value| serde_json::from_value(transfer["bytes"].clone()).unwrap();
        self.objects("transfer").into_iter().map(bytes).collect()
    }

    #[track_caller]
    pub fn assert_prints(&self, code: i32, text: &str) {
        assert!(self.code == code && self.stdout.contains(text), "{}{}", self.stdout, self.stderr);
    }

    #[track_caller]
    pub fn assert_refused(&self, reason: &str) {
        assert!(self.code == 2 && self.stderr.contains(reason), "{self:?}");
    }
}

/// `flags` are separated by spaces.
pub fn command(flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tm16xx"));
    command.arg("decode").args(flags.split_whitespace()).env_remove("CLICOLOR_FORCE");
    command
}

/// The file has no extension, so only its content can tell its format.
pub fn decode(flags: &str, content: impl AsRef<[u8]>) -> Run {
    let file = saved(content);
    command(flags).arg(file.path()).output().unwrap().into()
}

pub fn decode_all(flags: &str, contents: &[impl AsRef<[u8]>]) -> Run {
    let files = Vec::from_iter(contents.iter().map(saved));
    command(flags).args(files.iter().map(|file| file.path())).output().unwrap().into()
}

pub fn saved(content: impl AsRef<[u8]>) -> tempfile::NamedTempFile {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    file
}

/// One of the files that `tests/captures/make.py` writes.
pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/captures").join(name))
        .unwrap()
}

pub fn text_fixture(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
