//! The two-wire protocols on GPIO pins.

#[cfg(feature = "async")]
pub(crate) mod awaiting;
mod data_pin;
mod error;
mod link;
mod wires;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};

pub(super) use data_pin::protocols_on;
pub use data_pin::{OpenDrainPin, WriteOnly};
pub(super) use error::PinResult;
pub use error::TwoWireError;
pub(super) use link::{LineState, Link};
pub(super) use wires::Wires;

use super::{Packet, ReadTransport, Timing, Transport};
use crate::Error;
use crate::chip::Protocol;

/// Bit-bangs a TM1637, TM1640, TM1650 or one of their relatives on two pins.
///
/// DIO must be an **open-drain** pin with a pull-up that is both `OutputPin` and `InputPin`. The
/// chip pulls it low after every byte, which would short a push-pull pin. CLK may be either kind.
///
/// It runs as fast as the module's lines allow: it measures DIO's rise time before its first
/// transfer, and again when the chip is back after an absence. If the chip does not answer at that
/// speed, as when CLK rises more slowly than DIO, it falls back to [`Timing::DEFAULT`]. Each later
/// failure about halves the speed. A TM1640 never answers, so it always gets the fallback.
///
/// The pins may be in any state at the start, and the chip in the middle of a transfer.
///
/// ```
/// # #[cfg(feature = "sim")] {
/// # let sim = tm16xx_driver::sim::Sim::new(tm16xx_driver::sim::Model::TM1637);
/// # let (clk, dio, delay) = (sim.clk(), sim.dio(), sim.delay());
/// use tm16xx_driver::board::tm1637_clock::{CHIP, DIGITS};
/// use tm16xx_driver::{Driver, Frame, transport::TwoWire};
///
/// let mut display = Driver::new(CHIP, TwoWire::new(clk, dio, delay));
/// let mut frame = Frame::new();
/// DIGITS.text(&mut frame, "12:34")?;
/// display.show(&frame)?;
/// # assert_eq!(sim.ram(), [0x06, 0xDB, 0x4F, 0x66, 0, 0]);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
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
    /// Takes the pins and a delay, with automatic timing. Does no I/O.
    pub const fn new(clk: CLK, dio: DIO, delay: DELAY) -> Self
    where
        DIO: OpenDrainPin,
    {
        Self { clk, dio, delay, link: Link::automatic(Protocol::Tm1637) }
    }

    /// Runs at a fixed speed.
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.link = self.link.with_timing(timing);
        self
    }

    /// Goes back to automatic timing after [`with_timing`](Self::with_timing). It needs no
    /// [tick](Timing::with_tick_ns), and stays at the fallback if it was given one of over 1 µs.
    #[must_use]
    #[doc(alias = "rise time", alias = "calibrate")]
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
    /// For a TM1640, which never drives its data line: any two output pins will do. With
    /// push-pull pins, [`Timing::FAST`] is safe on any delay that does not return early.
    pub const fn write_only(clk: CLK, din: DIN, delay: DELAY) -> Self {
        Self { clk, dio: WriteOnly(din), delay, link: Link::automatic(Protocol::Tm1640) }
    }
}

impl<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs> TwoWire<CLK, DIO, DELAY> {
    fn transfer(&mut self, packet: Packet<'_>, reply: &mut [u8]) -> PinResult<(), CLK, DIO> {
        let Self { clk, dio, delay, link } = self;
        Wires::new(clk, dio, delay, link).transfer(packet, reply)
    }
}

impl<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs> Transport for TwoWire<CLK, DIO, DELAY> {
    type Error = TwoWireError<CLK::Error, DIO::Error>;

    const PROTOCOLS: &'static [Protocol] = protocols_on::<DIO>();

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        self.transfer(packet, &mut [])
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
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        self.transfer(Packet::command_only(command), reply).map(|()| PinState::High)
    }
}
