//! The levels on the wires over time.

use std::vec::Vec;
use std::{format, io};

use super::wires::{CLK, WireId};

#[derive(Debug)]
pub(super) struct Trace {
    start_ns: u64,
    /// By wire.
    start_levels: Vec<bool>,
    edges: Vec<(u64, WireId, bool)>,
}

impl Trace {
    pub(super) fn new(start_ns: u64, levels: impl IntoIterator<Item = bool>) -> Self {
        Self { start_ns, start_levels: levels.into_iter().collect(), edges: Vec::new() }
    }

    pub(super) fn add_wire(&mut self) {
        self.start_levels.push(true);
    }

    pub(super) fn record(&mut self, now: u64, wire: WireId, high: bool) {
        self.edges.push((now, wire, high));
    }

    pub(super) fn write_vcd(&self, output: impl io::Write, now: u64) -> io::Result<()> {
        let mut vcd = vcd::Writer::new(io::BufWriter::new(output));
        // The rate tells a replay that the times are exact.
        vcd.comment("Simulated at 1 GHz")?;
        vcd.timescale(1, vcd::TimescaleUnit::NS)?;
        vcd.add_module("tm16xx")?;
        let mut codes = Vec::new();
        for wire in (0..self.start_levels.len()).map(WireId) {
            let name = match wire.strobed_chip() {
                None => if wire == CLK { "CLK" } else { "DIO" }.into(),
                Some(0) => "STB".into(),
                Some(chip) => format!("STB{}", chip + 1),
            };
            codes.push(vcd.add_wire(1, &name)?);
        }
        vcd.upscope()?;
        vcd.enddefinitions()?;

        // Readers lose an edge at the first or last time stamp, so a margin goes at each end.
        let mut written_ns = self.start_ns.saturating_sub(1);
        vcd.timestamp(written_ns)?;
        for (&code, &high) in codes.iter().zip(&self.start_levels) {
            vcd.change_scalar(code, high)?;
        }
        for &(time, wire, high) in &self.edges {
            if time != core::mem::replace(&mut written_ns, time) {
                vcd.timestamp(time)?;
            }
            vcd.change_scalar(codes[wire.0], high)?;
        }
        vcd.timestamp(now + 1)?;
        vcd.flush()
    }
}
