//! Which channels of a capture are the bus: from the flags, the names or the waveform.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use tm16xx_driver::sim::{Channels, Framing, Line};

use super::format::{Levels, Source};
use super::survey::{Candidate, Evidence, Survey, bits};
use super::{CaptureArgs, limits};
use crate::terminal::printable;

/// The numbers of STB, CLK and DIO, as far as they are known.
type Lines = [Option<usize>; 3];

/// It displays as `STB = D0, CLK = D1, DIO = D2 (from the waveform)`.
pub struct Bus {
    wires: Candidate,
    miso: Option<usize>,
    /// The strobes of other chips on the same CLK and DIO.
    other_strobes: Vec<usize>,
    is_from_waveform: bool,
    names: Vec<String>,
}

impl Bus {
    /// Without a `framing`, any is considered.
    pub(super) fn find(
        source: &mut dyn Source,
        args: &CaptureArgs,
        framing: Option<Framing>,
    ) -> Result<Self> {
        let channels = source.channels().clone();
        let flag =
            |name: &Option<String>| name.as_deref().map(|name| named(&channels, name)).transpose();
        let (flags, miso) =
            ([flag(&args.stb)?, flag(&args.clk)?, flag(&args.dio)?], flag(&args.miso)?);
        let is_two_wire = framing.is_some_and(|framing| framing != Framing::ThreeWire);
        ensure!(
            !is_two_wire || flags[0].or(miso).is_none(),
            "a two-wire chip has no STB and no MISO"
        );
        ensure!(are_distinct(flags), "one channel cannot be two of STB, CLK and DIO");

        let mut lines = Line::ALL.map(|line| {
            let usual = channels.usual(line).filter(|&channel| !flags.contains(&Some(channel)));
            flags[line as usize].or(usual).filter(|_| line != Line::Stb || !is_two_wire)
        });
        if !are_distinct(lines) {
            lines = flags;
        }
        let mut bus = match (lines, framing) {
            ([stb, Some(clk), Some(dio)], _) if stb.is_some() || is_two_wire => {
                let framing = framing.unwrap_or(Framing::ThreeWire);
                Self::new(Candidate { framing, clk, dio, stb }, &channels)
            }
            // A usual name may belong to another bus, such as the SCL of an I²C sensor.
            _ => match Self::from_waveform(source, lines, framing)? {
                None if lines != flags => Self::from_waveform(source, flags, framing)?,
                found => found,
            }
            .with_context(|| not_found(&channels))?,
        };
        let by_name = channels.miso_for(bus.wires.dio).filter(|_| bus.wires.stb.is_some());
        bus.miso = miso.or(by_name).or(bus.miso);
        Ok(bus)
    }

    fn new(wires: Candidate, channels: &Channels) -> Self {
        let names = channels.names().iter().map(|name| printable(name)).collect();
        Self { wires, miso: None, other_strobes: Vec::new(), is_from_waveform: false, names }
    }

    fn from_waveform(
        source: &mut dyn Source,
        known: Lines,
        framing: Option<Framing>,
    ) -> Result<Option<Self>> {
        let count = source.channels().names().len();
        ensure!(
            count <= limits::SEARCHED_CHANNELS,
            "the capture has {count} channels, and the bus can be found among at most {}; name it \
             with --stb, --clk and --dio",
            limits::SEARCHED_CHANNELS
        );
        let is_allowed = |wires: &Candidate| {
            let lines = [wires.stb, Some(wires.clk), Some(wires.dio)];
            framing.is_none_or(|framing| framing == wires.framing)
                && known.iter().zip(lines).all(|(&known, line)| known.is_none() || known == line)
        };
        let mut survey = Survey::new(count, &is_allowed);
        let read = source
            .read(&Vec::from_iter(0..count), Levels::Lenient, &mut |sample| survey.feed(sample));
        let found = survey.finish();
        if found.is_empty() {
            // With a bus, the replay meets the same fault after showing what comes before it.
            return read.map(|()| None);
        }
        Self::likeliest(&found, source.channels()).map(Some)
    }

    fn likeliest(found: &[(Candidate, Evidence)], channels: &Channels) -> Result<Self> {
        let misos = |(wires, evidence): &(Candidate, Evidence)| {
            wires.stb.map_or(0, |stb| evidence.misos(wires.dio) & !(1 << stb | 1 << wires.clk))
        };
        let tied = || found.iter().take_while(|(_, evidence)| evidence.rank() == found[0].1.rank());
        let best = tied().find(|entry| misos(entry) != 0).unwrap_or(&found[0]);
        let (wires, evidence) = *best;
        let mut bus = Self {
            is_from_waveform: true,
            miso: bits(misos(best)).next(),
            ..Self::new(wires, channels)
        };

        // Two probes on one wire tie too, but then either will do.
        let differs = |(other, its): &&(Candidate, Evidence)| {
            let is_other_chip = other.stb != wires.stb && its.first_ns != evidence.first_ns;
            !is_other_chip
                && (other.framing != wires.framing || evidence.echoes >> other.dio & 1 == 0)
        };
        if let Some(&(other, _)) = tied().find(differs) {
            bail!(
                "the waveform fits both {} and {}; choose with --chip, --stb, --clk and --dio",
                bus.list(),
                Self::new(other, channels).list()
            );
        }
        let others = found.iter().filter(|(other, its)| {
            (other.clk, other.dio) == (wires.clk, wires.dio) && its.first_ns != evidence.first_ns
        });
        bus.other_strobes = others.filter_map(|(other, _)| other.stb).collect();
        Ok(bus)
    }

    pub fn framing(&self) -> Framing {
        self.wires.framing
    }

    /// Each line that the bus has, with the name of its channel.
    pub fn lines(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let Candidate { clk, dio, stb, .. } = self.wires;
        let miso = self.miso.filter(|&miso| miso != dio);
        let lines = [("STB", stb), ("CLK", Some(clk)), ("DIO", Some(dio)), ("MISO", miso)];
        lines.into_iter().filter_map(|(line, channel)| Some((line, self.names[channel?].as_str())))
    }

    /// The channels in the order that a decoder takes them.
    pub(super) fn channels(&self) -> Vec<usize> {
        let strobed = self.wires.stb.into_iter().flat_map(|stb| [stb].into_iter().chain(self.miso));
        [self.wires.clk, self.wires.dio].into_iter().chain(strobed).collect()
    }

    fn list(&self) -> String {
        let lines: Vec<_> = self.lines().map(|(line, name)| format!("{line} = {name}")).collect();
        lines.join(", ")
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

fn named(channels: &Channels, name: &str) -> Result<usize> {
    // Saleae's channel 2 is "Channel 2", and sigrok's is "D2".
    let spellings = [name.into(), format!("Channel {name}"), format!("D{name}")];
    let is_number = name.parse::<u16>().is_ok();
    let mut spellings = spellings.iter().take(if is_number { 3 } else { 1 });
    spellings.find_map(|name| channels.named(name)).with_context(|| {
        format!(
            "there is not exactly one channel named {name:?}; the capture has {}",
            list(channels)
        )
    })
}

fn are_distinct([stb, clk, dio]: Lines) -> bool {
    [(stb, clk), (stb, dio), (clk, dio)].iter().all(|(a, b)| a.is_none() || a != b)
}

fn not_found(channels: &Channels) -> String {
    format!(
        "cannot find the bus among the channels {}\nEither it is idle, or it belongs to another \
         kind of chip, or the sample rate is too low.\nTry without --chip, or name the bus with --chip, --stb, --clk and --dio.",
        list(channels)
    )
}

fn list(channels: &Channels) -> String {
    let names = channels.names();
    let shown = &names[..names.len().min(limits::SEARCHED_CHANNELS)];
    printable(&shown.join(", ")) + if shown.len() < names.len() { " and more" } else { "" }
}
