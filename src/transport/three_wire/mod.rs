//! The three-wire protocol, bit-banged on GPIO pins.

#[cfg(feature = "async")]
pub(crate) mod awaiting;
mod error;

use core::mem;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};

pub use error::PinError;

use super::timing::ThreeWireWaits;
use super::{Packet, ReadTransport, Timing, Transport};
use error::PinResult;

/// Bit-bangs the three-wire protocol on GPIO pins.
///
/// To read keys, DIO must be an open-drain pin with a pull-up that is both `OutputPin` and
/// `InputPin`: `set_high` releases it. Where keys are never read, any output will do.
///
/// The pins may be in any state at the start. Interrupts do no harm, since every timing rule
/// is a minimum.
///
/// ```
/// # #[cfg(feature = "sim")] {
/// # let sim = tm16xx_driver::sim::Sim::new(tm16xx_driver::sim::Model::TT1629A);
/// # let (stb, clk, dio, delay) = (sim.stb(), sim.clk(), sim.dio(), sim.delay());
/// use tm16xx_driver::{Driver, Timing, Tm16xx, chip::Tt1629a};
///
/// let bus = Tm16xx::new(stb, clk, dio, delay).with_timing(Timing::SLOW);
/// let mut display = Driver::new(Tt1629a, bus);
/// display.refresh()?;
/// let (stb, clk, dio, delay) = display.release().release();
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Tm16xx<STB, CLK, DIO, DELAY> {
    pub(super) stb: STB,
    clk: CLK,
    dio: DIO,
    delay: DELAY,
    pub(super) waits: ThreeWireWaits,
    /// Whether all three lines are known to be high.
    is_idle: bool,
}

impl<STB, CLK, DIO, DELAY> Tm16xx<STB, CLK, DIO, DELAY> {
    /// Takes the pins and a delay, at [`Timing::DEFAULT`]. Does no I/O.
    pub const fn new(stb: STB, clk: CLK, dio: DIO, delay: DELAY) -> Self {
        Self { stb, clk, dio, delay, waits: Timing::DEFAULT.three_wire(), is_idle: false }
    }

    /// Runs at another speed.
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.waits = timing.three_wire();
        self
    }

    /// Gives back STB, CLK, DIO and the delay.
    pub fn release(self) -> (STB, CLK, DIO, DELAY) {
        (self.stb, self.clk, self.dio, self.delay)
    }
}

impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin, DELAY: DelayNs> Tm16xx<STB, CLK, DIO, DELAY> {
    /// Lowers STB and sends the packet. It leaves CLK high and DIO released.
    fn send(&mut self, packet: Packet<'_>) -> PinResult<(), STB, CLK, DIO> {
        if !mem::take(&mut self.is_idle) {
            self.go_idle()?;
        }
        self.stb.set_low().map_err(PinError::Stb)?;
        for byte in packet.bytes() {
            for bit in 0..8 {
                self.clk.set_low().map_err(PinError::Clk)?;
                self.dio.set_state(((byte >> bit) & 1 != 0).into()).map_err(PinError::Dio)?;
                self.wait(self.waits.phase_ns);
                self.clk.set_high().map_err(PinError::Clk)?;
                self.wait(self.waits.phase_ns);
            }
        }
        self.dio.set_high().map_err(PinError::Dio)
    }

    /// Sends the command, and clocks in the reply.
    fn receive(&mut self, command: u8, reply: &mut [u8]) -> PinResult<(), STB, CLK, DIO>
    where
        DIO: InputPin,
    {
        self.send(Packet::command_only(command))?;
        self.wait(self.waits.before_reply_ns);
        for byte in reply {
            for _ in 0..8 {
                self.clk.set_low().map_err(PinError::Clk)?;
                self.wait(self.waits.phase_ns);
                self.clk.set_high().map_err(PinError::Clk)?;
                let bit = self.dio.is_high().map_err(PinError::Dio)?;
                *byte = (*byte >> 1) | (u8::from(bit) << 7);
                self.wait(self.waits.phase_ns);
            }
        }
        Ok(())
    }

    /// Ends a transfer, and tries to leave the lines high whatever has failed.
    fn end(&mut self, mut result: PinResult<(), STB, CLK, DIO>) -> PinResult<(), STB, CLK, DIO> {
        if result.is_ok() {
            result = self.raise_stb(self.waits.before_strobe_ns);
        }
        match result {
            Ok(()) => self.is_idle = true,
            // The caller gets the first error; the next transfer starts with another try.
            Err(_) => _ = self.go_idle(),
        }
        result
    }

    /// Raises the lines from any state. STB goes first: with it low, a rising CLK could complete
    /// half a byte.
    fn go_idle(&mut self) -> PinResult<(), STB, CLK, DIO> {
        self.raise_stb(self.waits.strobe_ns)?;
        self.clk.set_high().map_err(PinError::Clk)?;
        self.dio.set_high().map_err(PinError::Dio)?;
        self.wait(self.waits.phase_ns);
        Ok(())
    }

    fn raise_stb(&mut self, after_ns: u32) -> PinResult<(), STB, CLK, DIO> {
        self.wait(after_ns);
        self.stb.set_high().map_err(PinError::Stb)?;
        self.wait(self.waits.strobe_ns);
        Ok(())
    }

    fn wait(&mut self, ns: u32) {
        self.waits.lead_in.then_wait(&mut self.delay, ns);
    }
}

impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin, DELAY: DelayNs> Transport
    for Tm16xx<STB, CLK, DIO, DELAY>
{
    type Error = PinError<STB::Error, CLK::Error, DIO::Error>;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        let sent = self.send(packet);
        self.end(sent)
    }
}

#[diagnostic::do_not_recommend]
impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin + InputPin, DELAY: DelayNs> ReadTransport
    for Tm16xx<STB, CLK, DIO, DELAY>
{
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        let received = self.receive(command, reply);
        self.end(received)?;
        self.dio.is_high().map(PinState::from).map_err(PinError::Dio)
    }
}
