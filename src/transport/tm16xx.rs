//! The three-wire protocol, bit-banged on GPIO pins.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};

use super::timing::ThreeWireWaits;
use super::{Packet, PinError, ReadTransport, Timing, Transport};

type PinResult<T, STB, CLK, DIO> = Result<
    T,
    PinError<<STB as ErrorType>::Error, <CLK as ErrorType>::Error, <DIO as ErrorType>::Error>,
>;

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
    idle: bool,
}

impl<STB, CLK, DIO, DELAY> Tm16xx<STB, CLK, DIO, DELAY> {
    /// Takes the pins and a delay, at [`Timing::DEFAULT`]. Does no I/O.
    pub const fn new(stb: STB, clk: CLK, dio: DIO, delay: DELAY) -> Self {
        Self { stb, clk, dio, delay, waits: Timing::DEFAULT.three_wire(), idle: false }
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
    /// Runs `body` with STB low, and tries to leave STB high whatever fails.
    fn transfer(
        &mut self,
        body: impl FnOnce(&mut Self) -> PinResult<(), STB, CLK, DIO>,
    ) -> PinResult<(), STB, CLK, DIO> {
        let result = self.open().and_then(|()| body(self)).and_then(|()| self.close());
        if result.is_err() {
            // The caller gets the first error; the next transfer starts with another try.
            let _ = self.go_idle();
        }
        result
    }

    fn open(&mut self) -> PinResult<(), STB, CLK, DIO> {
        if !self.idle {
            self.go_idle()?;
        }
        self.idle = false;
        self.stb.set_low().map_err(PinError::Stb)
    }

    fn close(&mut self) -> PinResult<(), STB, CLK, DIO> {
        self.raise_stb_after(self.waits.before_strobe_ns)?;
        self.idle = true;
        Ok(())
    }

    /// Raises the lines from any state. STB goes first: with it low, a rising CLK could
    /// complete half a byte.
    fn go_idle(&mut self) -> PinResult<(), STB, CLK, DIO> {
        self.raise_stb_after(self.waits.strobe_ns)?;
        self.clk.set_high().map_err(PinError::Clk)?;
        self.dio.set_high().map_err(PinError::Dio)?;
        self.delay.delay_ns(self.waits.phase_ns);
        Ok(())
    }

    fn raise_stb_after(&mut self, wait_ns: u32) -> PinResult<(), STB, CLK, DIO> {
        self.delay.delay_ns(wait_ns);
        self.stb.set_high().map_err(PinError::Stb)?;
        self.delay.delay_ns(self.waits.strobe_ns);
        Ok(())
    }

    /// Sends a command and its data, then releases DIO.
    fn send(&mut self, command: u8, data: &[u8]) -> PinResult<(), STB, CLK, DIO> {
        self.send_byte(command)?;
        for &byte in data {
            self.send_byte(byte)?;
        }
        self.dio.set_high().map_err(PinError::Dio)
    }

    fn send_byte(&mut self, byte: u8) -> PinResult<(), STB, CLK, DIO> {
        let phase_ns = self.waits.phase_ns;
        for bit in 0..8 {
            self.clk.set_low().map_err(PinError::Clk)?;
            self.dio.set_state((byte >> bit & 1 != 0).into()).map_err(PinError::Dio)?;
            self.delay.delay_ns(phase_ns);
            self.clk.set_high().map_err(PinError::Clk)?;
            self.delay.delay_ns(phase_ns);
        }
        Ok(())
    }

    fn receive_byte(&mut self) -> PinResult<u8, STB, CLK, DIO>
    where
        DIO: InputPin,
    {
        let mut byte = 0;
        for bit in 0..8 {
            self.clk.set_low().map_err(PinError::Clk)?;
            self.delay.delay_ns(self.waits.phase_ns);
            self.clk.set_high().map_err(PinError::Clk)?;
            byte |= u8::from(self.dio.is_high().map_err(PinError::Dio)?) << bit;
            self.delay.delay_ns(self.waits.phase_ns);
        }
        Ok(byte)
    }
}

impl<STB, CLK, DIO, DELAY> Transport for Tm16xx<STB, CLK, DIO, DELAY>
where
    STB: OutputPin,
    CLK: OutputPin,
    DIO: OutputPin,
    DELAY: DelayNs,
{
    type Error = PinError<STB::Error, CLK::Error, DIO::Error>;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        self.transfer(|bus| bus.send(packet.command(), packet.data()))
    }
}

impl<STB, CLK, DIO, DELAY> ReadTransport for Tm16xx<STB, CLK, DIO, DELAY>
where
    STB: OutputPin,
    CLK: OutputPin,
    DIO: OutputPin + InputPin,
    DELAY: DelayNs,
{
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        self.transfer(|bus| {
            bus.send(command, &[])?;
            bus.delay.delay_ns(bus.waits.before_reply_ns);
            for byte in reply {
                *byte = bus.receive_byte()?;
            }
            Ok(())
        })?;
        self.dio.is_high().map(PinState::from).map_err(PinError::Dio)
    }
}
