//! A driver on a simulated chip, with a record of what the chip ought to hold.

use std::fmt;
use std::task::{Context, Poll, Waker};

use tm16xx_driver::sim::{Line, Rule, Sim};
use tm16xx_driver::{Error, Frame};

use super::link::{Link, Via};
use super::parts::{AnyDriver, Call, Outcome, PARTS, Part};

/// A chip, its first mode, a transport and one of the two drivers.
#[derive(Clone, Copy)]
pub struct Setup {
    pub part: &'static Part,
    pub layout: usize,
    pub via: Via,
    pub is_async: bool,
}

impl Setup {
    pub fn all() -> impl Iterator<Item = Self> {
        let chips =
            PARTS.iter().flat_map(|part| (0..part.layouts.len()).map(move |layout| (part, layout)));
        let ways = [Via::Pins, Via::SharedPins, Via::Spi]
            .into_iter()
            .flat_map(|via| [(via, false), (via, true)])
            .chain([(Via::AwaitedPins, true)]);
        chips.flat_map(move |(part, layout)| {
            ways.clone().map(move |(via, is_async)| Self { part, layout, via, is_async })
        })
    }

    pub fn with_keys() -> impl Iterator<Item = Self> {
        Self::all().filter(|setup| setup.part.scan.is_some())
    }

    /// The TT1629BX, the TT1629A and the TT1628 in its first mode: for tests that run once for
    /// every moment of a call.
    pub fn few() -> impl Iterator<Item = Self> {
        Self::all().filter(|setup| setup.part.model.name().starts_with("TT") && setup.layout == 0)
    }

    pub fn rig(self) -> Rig {
        let sim = Sim::new(self.part.model);
        let link = Link::new(self.via, &sim);
        self.rig_on(sim, link)
    }

    pub fn rig_on(self, sim: Sim, link: Link) -> Rig {
        let driver = self.part.driver(self.layout, link, self.is_async);
        Rig { setup: self, sim, driver, ram: [0; 16], level: 7, enabled: true, spi_bus_errors: 0 }
    }

    /// A rig whose chip shows `frame`, with the history cleared.
    pub fn showing(self, frame: Frame) -> Rig {
        let mut rig = self.rig();
        rig.call(Call::Show(frame)).unwrap();
        rig.sim.clear_history();
        rig
    }
}

impl fmt::Display for Setup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { part, layout, via, is_async } = self;
        write!(f, "{}, layout {layout}, via {via:?}, async: {is_async}", part.model.name())
    }
}

pub struct Rig {
    /// Its layout follows the mode.
    pub setup: Setup,
    pub sim: Sim,
    driver: Box<dyn AnyDriver>,
    ram: [u8; 16],
    level: u8,
    enabled: bool,
    spi_bus_errors: usize,
}

impl Rig {
    pub fn call(&mut self, call: Call) -> Outcome {
        let outcome = self.poll(call, usize::MAX).unwrap();
        self.spi_bus_errors +=
            usize::from(self.setup.via == Via::Spi && outcome == Err(Error::Bus(Line::Dio)));
        outcome
    }

    /// Polls a call up to `polls` times, and then drops it.
    pub fn poll(&mut self, call: Call, polls: usize) -> Option<Outcome> {
        self.expect(&call);
        let mut future = self.driver.start(&call);
        (0..polls).find_map(|_| {
            match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(outcome) => Some(outcome),
                Poll::Pending => None,
            }
        })
    }

    /// What a call asks for holds even if it fails, unless it is a write outside the RAM.
    fn expect(&mut self, call: &Call) {
        let ram = &mut self.ram[..self.setup.part.ram_len];
        let mut write = |address: u8, bytes: &[u8]| {
            if let Some(target) =
                ram.get_mut(usize::from(address)..usize::from(address) + bytes.len())
            {
                target.copy_from_slice(bytes);
            }
        };
        match call {
            Call::Write(address, bytes) => write(*address, bytes),
            Call::WriteFixed(address, byte) => write(*address, &[*byte]),
            Call::Show(frame) => self.ram = *frame.as_bytes(),
            Call::SetBrightness(level) => self.level = *level,
            Call::SetEnabled(enabled) => self.enabled = *enabled,
            Call::SetMode(layout) => self.setup.layout = *layout,
            Call::Refresh | Call::ReadKeys => {}
        }
        let (_, grids, segs) = self.setup.part.layouts[self.setup.layout];
        for (address, byte) in self.ram.iter_mut().enumerate() {
            *byte &= if address < 2 * grids { segs.to_le_bytes()[address % 2] } else { 0 };
        }
    }

    /// The transfers that send everything: mode, `0x40`, all of RAM, display control.
    pub fn everything(&self) -> Vec<Vec<u8>> {
        let Setup { part, layout, .. } = self.setup;
        let mode = part.layouts[layout].0.map(|mode| vec![mode]);
        let control = 0x80 + 0x08 * u8::from(self.enabled) + self.level;
        mode.into_iter()
            .chain([vec![0x40], [&[0xC0], &self.ram[..part.ram_len]].concat(), vec![control]])
            .collect()
    }

    /// The chip holds what was asked for, and there has been no violation.
    #[track_caller]
    pub fn assert_right(&self) {
        // After a bus error, an `SpiDevice` raises chip select without the wait that it was given.
        let violations = self.sim.violations();
        let excused = violations
            .iter()
            .filter(|violation| violation.rule == Rule::ClockToStrobe)
            .take(self.spi_bus_errors);
        assert_eq!(violations.len(), excused.count(), "{}: {violations:?}", self.setup);

        let (sim, setup) = (&self.sim, self.setup);
        assert_eq!(sim.ram(), self.ram[..setup.part.ram_len], "{setup}");
        assert_eq!(sim.mode(), setup.part.layouts[setup.layout].0, "{setup}");
        assert_eq!(
            sim.brightness().map(|level| level.level()),
            self.enabled.then_some(self.level),
            "{setup}"
        );
        assert_eq!(
            self.driver.state(),
            (Frame::from_bytes(self.ram), self.level, self.enabled),
            "{setup}"
        );
    }

    /// One call of each kind that the chip has. None changes anything.
    pub fn idle_calls(&self) -> Vec<Call> {
        let mut calls = vec![
            Call::Show(Frame::from_bytes(self.ram)),
            Call::SetBrightness(self.level),
            Call::SetEnabled(self.enabled),
            Call::Refresh,
            Call::Write(1, vec![self.ram[1]]),
            Call::WriteFixed(2, self.ram[2]),
        ];
        calls.extend(
            (self.setup.part.layouts.len() > 1).then_some(Call::SetMode(self.setup.layout)),
        );
        calls.extend(self.setup.part.scan.as_ref().map(|_| Call::ReadKeys));
        calls
    }

    pub fn random_call(&self, rng: &mut fastrand::Rng) -> Call {
        let part = self.setup.part;
        let address = rng.u8(..part.ram_len as u8);
        match rng.choice(self.idle_calls()).unwrap() {
            Call::Show(frame) => Call::Show(Frame::from_bytes(
                frame.as_bytes().map(|byte| if rng.bool() { byte } else { rng.u8(..) }),
            )),
            Call::SetBrightness(_) => Call::SetBrightness(rng.u8(..8)),
            Call::SetEnabled(_) => Call::SetEnabled(rng.bool()),
            Call::Write(..) => Call::Write(
                address,
                (address..rng.u8(..=part.ram_len as u8)).map(|_| rng.u8(..)).collect(),
            ),
            Call::WriteFixed(..) => Call::WriteFixed(address, rng.u8(..)),
            Call::SetMode(_) => Call::SetMode(rng.usize(..part.layouts.len())),
            call => call,
        }
    }
}
