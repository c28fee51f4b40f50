//! Every two-wire chip with its datasheet's figures.

use embedded_hal::digital::PinState;
use tm16xx_driver::chip::catalogue::{AnyChip, Entry};
use tm16xx_driver::chip::{AddressMap, Chip, KeyScan};
use tm16xx_driver::sim::{Delay, DelayKind, Framing, Line, Model, Pin, Sim};
use tm16xx_driver::transport::{ReadTransport, TwoWire};
use tm16xx_driver::{Driver, Frame, Keys, Timing};

/// A chip of the catalogue, so that the driver is compiled once, with its datasheet's figures.
#[derive(Clone, Copy)]
pub struct Part {
    pub model: Model,
    pub grids: usize,
    pub segs: u8,
    /// Half the period of its fastest clock.
    pub phase_ns: u64,
    has_keys: bool,
}

impl Chip for Part {
    fn address_map(&self) -> AddressMap {
        self.chip().address_map()
    }
}

impl KeyScan for Part {
    type Reply = [u8; 1];
    const KEYS: Keys = Keys::all();

    fn decode_keys(&self, reply: [u8; 1]) -> Keys {
        self.chip().decode_keys(reply)
    }
}

const fn with_keys(model: Model, grids: usize, segs: u8, phase_ns: u64) -> Part {
    Part { model, grids, segs, phase_ns, has_keys: true }
}

const fn without_keys(model: Model, grids: usize, segs: u8, phase_ns: u64) -> Part {
    Part { model, grids, segs, phase_ns, has_keys: false }
}

pub const PARTS: [Part; 12] = [
    with_keys(Model::TM1637, 6, 0xFF, 1000),
    with_keys(Model::TM1636, 4, 0xFF, 1000),
    with_keys(Model::TM1651, 4, 0x7F, 1000),
    with_keys(Model::HBS658, 5, 0xFF, 500),
    without_keys(Model::TM1640, 16, 0xFF, 500),
    without_keys(Model::TM1640B, 16, 0xFF, 500),
    without_keys(Model::AIP1640, 16, 0xFF, 500),
    with_keys(Model::TM1650, 4, 0xFF, 125),
    with_keys(Model::AIP650, 4, 0xFF, 125),
    with_keys(Model::FD650, 4, 0xFF, 125),
    without_keys(Model::FD6551, 5, 0x7F, 500),
    without_keys(Model::FD655, 5, 0x7F, 250),
];

pub type Bus = TwoWire<Pin, Pin, Delay>;

/// A key that every chip with keys has.
pub const KEY: Keys = Keys::K1_KS3;

impl Part {
    pub fn of(model: Model) -> Self {
        *PARTS.iter().find(|part| part.model == model).unwrap()
    }

    fn chip(&self) -> AnyChip<1> {
        let entry = Entry::of(self.model).unwrap();
        AnyChip { entry, mode: entry.modes[0] }
    }

    pub fn name(&self) -> &'static str {
        self.model.name()
    }

    pub fn has_keys(&self) -> bool {
        self.has_keys
    }

    pub fn has_ack(&self) -> bool {
        self.model.framing() != Framing::Tm1640
    }

    pub fn on(self, sim: &Sim, timing: Timing) -> Driver<Self, Bus> {
        Driver::new(self, sim.two_wire().with_timing(timing))
    }

    /// The RAM that shows `frame`.
    pub fn ram_for(&self, frame: &Frame) -> Vec<u8> {
        let bytes = frame.as_bytes();
        let (low, high) = (bytes.iter().step_by(2), bytes.iter().skip(1).step_by(2));
        low.chain(high).take(self.grids).map(|byte| byte & self.segs).collect()
    }

    /// Shows two frames, and reads a key between them. Tells whether all of that worked.
    pub fn exercise(&self, sim: &Sim, display: &mut Driver<Self, impl ReadTransport>) -> bool {
        let [first, second] = [0xAA, 0x55].map(|byte| Frame::from_bytes([byte; 16]));
        sim.press(KEY);
        let shown = display.show(&first).is_ok() && sim.ram() == self.ram_for(&first);
        sim.advance_ms(100);
        let read = !self.has_keys() || display.read_keys().ok() == Some(KEY);
        shown && read && display.show(&second).is_ok() && sim.ram() == self.ram_for(&second)
    }
}

pub const OLD: Frame = Frame::from_bytes([0x11; 16]);
/// On a TM1640 it changes the byte at address 8, whose command is one bit from test mode.
pub const NEW: Frame =
    Frame::from_bytes([0x11, 0x7E, 0x11, 0x11, 0x11, 0x11, 0, 0x11, 0, 0, 0, 0, 0, 0, 0, 0]);

pub fn one_of_each_kind() -> [Part; 6] {
    [Model::TM1637, Model::TM1651, Model::TM1640, Model::TM1650, Model::FD6551, Model::FD655]
        .map(Part::of)
}

#[track_caller]
pub fn assert_shows(part: Part, sim: &Sim, frame: &Frame, when: impl std::fmt::Debug) {
    let expected = (part.ram_for(frame), Some(7));
    let level = sim.brightness().map(|brightness| brightness.level());
    assert_eq!((sim.ram(), level), expected, "{} at {when:?}", part.name());
}

/// A module whose DIO takes `rise_ns`, with an open-drain CLK and with a push-pull one.
pub fn modules(model: Model, rise_ns: u32, kind: DelayKind) -> [Sim; 2] {
    [rise_ns, 0].map(|clk_rise_ns| {
        let sim = Sim::new(model);
        sim.set_rise_time_ns(Line::Clk, clk_rise_ns);
        sim.set_rise_time_ns(Line::Dio, rise_ns);
        sim.set_delay_kind(kind);
        sim
    })
}

/// A frame with these bytes on SEG1–8 of GRID1 and the following grids.
pub fn digits(bytes: &[u8]) -> Frame {
    let at = |index: usize| bytes.get(index / 2).filter(|_| index % 2 == 0);
    Frame::from_bytes(std::array::from_fn(|index| at(index).copied().unwrap_or(0)))
}

/// The transfers since this was last called, as in `(40) (C0 06)`.
pub fn heard(sim: &Sim) -> String {
    let hex = |bytes: &[u8]| format!("{bytes:02X?}").replace([',', '[', ']'], "");
    let transfers: Vec<_> =
        sim.transfers().iter().map(|it| format!("({})", hex(it.bytes()))).collect();
    sim.clear_history();
    transfers.join(" ")
}

/// The time of each rising edge of CLK in the trace, and DIO's level there.
pub fn rising_edges(sim: &Sim) -> Vec<(u64, PinState)> {
    let mut vcd = Vec::new();
    sim.write_vcd(&mut vcd).unwrap();
    let vcd = String::from_utf8(vcd).unwrap();
    assert!(vcd.contains("! CLK") && vcd.contains("\" DIO") && !vcd.contains("STB"), "{vcd}");

    let (mut time_ns, mut dio, mut edges) = (0, PinState::High, Vec::new());
    for line in vcd.split_once("$enddefinitions $end").unwrap().1.lines() {
        match line {
            "0\"" | "1\"" => dio = line.starts_with('1').into(),
            "1!" => edges.push((time_ns, dio)),
            _ => time_ns = line.strip_prefix('#').map_or(time_ns, |ns| ns.parse().unwrap()),
        }
    }
    // The first is the level that the trace starts with.
    edges.split_off(1)
}

/// It clears the history.
pub fn shortest_period_ns(sim: &Sim) -> u64 {
    let edges = rising_edges(sim);
    sim.clear_history();
    edges.windows(2).map(|pair| pair[1].0 - pair[0].0).min().unwrap()
}

#[test]
fn every_two_wire_chip_is_tested() {
    for model in Model::ALL.iter().copied().filter(|model| model.framing() != Framing::ThreeWire) {
        assert_eq!(Part::of(model).has_keys, Entry::of(model).unwrap().key_scan.is_some());
    }
}
