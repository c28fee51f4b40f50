//! The two-wire protocols on GPIO pins, with every wait awaited.

use core::mem;

use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal_async::delay::DelayNs;

use super::error::Fault;
use super::step::{Sequence, Step};
use super::{LineState, Link, OpenDrainPin, PinResult, Transfer, TwoWireError, WriteOnly};
use crate::Error;
use crate::chip::{FixedProtocol, Protocol};
use crate::transport::asynch::{ReadTransport, Transport};
use crate::transport::await_point::yield_once;
use crate::transport::{Packet, Timing, matching};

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
    /// Takes the pins and an async delay, at [`Timing::DEFAULT`]. Does no I/O.
    pub const fn new(clk: CLK, dio: DIO, delay: DELAY) -> Self
    where
        DIO: OpenDrainPin,
        DELAY: DelayNs,
    {
        Self { clk, dio, delay, link: Link::new(Protocol::Tm1637) }
    }

    /// Runs at another, fixed speed. It undoes [`with_auto_timing`](Self::with_auto_timing).
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.link.set_timing(timing);
        self
    }

    /// Runs as fast as the module's lines allow: see [the blocking
    /// one](crate::transport::TwoWire::with_auto_timing).
    ///
    /// A task that holds up the executor all through the measurement makes the lines look faster
    /// than they are. The transfer then fails, and the next one measures again.
    #[must_use]
    pub const fn with_auto_timing(mut self) -> Self
    where
        Self: ReadTransport,
    {
        self.link.set_auto_timing();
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
        Self { clk, dio: WriteOnly(din), delay, link: Link::new(Protocol::Tm1640) }
    }
}

impl<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs> TwoWire<CLK, DIO, DELAY> {
    async fn transfer(&mut self, packet: Packet<'_>, reply: &mut [u8]) -> PinResult<(), CLK, DIO> {
        self.link.check_chip::<CLK, DIO>()?;
        // Yielding on either side keeps the driver's work out of these polls, which cuts the
        // longest by a third.
        yield_once().await;
        let mut transfer = Transfer::new(self.link.protocol, packet, reply);
        run(&mut transfer, &mut self.link, &mut self.clk, &mut self.dio, &mut self.delay).await?;
        yield_once().await;
        Ok(())
    }
}

impl<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs> Transport for TwoWire<CLK, DIO, DELAY> {
    type Error = TwoWireError<CLK::Error, DIO::Error>;

    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        self.transfer(packet, &mut []).await
    }

    fn set_protocol(&mut self, protocol: Protocol) -> bool {
        self.link.protocol = protocol;
        true
    }

    fn assert_protocol<C: FixedProtocol>() {
        matching::assert_two_wire::<C, DIO>();
    }

    fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
        error.into()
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

/// Carries out `sequence`, awaiting each wait.
async fn run<CLK: OutputPin, DIO: OpenDrainPin>(
    sequence: &mut impl Sequence,
    link: &mut Link,
    clk: &mut CLK,
    dio: &mut DIO,
    delay: &mut impl DelayNs,
) -> PinResult<(), CLK, DIO> {
    let mut dio_is_low = false;
    loop {
        match sequence.next(link, mem::take(&mut dio_is_low)) {
            Step::Edge { edge, wait_ns } => {
                edge.set_pins(clk, dio)?;
                if wait_ns > 0 {
                    delay.delay_ns(wait_ns).await;
                } else {
                    yield_once().await;
                }
                dio_is_low = edge.reads_dio && dio.reads_low().map_err(TwoWireError::Dio)?;
            }
            Step::Byte { byte, hold_ns, setup_ns, high_ns } => {
                for bit in 0..8 {
                    let level = PinState::from((byte >> bit) & 1 != 0);
                    link.line = LineState::sending(level);
                    clk.set_low().map_err(TwoWireError::Clk)?;
                    delay.delay_ns(hold_ns).await;
                    dio.set_state(level).map_err(TwoWireError::Dio)?;
                    delay.delay_ns(setup_ns).await;
                    clk.set_high().map_err(TwoWireError::Clk)?;
                    delay.delay_ns(high_ns).await;
                }
            }
            Step::End(outcome) => return outcome.map_err(Fault::into_error),
        }
    }
}
