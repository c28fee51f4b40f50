//! `tm16xx probe` on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serialport::{SerialPort, TTYPort};

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// A pseudo-terminal, whose far end another process opens by name.
pub struct Pty {
    near: TTYPort,
    pub name: String,
    /// While no far end is open, the near one reads as hung up.
    _far: File,
}

impl Pty {
    pub fn new() -> Self {
        let (near, far) = TTYPort::pair().unwrap();
        let name = far.name().unwrap();
        // Unlike the original, a clone is not inherited by child processes, so dropping it hangs up.
        let near = near.try_clone_native().unwrap();
        Self { near, _far: File::options().read(true).write(true).open(&name).unwrap(), name }
    }

    /// What has arrived, after waiting for at most `ms`.
    pub fn read(&mut self, ms: u64) -> Vec<u8> {
        let mut buffer = [0; 4096];
        self.near.set_timeout(Duration::from_millis(ms)).unwrap();
        let len = self.near.read(&mut buffer).unwrap_or(0);
        buffer[..len].to_vec()
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.near.set_timeout(PATIENCE).unwrap();
        self.near.write_all(bytes).unwrap();
    }
}

pub struct Terminal {
    pty: Pty,
    child: Child,
    screen: Vec<u8>,
    /// How much of the screen has been answered.
    answered: usize,
    pub answers: usize,
}

impl Terminal {
    pub fn run(mut command: Command) -> Self {
        let pty = Pty::new();
        let far = || File::options().read(true).write(true).open(&pty.name).unwrap();
        command.env("NO_COLOR", "1").stdin(far()).stderr(far()).stdout(Stdio::piped());
        Self { child: command.spawn().unwrap(), pty, screen: Vec::new(), answered: 0, answers: 0 }
    }

    pub fn screen(&self) -> String {
        String::from_utf8_lossy(&self.screen).into()
    }

    /// What has been printed since the last answer, once that satisfies `is_ready`. `None` if the
    /// program ends first.
    pub fn wait_for(
        &mut self,
        is_ready: impl Fn(&str) -> bool,
        mut idle: impl FnMut(),
    ) -> Option<String> {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let has_ended = self.child.try_wait().unwrap().is_some();
            let printed = self.pty.read(if has_ended { 50 } else { 1 });
            self.screen.extend(&printed);
            let fresh = String::from_utf8_lossy(&self.screen[self.answered..]);
            if is_ready(&fresh) {
                return Some(fresh.into());
            } else if has_ended && printed.is_empty() {
                return None;
            }
            assert!(Instant::now() < deadline, "it hangs after:\n{}", self.screen());
            idle();
        }
    }

    pub fn question(&mut self, idle: impl FnMut()) -> Option<String> {
        self.wait_for(|fresh| fresh.ends_with("\n> "), idle)
    }

    pub fn answer(&mut self, line: &str) {
        self.pty.write(format!("{line}\n").as_bytes());
        self.screen.extend(format!("{line}\n").bytes());
        (self.answered, self.answers) = (self.screen.len(), self.answers + 1);
        assert!(self.answers < 200, "it never ends:\n{}", self.screen());
    }

    /// Waits for the end, and returns the exit code and standard output.
    pub fn finish(&mut self, idle: impl FnMut()) -> (i32, String) {
        self.wait_for(|_| false, idle);
        let module = std::io::read_to_string(self.child.stdout.take().unwrap()).unwrap();
        (self.child.wait().unwrap().code().unwrap(), module)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
