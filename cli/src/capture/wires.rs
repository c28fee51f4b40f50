//! The channel numbers of a bus, whether all of them are known or only some.

use itertools::Itertools;
use tm16xx_driver::sim::{Channels, Framing, Line};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wires {
    pub framing: Framing,
    pub stb: Option<usize>,
    pub clk: usize,
    pub dio: usize,
}

/// What the flags or the names say about the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KnownWires {
    pub framing: Option<Framing>,
    pub stb: Option<usize>,
    pub clk: Option<usize>,
    pub dio: Option<usize>,
}

impl KnownWires {
    pub fn channels(self) -> impl Iterator<Item = usize> {
        [self.stb, self.clk, self.dio].into_iter().flatten()
    }

    pub fn is_two_wire(self) -> bool {
        self.framing.is_some_and(|framing| framing != Framing::ThreeWire)
    }

    /// Fills the gaps with the channels that have the usual names, apart from `miso`.
    pub fn or_usual(self, channels: &Channels, miso: Option<usize>) -> Self {
        let is_free = |channel: &usize| !self.channels().chain(miso).contains(channel);
        let usual = |line| channels.usual(line).filter(is_free);
        let filled = Self {
            framing: self.framing,
            stb: self.stb.or(usual(Line::Stb)).filter(|_| !self.is_two_wire()),
            clk: self.clk.or(usual(Line::Clk)),
            dio: self.dio.or(usual(Line::Dio)),
        };
        if filled.channels().all_unique() { filled } else { self }
    }

    /// The bus, if all of its channels are known.
    pub fn complete(self) -> Option<Wires> {
        let framing = self.framing.unwrap_or(Framing::ThreeWire);
        let wires = Wires { framing, stb: self.stb, clk: self.clk?, dio: self.dio? };
        (self.stb.is_some() || self.is_two_wire()).then_some(wires)
    }

    pub fn allow(self, wires: Wires) -> bool {
        self.framing.is_none_or(|framing| framing == wires.framing)
            && self.stb.is_none_or(|stb| Some(stb) == wires.stb)
            && self.clk.is_none_or(|clk| clk == wires.clk)
            && self.dio.is_none_or(|dio| dio == wires.dio)
    }

    /// The flags for whatever is still unknown, to suggest in a message.
    pub fn missing_flags(self) -> String {
        let flags = [
            ("--chip", self.framing.is_none()),
            ("--stb", self.stb.is_none() && !self.is_two_wire()),
            ("--clk", self.clk.is_none()),
            ("--dio", self.dio.is_none()),
        ];
        flags.iter().filter(|(_, is_missing)| *is_missing).map(|(flag, _)| flag).join(", ")
    }
}
