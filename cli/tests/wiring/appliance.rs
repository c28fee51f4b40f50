//! An appliance's firmware on the simulator, and `learn` on a capture of it.

use std::fs;
use std::io::{BufWriter, Write};
use std::path::Path;

use fastrand::Rng;
use tempfile::NamedTempFile;
use tm16xx_driver::chip::Protocol;
use tm16xx_driver::listen::Listener;
use tm16xx_driver::sim::Sim;
use tm16xx_driver::transport::{Packet, ReadTransport, TwoWire};
use tm16xx_driver::{Brightness, Driver, Frame, Keys, Timing};

use crate::chips::TestChip;
use crate::truth::Truth;
use crate::{Run, tm16xx};

/// How often the firmware looks at what to show.
pub const TICK_MS: u32 = 50;

/// How the firmware writes a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Only the bytes that changed, and nothing while none does.
    Changes,
    /// The same, and everything twice a second.
    Refresh,
    /// Like `Refresh`, but each changed byte in a transfer of its own, this many ms apart.
    Torn(u32),
    /// Like `Refresh`, but it clears the display first.
    ClearFirst,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    pub frame: Frame,
    pub is_off: bool,
    pub is_dim: bool,
    pub keys: Keys,
}

#[derive(Clone, Copy, Debug)]
pub struct Recording {
    pub style: Style,
    pub duration_ms: u32,
    /// Whether the capture misses the first frame and the set-up.
    pub starts_late: bool,
}

pub struct Capture {
    chip: TestChip,
    file: NamedTempFile,
    /// The LEDs that its transfers light at some time.
    pub lit: Frame,
}

impl Capture {
    pub fn record(truth: &Truth, how: Recording, state_at: impl Fn(u32) -> State) -> Self {
        let (chip, sim) = (truth.chip, Sim::new(truth.chip.model));
        if chip.map.protocol() == Protocol::ThreeWire {
            run(&sim, chip, || sim.bus(), how, state_at);
        } else {
            let timing = Timing::from_hz(100_000).unwrap();
            let bus = || TwoWire::new(sim.clk(), sim.dio(), sim.delay()).with_timing(timing);
            run(&sim, chip, bus, how, state_at);
        }
        let mut listener = Listener::new(chip);
        let mut lit = Frame::new();
        for transfer in sim.transfers() {
            listener.transfer(transfer.bytes());
            lit |= listener.lit();
        }
        Self { chip, file: save_vcd(&sim), lit }
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// Removes three runs of lines from the file, as an analyser that cannot keep up does.
    pub fn cut_gaps(&self, rng: &mut Rng) {
        let vcd = fs::read_to_string(self.path()).unwrap();
        let mut lines: Vec<_> = vcd.lines().collect();
        let header = lines.iter().rposition(|line| line.starts_with('$')).unwrap() + 1;
        for _ in 0..3 {
            let start = rng.usize(header..lines.len());
            let length = rng.usize(4..[40, 400][start % 2]);
            lines.drain(start..lines.len().min(start + length));
        }
        fs::write(self.path(), lines.join("\n") + "\n").unwrap();
    }

    pub fn learn(&self, flags: &[&str]) -> Run {
        Run::of(
            tm16xx().args(["learn", "--chip", self.chip.model.name()]).arg(self.path()).args(flags),
        )
    }
}

pub fn save_vcd(sim: &Sim) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    let mut writer = BufWriter::new(file.as_file());
    sim.write_vcd(&mut writer).and_then(|()| writer.flush()).unwrap();
    drop(writer);
    file
}

fn run<T: ReadTransport>(
    sim: &Sim,
    chip: TestChip,
    bus: impl Fn() -> T,
    how: Recording,
    state_at: impl Fn(u32) -> State,
) {
    let mut display = Driver::new(chip, bus());
    for now in (100..how.duration_ms).step_by(TICK_MS as usize) {
        sim.advance_ms(now.saturating_sub(sim.now_ms()));
        let state = state_at(now);
        let frame = *display.frame();
        match how.style {
            _ if frame == state.frame || now == 100 => {}
            Style::ClearFirst => display.show(&Frame::new()).unwrap(),
            Style::Torn(gap_ms) => {
                let mut bytes = *frame.as_bytes();
                for (address, &byte) in state.frame.as_bytes().iter().enumerate() {
                    if std::mem::replace(&mut bytes[address], byte) != byte {
                        display.show(&Frame::from_bytes(bytes)).unwrap();
                        sim.advance_ms(gap_ms);
                    }
                }
            }
            Style::Changes | Style::Refresh => {}
        }
        display.show(&state.frame).unwrap();
        display.set_enabled(!state.is_off).unwrap();
        display
            .set_brightness(if state.is_dim { Brightness::MIN } else { Brightness::MAX })
            .unwrap();
        if how.style != Style::Changes && now % 500 == 200 {
            display.refresh().unwrap();
        }
        sim.release(!state.keys);
        sim.press(state.keys);
        if chip.key_bytes > 0 && (now % 1000 == 0 || !state.keys.is_empty()) {
            read_keys(chip, bus());
        }
        if how.starts_late && now == 100 {
            sim.advance_ms(1);
            sim.clear_history();
        }
    }
    sim.advance_ms(1);
}

fn read_keys(chip: TestChip, mut bus: impl ReadTransport) {
    let protocol = chip.map.protocol();
    bus.set_protocol(protocol);
    bus.read(if protocol.is_i2c() { 0x4F } else { 0x42 }, &mut vec![0; chip.key_bytes]).unwrap();
    if !protocol.is_i2c() {
        bus.write(Packet::new(0x40, &[]).unwrap()).unwrap();
    }
}
