//! Waveforms written from the datasheets, with no help from the crate's transports.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use tm16xx_driver::Frame;
use tm16xx_driver::chip::Chip;
use tm16xx_driver::chip::catalogue::{AnyChip, Entry};
use tm16xx_driver::listen::Listener;
use tm16xx_driver::sim::{Framing, Model, Sim};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    pub stb: bool,
    pub clk: bool,
    pub dio: bool,
}

pub const IDLE: Levels = Levels { stb: true, clk: true, dio: true };

/// Levels, with one line changing at a time.
pub struct Waveform(pub Vec<Levels>);

impl Waveform {
    pub fn idle() -> Self {
        Self(vec![IDLE])
    }

    pub fn stb(&mut self, stb: bool) -> &mut Self {
        self.push(|last| Levels { stb, ..last })
    }

    pub fn clk(&mut self, clk: bool) -> &mut Self {
        self.push(|last| Levels { clk, ..last })
    }

    pub fn dio(&mut self, dio: bool) -> &mut Self {
        self.push(|last| Levels { dio, ..last })
    }

    pub fn bit(&mut self, bit: bool) -> &mut Self {
        self.clk(false).dio(bit).clk(true)
    }

    fn push(&mut self, change: impl Fn(Levels) -> Levels) -> &mut Self {
        let last = *self.0.last().unwrap();
        self.0.extend(Some(change(last)).filter(|&next| next != last));
        self
    }
}

/// One transfer, with DIO low in every ninth clock. A host that reads sends `0xFF`.
pub fn waveform(framing: Framing, bytes: &[u8]) -> Vec<Levels> {
    let mut wave = Waveform::idle();
    if framing == Framing::ThreeWire {
        wave.stb(false)
    } else {
        wave.dio(false)
    };
    for byte in bytes {
        for bit in 0..8 {
            let bit = if framing == Framing::Tm1650 { 7 - bit } else { bit };
            wave.bit(byte >> bit & 1 != 0);
        }
        if matches!(framing, Framing::Tm1637 | Framing::Tm1650) {
            wave.bit(false);
        }
    }
    if framing == Framing::ThreeWire { wave.stb(true) } else { wave.bit(false) }.dio(true);
    wave.0
}

pub fn feed<C: Chip>(listener: &mut Listener<C>, wave: &[Levels]) {
    for levels in wave {
        listener.sample(levels.stb, levels.clk, levels.dio);
    }
}

/// Plays the host's side to a simulated chip, and returns the levels on the lines.
pub fn play(sim: &Sim, host: &[Levels]) -> Vec<Levels> {
    let step = |&levels: &Levels| {
        sim.stb().set_state(levels.stb.into()).unwrap();
        sim.clk().set_state(levels.clk.into()).unwrap();
        sim.dio().set_state(levels.dio.into()).unwrap();
        sim.delay().delay_us(5);
        Levels { dio: sim.dio().is_high().unwrap(), ..levels }
    };
    host.iter().map(step).collect()
}

/// Every chip, in the mode with the most grids.
pub fn chips() -> impl Iterator<Item = (Model, AnyChip)> {
    Model::ALL.iter().copied().map(|model| {
        let entry = Entry::of(model).unwrap();
        (model, AnyChip { entry, mode: *entry.modes.last().unwrap() })
    })
}

pub fn read_command(model: Model) -> u8 {
    if model.framing() == Framing::Tm1650 { 0x4F } else { 0x42 }
}

/// The command that writes to a RAM address.
pub fn write_command(model: Model, address: usize) -> u8 {
    match model.framing() {
        Framing::Tm1650 if [Model::FD655, Model::FD6551].contains(&model) => {
            0x66 + 2 * address as u8
        }
        Framing::Tm1650 => 0x68 + 2 * address as u8,
        _ => 0xC0 + address as u8,
    }
}

/// The transfers that write `ram` from address 0 on.
pub fn writes(model: Model, ram: &[u8]) -> Vec<Vec<u8>> {
    if model.framing() == Framing::Tm1650 {
        (0..).zip(ram).map(|(address, &byte)| vec![write_command(model, address), byte]).collect()
    } else {
        vec![vec![0x40], [&[0xC0], ram].concat()]
    }
}

/// The frame that stands for this RAM.
pub fn frame_of(framing: Framing, ram: &[u8]) -> Frame {
    let mut bytes = [0; 16];
    for (address, &byte) in ram.iter().enumerate() {
        let (grid, half) = match framing {
            Framing::ThreeWire => (address / 2, address % 2),
            _ => (address % 8, address / 8),
        };
        bytes[2 * grid + half] = byte;
    }
    Frame::from_bytes(bytes)
}

pub fn random_bytes(rng: &mut fastrand::Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| rng.u8(..)).collect()
}

/// The accepted, foreign and damaged transfers.
pub fn counts<C: Chip>(listener: &Listener<C>) -> [u32; 3] {
    let counts = listener.counts();
    [counts.accepted, counts.foreign, counts.damaged]
}
