//! The two-wire protocols on GPIO pins, with every wait awaited.

mod wires;

use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal_async::delay::DelayNs;

use super::{Link, OpenDrainPin, PinResult, TwoWireError, WriteOnly, protocols_on};
use crate::Error;
use crate::await_point::yield_once;
use crate::chip::Protocol;
use crate::transport::asynch::{ReadTransport, Transport};
use crate::transport::{Packet, Timing};
use wires::Wires;

/// The [blocking `TwoWire`](crate::transport::TwoWire) on an async delay: the same edges and
/// timing, but other tasks run during every wait.
///
/// DIO must be an **open-drain** pin, as there. A call may be dropped at any await point, even in
/// the middle of a bit.
///
/// ```
/// # #[cfg(feature = "sim")] {
/// # let sim = tm16xx_driver::sim::Sim::new(tm16xx_driver::sim::Model::TM1637);
/// # let (clk, dio, delay) = (sim.clk(), sim.dio(), sim.delay());
/// # embassy_futures::block_on(async {
/// use tm16xx_driver::{Keys, asynch, chip::Tm1637};
///
/// let mut display = asynch::Driver::new(Tm1637, asynch::TwoWire::new(clk, dio, delay));
/// assert_eq!(display.read_keys().await, Ok(Keys::empty()));
/// # });
/// # }
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TwoWire<CLK, DIO, DELAY> {
    clk: CLK,
    dio: DIO,
    delay: DELAY,
    link: Link,
}

impl<CLK, DIO, DELAY> TwoWire<CLK, DIO, DELAY> {
    /// Takes the pins and an async delay, with automatic timing. Does no I/O.
    pub const fn new(clk: CLK, dio: DIO, delay: DELAY) -> Self
    where
        DIO: OpenDrainPin,
        DELAY: DelayNs,
    {
        Self { clk, dio, delay, link: Link::automatic(Protocol::Tm1637) }
    }

    /// Runs at a fixed speed.
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.link = self.link.with_timing(timing);
        self
    }

    /// Goes back to automatic timing after [`with_timing`](Self::with_timing).
    #[must_use]
    pub const fn with_auto_timing(mut self) -> Self {
        self.link = self.link.with_auto_timing();
        self
    }

    /// Gives back CLK, DIO and the delay.
    pub fn release(self) -> (CLK, DIO, DELAY) {
        (self.clk, self.dio, self.delay)
    }
}

impl<CLK, DIN, DELAY> TwoWire<CLK, WriteOnly<DIN>, DELAY> {
    /// For a TM1640, which never drives its data line: any two output pins will do.
    pub const fn write_only(clk: CLK, din: DIN, delay: DELAY) -> Self {
        Self { clk, dio: WriteOnly(din), delay, link: Link::automatic(Protocol::Tm1640) }
    }
}

impl<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs> TwoWire<CLK, DIO, DELAY> {
    async fn transfer(&mut self, packet: Packet<'_>, reply: &mut [u8]) -> PinResult<(), CLK, DIO> {
        // Yield first, so that preparing the packet and the first edge are in separate polls.
        yield_once().await;
        let Self { clk, dio, delay, link } = self;
        Wires::new(clk, dio, delay, link).transfer(packet, reply).await
    }
}

impl<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs> Transport for TwoWire<CLK, DIO, DELAY> {
    type Error = TwoWireError<CLK::Error, DIO::Error>;

    const PROTOCOLS: &'static [Protocol] = protocols_on::<DIO>();

    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        self.transfer(packet, &mut []).await
    }

    fn set_protocol(&mut self, protocol: Protocol) {
        self.link.protocol = protocol;
    }

    fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
        error.panel_fault().unwrap_or(Error::Bus(error))
    }
}

#[diagnostic::do_not_recommend]
impl<CLK: OutputPin, DIO: OutputPin + InputPin, DELAY: DelayNs> ReadTransport
    for TwoWire<CLK, DIO, DELAY>
{
    async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        self.transfer(Packet::command_only(command), reply).await.map(|()| PinState::High)
    }
}
