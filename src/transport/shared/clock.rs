//! Several two-wire chips on one CLK pin.

use core::cell::RefCell;
use core::mem;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};

use super::SharedError;
use crate::Error;
use crate::chip::Protocol;
use crate::transport::two_wire::{LineState, Link, OpenDrainPin, PinResult, Wires, protocols_on};
use crate::transport::{Packet, ReadTransport, Timing, Transport, TwoWireError};

/// Bit-bangs `N` two-wire chips of any kinds that share CLK, each with a DIO of its own.
///
/// A chip ignores CLK until its own DIO makes a start. If a transfer is cut short, the bus ends it
/// before it clocks any other chip. A module that is unplugged or shorts its DIO fails only its
/// own calls.
///
/// The DIO pins are **open-drain**, as on a [`TwoWire`](crate::transport::TwoWire), and have one
/// type; HALs call that an erased, degraded or dynamic pin. For TM1640s on plain outputs, wrap each
/// in [`WriteOnly`](crate::transport::WriteOnly). The bus is not `Sync`, so its drivers stay in one
/// task.
///
/// ```
/// # #[cfg(feature = "sim")] {
/// # use tm16xx_driver::sim::{Model, Sim};
/// # let sim = Sim::new(Model::TM1637);
/// # let other = sim.attach_on_clk(Model::TM1650);
/// # let (clk, dio_a, dio_b, delay) = (sim.clk(), sim.dio(), other.dio(), sim.delay());
/// use tm16xx_driver::chip::{Tm1637, Tm1650};
/// use tm16xx_driver::{Driver, Frame, transport::SharedClock};
///
/// let bus = SharedClock::new(clk, [dio_a, dio_b], delay);
/// let [a, b] = bus.ports();
/// let mut home = Driver::new(Tm1637, a);
/// let mut guests = Driver::new(Tm1650, b);
///
/// home.show(&Frame::new())?;
/// let keys = guests.read_keys()?;
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SharedClock<CLK, DIO, DELAY, const N: usize>(RefCell<Core<CLK, DIO, DELAY, N>>);

impl<CLK, DIO, DELAY, const N: usize> SharedClock<CLK, DIO, DELAY, N> {
    /// Takes CLK, one DIO pin for each chip and a delay, at [`Timing::DEFAULT`]. Does no I/O.
    pub const fn new(clk: CLK, dio: [DIO; N], delay: DELAY) -> Self
    where
        DIO: OpenDrainPin,
    {
        let links = [Link::automatic(Protocol::Tm1637).with_timing(Timing::DEFAULT); N];
        Self(RefCell::new(Core { clk, dio, delay, links, is_new: true }))
    }

    /// Runs at another speed. Every module loads CLK, so choose it for the slowest of them.
    #[must_use]
    pub fn with_timing(mut self, timing: Timing) -> Self {
        for link in &mut self.0.get_mut().links {
            *link = link.with_timing(timing);
        }
        self
    }

    /// A transport for each chip, in the order of the DIO pins. Give each chip one driver.
    pub fn ports(&self) -> [SharedClockPort<'_, CLK, DIO, DELAY, N>; N] {
        core::array::from_fn(|chip| SharedClockPort { bus: self, chip })
    }

    /// Gives back CLK, the DIO pins and the delay.
    pub fn release(self) -> (CLK, [DIO; N], DELAY) {
        let Core { clk, dio, delay, .. } = self.0.into_inner();
        (clk, dio, delay)
    }
}

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Core<CLK, DIO, DELAY, const N: usize> {
    clk: CLK,
    dio: [DIO; N],
    delay: DELAY,
    links: [Link; N],
    /// Whether the pins are still as they were handed over.
    is_new: bool,
}

impl<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs, const N: usize> Core<CLK, DIO, DELAY, N> {
    fn transfer(
        &mut self,
        chip: usize,
        packet: Packet<'_>,
        reply: &mut [u8],
    ) -> PinResult<(), CLK, DIO> {
        let clk_is_high = self.end_other_transfers(chip)?;
        // A port is only made for a chip that exists.
        let (Some(link), Some(dio)) = (self.links.get_mut(chip), self.dio.get_mut(chip)) else {
            return Ok(());
        };
        if !clk_is_high && link.line == LineState::Idle {
            link.line = LineState::Unknown;
        }
        Wires::new(&mut self.clk, dio, &mut self.delay, link).transfer(packet, reply)
    }

    /// A chip that is in the middle of a transfer would take the clocks of `chip` for its own. A
    /// fault on its DIO is left for its own next call to report.
    ///
    /// Returns `false` if such a fault may have left CLK low.
    fn end_other_transfers(&mut self, chip: usize) -> PinResult<bool, CLK, DIO> {
        if mem::take(&mut self.is_new) {
            // CLK may be low, and only a 1 is safe as the last bit of an unknown byte.
            for dio in &mut self.dio {
                let _ = dio.set_high();
            }
        }
        let mut clk_is_high = true;
        for (other, (link, dio)) in self.links.iter_mut().zip(&mut self.dio).enumerate() {
            if other == chip || matches!(link.line, LineState::Idle | LineState::StuckLow) {
                continue;
            }
            match Wires::new(&mut self.clk, dio, &mut self.delay, link).recover() {
                Err(error @ TwoWireError::Clk(_)) => return Err(error),
                Err(TwoWireError::Dio(_)) => clk_is_high = false,
                _ => {}
            }
        }
        Ok(clk_is_high)
    }
}

/// The transport to one chip on a [`SharedClock`].
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SharedClockPort<'a, CLK, DIO, DELAY, const N: usize> {
    bus: &'a SharedClock<CLK, DIO, DELAY, N>,
    chip: usize,
}

impl<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs, const N: usize> Transport
    for SharedClockPort<'_, CLK, DIO, DELAY, N>
{
    type Error = SharedError<TwoWireError<CLK::Error, DIO::Error>>;

    const PROTOCOLS: &'static [Protocol] = protocols_on::<DIO>();

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        let mut core = self.bus.0.try_borrow_mut().map_err(|_| SharedError::Busy)?;
        core.transfer(self.chip, packet, &mut []).map_err(SharedError::Pin)
    }

    fn set_protocol(&mut self, protocol: Protocol) {
        // If the bus is busy, the transfer that follows reports it.
        if let Ok(mut core) = self.bus.0.try_borrow_mut() {
            if let Some(link) = core.links.get_mut(self.chip) {
                link.protocol = protocol;
            }
        }
    }

    fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
        match &error {
            SharedError::Pin(cause) => cause.panel_fault().unwrap_or(Error::Bus(error)),
            SharedError::Busy => Error::Bus(error),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<CLK: OutputPin, DIO: OutputPin + InputPin, DELAY: DelayNs, const N: usize> ReadTransport
    for SharedClockPort<'_, CLK, DIO, DELAY, N>
{
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        let mut core = self.bus.0.try_borrow_mut().map_err(|_| SharedError::Busy)?;
        core.transfer(self.chip, Packet::command_only(command), reply).map_err(SharedError::Pin)?;
        Ok(PinState::High)
    }
}
