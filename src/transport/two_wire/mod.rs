//! The two-wire protocols on GPIO pins.

mod data_pin;
mod error;
mod lines;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};

pub use data_pin::WriteOnly;
pub use error::TwoWireError;

use super::timing::TWO_WIRE_PHASE_NS;
use super::{Packet, ReadTransport, Timing, Transport};
use crate::Error;
use crate::chip::{FixedProtocol, Protocol};
use data_pin::DataPin;
use lines::{Lines, PinResult};

/// Bit-bangs a TM1637, TM1640, TM1650 or one of their relatives on two pins.
///
/// DIO must be an **open-drain** pin with a pull-up that is both `OutputPin` and `InputPin`. The
/// chip pulls it low after every byte, which would short a push-pull pin. CLK may be either kind.
///
/// The default timing works on the common modules that have 10 nF on each line, and is slow
/// for their sake: 3 ms a byte. [`calibrate`](Self::calibrate) finds out whether yours can go
/// faster.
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
/// let mut bus = TwoWire::new(clk, dio, delay);
/// bus.calibrate()?;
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
    timing: Timing,
    protocol: Protocol,
    /// Whether the last transfer is known to have ended in a stop.
    idle: bool,
}

impl<CLK, DIO, DELAY> TwoWire<CLK, DIO, DELAY> {
    /// Takes the pins and a delay, at [`Timing::DEFAULT`]. Does no I/O.
    pub const fn new(clk: CLK, dio: DIO, delay: DELAY) -> Self {
        Self { clk, dio, delay, timing: Timing::DEFAULT, protocol: Protocol::Tm1637, idle: false }
    }

    /// Runs at another speed.
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.timing = timing;
        self
    }

    /// Gives back CLK, DIO and the delay.
    pub fn release(self) -> (CLK, DIO, DELAY) {
        (self.clk, self.dio, self.delay)
    }

    fn lines(&mut self, is_read: bool) -> Lines<'_, CLK, DIO, DELAY> {
        let Self { clk, dio, delay, timing, protocol, .. } = self;
        Lines { clk, dio, delay, protocol: *protocol, waits: timing.two_wire(*protocol, is_read) }
    }
}

impl<CLK, DIN, DELAY> TwoWire<CLK, WriteOnly<DIN>, DELAY> {
    /// For a TM1640, which never drives its data line: any two output pins will do. With
    /// push-pull pins, [`Timing::FAST`] is safe on any delay that does not return early.
    pub const fn write_only(clk: CLK, din: DIN, delay: DELAY) -> Self {
        let mut bus = Self::new(clk, WriteOnly(din), delay);
        bus.protocol = Protocol::Tm1640;
        bus
    }
}

impl<CLK: OutputPin, DIO: DataPin, DELAY: DelayNs> TwoWire<CLK, DIO, DELAY> {
    const fn suits(protocol: Protocol) -> bool {
        !protocol.is_three_wire() && (DIO::CAN_READ || !protocol.has_ack())
    }

    /// Sends `packet` and fills `reply`, between a start and a stop.
    fn transfer(&mut self, packet: Packet<'_>, reply: &mut [u8]) -> PinResult<(), CLK, DIO> {
        self.claim()?;
        let mut lines = self.lines(!reply.is_empty());
        lines.start()?;
        let mut answered = lines.send(packet.command())?;
        for &byte in packet.data() {
            answered = answered && lines.send(byte)?;
        }
        for byte in reply {
            if answered {
                (*byte, answered) = lines.receive()?;
            }
        }
        lines.stop()?;
        self.idle = true;
        if answered { Ok(()) } else { Err(TwoWireError::NoAck) }
    }

    /// Brings the bus to idle, and marks it as in use.
    fn claim(&mut self) -> PinResult<(), CLK, DIO> {
        if !Self::suits(self.protocol) {
            return Err(TwoWireError::WrongChip);
        }
        if core::mem::take(&mut self.idle) && !self.lines(false).is_held_low()? {
            return Ok(());
        }
        // The chip may have been left in a key read, so these clocks go at that speed.
        self.lines(true).free()?;
        self.lines(false).abort()
    }
}

impl<CLK: OutputPin, DIO: OutputPin + InputPin, DELAY: DelayNs> TwoWire<CLK, DIO, DELAY> {
    /// Measures how long DIO takes to rise, switches to a timing that is safe for that, and
    /// returns it. The chip hears no command. The panel must be plugged in.
    ///
    /// The processor may see a high level well before the chip does, so the timing allows three
    /// times the measured rise, or up to the default. CLK is not measured: it must be push-pull,
    /// or rise as fast as DIO. A [tick](Timing::with_tick_ns) that was set before is kept.
    ///
    /// # Errors
    ///
    /// [`TwoWireError::DioLow`] if DIO does not rise within a millisecond, or a pin's error. The
    /// timing then stays as it was.
    #[doc(alias = "rise time", alias = "autotune")]
    pub fn calibrate(&mut self) -> PinResult<Timing, CLK, DIO> {
        /// Covers the slowest chip's own phase, and a delay that is a microsecond early.
        const LEAST_PHASE_NS: u32 = 3_500;

        let old = self.timing;
        self.timing = old.with_phase_ns(2 * SLOWEST_RISE_NS);
        let rise_ns = self.measure_rise_ns();
        self.timing = old;
        // A delay that counts ticks may also have been a tick long.
        let rise_ns = old.padded(old.padded(rise_ns?)).min(4 * SLOWEST_RISE_NS);
        let allowed_ns = (3 * rise_ns).min(TWO_WIRE_PHASE_NS).max(rise_ns + rise_ns / 4);
        self.timing = old.with_phase_ns(allowed_ns + LEAST_PHASE_NS);
        Ok(self.timing)
    }

    fn measure_rise_ns(&mut self) -> PinResult<u32, CLK, DIO> {
        /// An interrupt makes one try too long, so several must agree.
        const TRIES: u8 = 8;
        /// Long enough for any pin to discharge the line.
        const FALL_NS: u32 = 10_000;

        self.claim()?;
        let timing = self.timing;
        let mut lines = self.lines(true);
        // While CLK is low, DIO can make neither a start nor a stop.
        lines.set_clk(false, timing.padded(FALL_NS))?;
        let (mut rise_ns, mut passed) = (250, 0);
        while passed < TRIES {
            lines.set_dio(false, timing.padded(FALL_NS))?;
            lines.set_dio(true, timing.padded(rise_ns))?;
            if lines.dio.is_high().map_err(TwoWireError::Dio)? {
                passed += 1;
            } else if rise_ns < SLOWEST_RISE_NS {
                (rise_ns, passed) = (rise_ns + rise_ns / 8, 0);
            } else {
                return Err(TwoWireError::DioLow);
            }
        }
        lines.set_dio(true, lines.waits.phase_ns)?;
        lines.set_clk(true, lines.waits.phase_ns)?;
        self.idle = true;
        Ok(rise_ns)
    }
}

const SLOWEST_RISE_NS: u32 = 1_000_000;

impl<CLK: OutputPin, DIO: DataPin, DELAY: DelayNs> Transport for TwoWire<CLK, DIO, DELAY> {
    type Error = TwoWireError<CLK::Error, DIO::Error>;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        self.transfer(packet, &mut [])
    }

    fn set_protocol(&mut self, protocol: Protocol) -> bool {
        self.protocol = protocol;
        true
    }

    fn assert_protocol<C: FixedProtocol>() {
        const {
            assert!(
                !C::PROTOCOL.is_three_wire(),
                "this is a three-wire chip: give it a `Tm16xx`, a `SharedBus` or an `Spi`"
            );
            assert!(
                Self::suits(C::PROTOCOL),
                "this chip pulls DIO low: use `TwoWire::new` with an open-drain pin"
            );
        }
    }
}

impl<CLK: OutputPin, DIO: OutputPin + InputPin, DELAY: DelayNs> ReadTransport
    for TwoWire<CLK, DIO, DELAY>
{
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        self.transfer(Packet::command_only(command), reply).map(|()| PinState::High)
    }

    fn classify(&self, error: Self::Error) -> Error<Self::Error> {
        match error {
            TwoWireError::NoAck => Error::NoReply,
            TwoWireError::DioLow => Error::DioLow,
            TwoWireError::WrongChip => Error::WrongTransport,
            TwoWireError::Clk(_) | TwoWireError::Dio(_) => Error::Bus(error),
        }
    }
}
