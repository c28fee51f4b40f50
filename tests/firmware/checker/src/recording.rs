//! What an emulator left behind: the pins, replayed through the simulator, and the defmt log.

use std::fs;

use tm16xx_driver::Frame;
use tm16xx_driver::sim::{Model, Replay, Transfer};

pub const MS: u64 = 1_000_000;

pub struct Recording {
    /// Each transfer, and the LEDs that were lit after it.
    pub steps: Vec<(Transfer, Frame)>,
    pub log: Vec<String>,
}

impl Recording {
    /// Reads `PATH.vcd`, `PATH.ram` and `PATH.elf`.
    pub fn read(path: &str, model: Model) -> Self {
        let file = |extension| fs::read(format!("{path}.{extension}")).expect(extension);
        let vcd = file("vcd");
        let mut replay = Replay::new(model, &vcd[..]).unwrap().at_power_on();
        let steps = std::iter::from_fn(|| Some((replay.next()?.unwrap(), replay.lit()))).collect();
        Self { steps, log: log(&file("elf"), &file("ram")) }
    }

    pub fn transfers(&self) -> impl Iterator<Item = &Transfer> {
        self.steps.iter().map(|(transfer, _)| transfer)
    }

    pub fn lit_at_ms(&self, ms: u64) -> Frame {
        let last = self.steps.iter().rfind(|(transfer, _)| transfer.end_ns() <= ms * MS);
        last.map_or(Frame::new(), |&(_, lit)| lit)
    }
}

/// Decodes the RTT buffer. Nothing drains it, so it holds the log from the start.
fn log(elf: &[u8], ram: &[u8]) -> Vec<String> {
    const RAM_START: usize = 0x2000_0000;
    let control = ram.windows(10).position(|id| id == b"SEGGER RTT").expect("an RTT control block");
    let word =
        |offset| u32::from_le_bytes(*ram[control + offset..].first_chunk().unwrap()) as usize;
    let (buffer, written) = (word(28) - RAM_START, word(36));

    let table = defmt_decoder::Table::parse(elf).unwrap().expect("a defmt table");
    let mut decoder = table.new_stream_decoder();
    decoder.received(&ram[buffer..][..written]);
    std::iter::from_fn(|| Some(decoder.decode().ok()?.display_message().to_string())).collect()
}
