//! The levels on the wires over time.

use std::collections::HashSet;
use std::io;
use std::rc::Rc;
use std::string::String;
use std::vec::Vec;

use super::wire::WireId;

/// A change of level, timed from the start of its burst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Edge {
    after_ns: u32,
    wire: u16,
    high: bool,
}

/// The edges are kept in bursts of about one transfer. A main loop makes the same few bursts over
/// and over, so each is stored once.
#[derive(Debug)]
pub(super) struct Trace {
    start_ns: u64,
    /// By wire.
    start_levels: Vec<bool>,
    /// When each burst began, and its edges.
    bursts: Vec<(u64, Rc<[Edge]>)>,
    distinct: HashSet<Rc<[Edge]>>,
    /// The burst under way.
    last: (u64, Vec<Edge>),
}

impl Trace {
    pub(super) fn new(start_ns: u64, levels: impl IntoIterator<Item = bool>) -> Self {
        Self {
            start_ns,
            start_levels: levels.into_iter().collect(),
            bursts: Vec::new(),
            distinct: HashSet::new(),
            last: (0, Vec::new()),
        }
    }

    pub(super) fn add_wire(&mut self) {
        self.start_levels.push(true);
    }

    pub(super) fn record(&mut self, now: u64, wire: WireId, high: bool) {
        /// No transfer pauses for this long, and none has this many edges.
        const GAP_NS: u64 = 2_000_000;
        const MOST_EDGES: usize = 1024;

        let (start_ns, edges) = &self.last;
        let last_ns = start_ns + edges.last().map_or(0, |edge| u64::from(edge.after_ns));
        if now - last_ns > GAP_NS || edges.len() == MOST_EDGES {
            self.end_burst();
        }
        let (start_ns, edges) = &mut self.last;
        if edges.is_empty() {
            *start_ns = now;
        }
        edges.push(Edge { after_ns: (now - *start_ns) as u32, wire: wire.0 as u16, high });
    }

    pub(super) fn end_burst(&mut self) {
        let (start_ns, edges) = &mut self.last;
        if !edges.is_empty() {
            let burst = self.distinct.get(&edges[..]).cloned().unwrap_or_else(|| {
                let burst = Rc::from(&edges[..]);
                self.distinct.insert(Rc::clone(&burst));
                burst
            });
            self.bursts.push((*start_ns, burst));
            edges.clear();
        }
    }

    fn edges(&self) -> impl Iterator<Item = (u64, &Edge)> {
        let bursts = self.bursts.iter().map(|(start_ns, edges)| (*start_ns, &edges[..]));
        bursts.chain([(self.last.0, &self.last.1[..])]).flat_map(|(start_ns, edges)| {
            edges.iter().map(move |edge| (start_ns + u64::from(edge.after_ns), edge))
        })
    }

    /// Writes each wire that has a name.
    pub(super) fn write_vcd(
        &self,
        output: impl io::Write,
        names: &[Option<String>],
        now: u64,
    ) -> io::Result<()> {
        let mut vcd = vcd::Writer::new(io::BufWriter::new(output));
        // The rate tells a replay that the times are exact.
        vcd.comment("Simulated at 1 GHz")?;
        vcd.timescale(1, vcd::TimescaleUnit::NS)?;
        vcd.add_module("tm16xx")?;
        let mut codes = Vec::new();
        for name in names {
            codes.push(name.as_ref().map(|name| vcd.add_wire(1, name)).transpose()?);
        }
        vcd.upscope()?;
        vcd.enddefinitions()?;

        // Readers lose an edge at the first or last time stamp, so a margin goes at each end.
        let mut written_ns = self.start_ns.saturating_sub(1);
        vcd.timestamp(written_ns)?;
        for (&code, &high) in codes.iter().zip(&self.start_levels) {
            if let Some(code) = code {
                vcd.change_scalar(code, high)?;
            }
        }
        for (time, edge) in self.edges() {
            let Some(code) = codes[usize::from(edge.wire)] else { continue };
            if time != written_ns {
                written_ns = time;
                vcd.timestamp(time)?;
            }
            vcd.change_scalar(code, edge.high)?;
        }
        vcd.timestamp(now + 1)?;
        vcd.flush()
    }
}
