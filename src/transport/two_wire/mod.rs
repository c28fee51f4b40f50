//! The two-wire protocols on GPIO pins.
//!
//! The protocol is written without I/O, as sequences of [steps](step::Step). A transfer is a
//! [`recovery`], a [measurement](rise_meter) if [one is due](auto_timing), and an [`exchange`];
//! [`link`] puts them together. [`run`] takes the steps, and has a twin that awaits.

mod auto_timing;
#[cfg(feature = "async")]
pub(crate) mod awaiting;
mod data_pin;
mod error;
mod exchange;
mod link;
mod recovery;
mod rise_meter;
mod step;

use core::mem;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};

pub use data_pin::{OpenDrainPin, WriteOnly};
pub use error::TwoWireError;
pub(super) use link::{Link, Reset, Transfer};
pub(super) use recovery::LineState;

use super::{Packet, ReadTransport, Timing, Transport, matching};
use crate::Error;
use crate::chip::{FixedProtocol, Protocol};
use error::Fault;
use link::Calibration;
use step::{Sequence, Step};

pub(super) type PinResult<T, CLK, DIO> =
    Result<T, TwoWireError<<CLK as ErrorType>::Error, <DIO as ErrorType>::Error>>;

/// Bit-bangs a TM1637, TM1640, TM1650 or one of their relatives on two pins.
///
/// DIO must be an **open-drain** pin with a pull-up that is both `OutputPin` and `InputPin`. The
/// chip pulls it low after every byte, which would short a push-pull pin. CLK may be either kind.
///
/// The default timing works on the common modules that have 10 nF on each line, and is slow
/// for their sake: 3 ms a byte. [`with_auto_timing`](Self::with_auto_timing) goes as fast as
/// yours allows.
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
/// let bus = TwoWire::new(clk, dio, delay).with_auto_timing();
/// let mut display = Driver::new(CHIP, bus);
///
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
    /// Takes the pins and a delay, at [`Timing::DEFAULT`]. Does no I/O.
    pub const fn new(clk: CLK, dio: DIO, delay: DELAY) -> Self {
        Self { clk, dio, delay, link: Link::new(Protocol::Tm1637) }
    }

    /// Runs at another, fixed speed. It undoes [`with_auto_timing`](Self::with_auto_timing).
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.link.set_timing(timing);
        self
    }

    /// Runs as fast as the module's lines allow. Does no I/O.
    ///
    /// The transport measures DIO's rise time before its first transfer, and again after one that
    /// fails or is cancelled. So the panel may be plugged in later, or swapped for a slower one at
    /// the cost of one failed call. On slow lines with no chip, it polls at the default timing
    /// and measures once a chip has answered.
    ///
    /// The processor may see a high level well before the chip does, so the timing allows three
    /// times the measured rise, or up to the default. CLK is not measured: it must be push-pull,
    /// or rise as fast as DIO.
    ///
    /// It is safe on a delay that counts ticks of up to 1 µs. For a longer tick, first call
    /// `with_timing(Timing::DEFAULT.with_tick_ns(..))`: the [tick](Timing::with_tick_ns) is kept.
    #[must_use]
    #[doc(alias = "rise time", alias = "autotune")]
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
    /// For a TM1640, which never drives its data line: any two output pins will do. With
    /// push-pull pins, [`Timing::FAST`] is safe on any delay that does not return early.
    pub const fn write_only(clk: CLK, din: DIN, delay: DELAY) -> Self {
        Self { clk, dio: WriteOnly(din), delay, link: Link::new(Protocol::Tm1640) }
    }
}

impl<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs> TwoWire<CLK, DIO, DELAY> {
    fn transfer(&mut self, packet: Packet<'_>, reply: &mut [u8]) -> PinResult<(), CLK, DIO> {
        self.link.check_chip::<CLK, DIO>()?;
        let mut transfer = Transfer::new(self.link.protocol, packet, reply);
        run(&mut transfer, &mut self.link, &mut self.clk, &mut self.dio, &mut self.delay)
    }
}

impl<CLK: OutputPin, DIO: OutputPin + InputPin, DELAY: DelayNs> TwoWire<CLK, DIO, DELAY> {
    /// Measures DIO's rise time once, switches to a fixed timing that is safe for it, and returns
    /// that. The chip hears no command.
    ///
    /// The panel must be plugged in, or the timing may be too fast for it from then on.
    /// [`with_auto_timing`](Self::with_auto_timing) has no such condition, and explains the
    /// margins. A [tick](Timing::with_tick_ns) that was set before is kept.
    ///
    /// # Errors
    ///
    /// [`TwoWireError::DioLow`] if DIO does not rise within a millisecond, or a pin's error. The
    /// timing then stays as it was.
    pub fn calibrate(&mut self) -> PinResult<Timing, CLK, DIO> {
        self.link.check_chip::<CLK, DIO>()?;
        let mut calibration = Calibration::new(&self.link);
        run(&mut calibration, &mut self.link, &mut self.clk, &mut self.dio, &mut self.delay)?;
        Ok(calibration.finish(&mut self.link))
    }
}

impl<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs> Transport for TwoWire<CLK, DIO, DELAY> {
    type Error = TwoWireError<CLK::Error, DIO::Error>;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        self.transfer(packet, &mut [])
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
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        self.transfer(Packet::command_only(command), reply).map(|()| PinState::High)
    }
}

/// Carries out `sequence`, blocking in each wait.
pub(super) fn run<CLK: OutputPin, DIO: OpenDrainPin>(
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
                    delay.delay_ns(wait_ns);
                }
                dio_is_low = edge.reads_dio && dio.reads_low().map_err(TwoWireError::Dio)?;
            }
            Step::Byte { byte, hold_ns, setup_ns, high_ns } => {
                for bit in 0..8 {
                    let level = PinState::from((byte >> bit) & 1 != 0);
                    link.line = LineState::sending(level);
                    clk.set_low().map_err(TwoWireError::Clk)?;
                    delay.delay_ns(hold_ns);
                    dio.set_state(level).map_err(TwoWireError::Dio)?;
                    delay.delay_ns(setup_ns);
                    clk.set_high().map_err(TwoWireError::Clk)?;
                    delay.delay_ns(high_ns);
                }
            }
            Step::End(outcome) => return outcome.map_err(Fault::into_error),
        }
    }
}
