//! Which channels of a capture are the bus: from the flags, the names or the waveform.

use std::fmt;

use anyhow::{Result, anyhow, bail, ensure};
use itertools::Itertools;
use tm16xx_driver::sim::Framing;

use super::analogue::report;
use super::signals::Signals;
use super::survey::{self, Candidate};
use super::wires::{KnownWires, Wires};
use super::{Options, limits};

/// The channels that are the bus. It displays as
/// `STB = D0, CLK = D1, DIO = D2 (from the waveform)`.
pub struct Bus {
    wires: Wires,
    miso: Option<usize>,
    /// The strobes of other chips on the same CLK and DIO.
    other_strobes: Vec<usize>,
    is_from_waveform: bool,
    names: Vec<String>,
}

impl Bus {
    /// Finds the bus. If `framing` is `None`, every protocol is tried.
    pub(super) fn find(
        signals: &mut Signals,
        options: &Options,
        framing: Option<Framing>,
    ) -> Result<Self> {
        let flag = |name: &Option<String>| {
            name.as_deref().map(|it| signals.recording.named(it)).transpose()
        };
        let given = KnownWires {
            framing,
            stb: flag(&options.stb)?,
            clk: flag(&options.clk)?,
            dio: flag(&options.dio)?,
        };
        let miso = flag(&options.miso)?;
        ensure!(
            !given.is_two_wire() || given.stb.or(miso).is_none(),
            "a two-wire chip has no STB and no MISO"
        );
        ensure!(given.channels().all_unique(), "one channel cannot be two of STB, CLK and DIO");

        let named = given.or_usual(&signals.recording.channels, miso);
        let mut bus = match named.complete() {
            Some(wires) if wires.stb == given.stb => Self::new(wires, signals),
            // If the waveform shows no better bus, the listing says what is wrong with this one.
            Some(wires) => Self::from_waveform(signals, named, given, options)
                .unwrap_or_else(|_| Self::new(wires, signals)),
            None => Self::from_waveform(signals, named, given, options)?,
        };

        let Wires { stb, clk, dio, .. } = bus.wires;
        let is_free = |&miso: &usize| stb.is_some_and(|stb| miso != stb && miso != clk);
        bus.miso = miso.or(signals.recording.channels.miso_for(dio).filter(is_free)).or(bus.miso);
        Ok(bus)
    }

    fn new(wires: Wires, signals: &Signals) -> Self {
        let names = signals.recording.names.clone();
        Self { wires, miso: None, other_strobes: Vec::new(), is_from_waveform: false, names }
    }

    /// Names are only hints: a CS may select another device, and an SCL may be a sensor's. So they
    /// are dropped, STB first, until some channels carry well-formed commands.
    fn from_waveform(
        signals: &mut Signals,
        named: KnownWires,
        given: KnownWires,
        options: &Options,
    ) -> Result<Self> {
        for known in [named, KnownWires { stb: given.stb, ..named }, given].into_iter().dedup() {
            let found = search(signals, known)?;
            // A periodic signal can make one command by chance, which is too little to overrule
            // the names of CLK and DIO.
            let is_convincing = |best: &Candidate| {
                let keeps = |it: Wires| (it.clk, it.dio) == (best.wires.clk, best.wires.dio);
                best.evidence.is_varied || named.complete().is_none_or(keeps)
            };
            if found.first().is_some_and(is_convincing) {
                let bus = Self::likeliest(&found, signals, given)?;
                return Ok(Self { is_from_waveform: known.complete().is_none(), ..bus });
            }
        }
        Err(not_found(signals, given, options))
    }

    fn likeliest(found: &[Candidate], signals: &Signals, given: KnownWires) -> Result<Self> {
        let best = &found[0];
        let mut bus = Self { miso: best.miso, ..Self::new(best.wires, signals) };
        let shares_lines = |other: &Candidate| {
            (other.wires.clk, other.wires.dio) == (best.wires.clk, best.wires.dio)
        };
        let is_other_chip = |other: &Candidate| {
            other.wires.stb != best.wires.stb && other.evidence.first_ns != best.evidence.first_ns
        };
        // Two probes on the same wire also rank equally, but they are no rivals: either will do.
        let is_rival = |other: &&Candidate| {
            let is_misframed = shares_lines(other) && best.wires.framing == Framing::Tm1640;
            other.evidence.rank() == best.evidence.rank()
                && !other.evidence.has_same_bytes(&best.evidence)
                && !is_other_chip(other)
                && !is_misframed
        };
        if let Some(rival) = found.iter().find(is_rival) {
            bail!(
                "the waveform fits both {} and {}; choose with {}",
                bus.list(),
                Self::new(rival.wires, signals).list(),
                given.missing_flags()
            );
        }
        let others = found.iter().filter(|other| shares_lines(other) && is_other_chip(other));
        bus.other_strobes = others.filter_map(|other| other.wires.stb).collect();
        Ok(bus)
    }

    pub fn framing(&self) -> Framing {
        self.wires.framing
    }

    /// Each line that the bus has, with the name of its channel.
    pub fn lines(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let Wires { clk, dio, stb, .. } = self.wires;
        let miso = self.miso.filter(|&miso| miso != dio);
        let lines = [("STB", stb), ("CLK", Some(clk)), ("DIO", Some(dio)), ("MISO", miso)];
        lines.into_iter().filter_map(|(line, channel)| Some((line, self.names[channel?].as_str())))
    }

    /// The channels in the order that a decoder takes them.
    pub(super) fn channels(&self) -> Vec<usize> {
        let mut channels = vec![self.wires.clk, self.wires.dio];
        if let Some(stb) = self.wires.stb {
            channels.push(stb);
            channels.extend(self.miso);
        }
        channels
    }

    fn list(&self) -> String {
        self.lines().map(|(line, name)| format!("{line} = {name}")).join(", ")
    }
}

impl fmt::Display for Bus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.list())?;
        if self.is_from_waveform {
            write!(f, " (from the waveform)")?;
        }
        for &stb in &self.other_strobes {
            write!(f, "; {} strobes another chip, which --stb selects", self.names[stb])?;
        }
        Ok(())
    }
}

/// The plausible buses, the likeliest first. Volts take longer to read, so they are searched only
/// if the logic levels have no bus.
fn search(signals: &mut Signals, known: KnownWires) -> Result<Vec<Candidate>> {
    let mut all = Vec::from_iter(0..signals.recording.names.len());
    let are_too_many = all.len() > limits::SEARCHED_CHANNELS;
    if known.complete().is_some() || are_too_many && known.clk.is_some() && known.dio.is_some() {
        all = known.channels().collect();
    }
    let mut digital = all.clone();
    digital.retain(|it| !signals.recording.is_analogue(*it) || known.channels().contains(it));

    for channels in [digital, all].into_iter().dedup().filter(|channels| channels.len() >= 2) {
        ensure!(
            channels.len() <= limits::SEARCHED_CHANNELS,
            "the capture has {} channels, and the bus can be found among at most {}; name it with {}",
            channels.len(),
            limits::SEARCHED_CHANNELS,
            known.missing_flags()
        );
        let found = survey::run(signals, &channels, known)?;
        if !found.is_empty() {
            return Ok(found);
        }
    }
    Ok(Vec::new())
}

fn not_found(signals: &Signals, given: KnownWires, options: &Options) -> anyhow::Error {
    let mut lines = vec![
        format!("cannot find the bus among the channels {}", signals.recording.list()),
        "Either it is idle, or it belongs to another kind of chip, or the sample rate is too low."
            .into(),
    ];
    lines.extend(report::notes(&signals.comparators, options.supply));
    lines.extend(report::faults(&signals.comparators, options.supply));
    lines.push(format!("To decode it anyway, give {}.", given.missing_flags()));
    if given.framing.is_some() {
        lines.push("`tm16xx decode` without --chip looks for every protocol.".into());
    }
    anyhow!(lines.join("\n"))
}
