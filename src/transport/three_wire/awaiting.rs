//! The three-wire protocol on GPIO pins, with every wait awaited.

use core::mem;

use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal_async::delay::DelayNs;

use super::error::{PinError, PinResult};
use crate::transport::asynch::{ReadTransport, Transport};
use crate::transport::timing::ThreeWireWaits;
use crate::transport::{Packet, Timing};

/// The [blocking `Tm16xx`](crate::Tm16xx) on an async delay: the same edges and timing, but other
/// tasks run during every wait.
///
/// A call may be dropped at any await point, even in the middle of a bit.
///
/// ```
/// # #[cfg(feature = "sim")] {
/// # let sim = tm16xx_driver::sim::Sim::new(tm16xx_driver::sim::Model::TM1638);
/// # let (stb, clk, dio, delay) = (sim.stb(), sim.clk(), sim.dio(), sim.delay());
/// # embassy_futures::block_on(async {
/// use tm16xx_driver::{Keys, asynch, chip::Tm1638};
///
/// let mut display = asynch::Driver::new(Tm1638, asynch::Tm16xx::new(stb, clk, dio, delay));
/// assert_eq!(display.read_keys().await, Ok(Keys::empty()));
/// # });
/// # }
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Tm16xx<STB, CLK, DIO, DELAY> {
    stb: STB,
    clk: CLK,
    dio: DIO,
    delay: DELAY,
    waits: ThreeWireWaits,
    /// Whether all three lines are known to be high.
    is_idle: bool,
}

impl<STB, CLK, DIO, DELAY> Tm16xx<STB, CLK, DIO, DELAY> {
    /// Takes the pins and an async delay, at [`Timing::DEFAULT`]. Does no I/O.
    pub const fn new(stb: STB, clk: CLK, dio: DIO, delay: DELAY) -> Self
    where
        DELAY: DelayNs,
    {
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
    async fn send(&mut self, packet: Packet<'_>) -> PinResult<(), STB, CLK, DIO> {
        if !mem::take(&mut self.is_idle) {
            self.go_idle().await?;
        }
        self.stb.set_low().map_err(PinError::Stb)?;
        for byte in packet.bytes() {
            for bit in 0..8 {
                self.clk.set_low().map_err(PinError::Clk)?;
                self.dio.set_state(((byte >> bit) & 1 != 0).into()).map_err(PinError::Dio)?;
                self.wait(self.waits.phase_ns).await;
                self.clk.set_high().map_err(PinError::Clk)?;
                self.wait(self.waits.phase_ns).await;
            }
        }
        self.dio.set_high().map_err(PinError::Dio)
    }

    /// Sends the command, and clocks in the reply.
    async fn receive(&mut self, command: u8, reply: &mut [u8]) -> PinResult<(), STB, CLK, DIO>
    where
        DIO: InputPin,
    {
        self.send(Packet::command_only(command)).await?;
        self.wait(self.waits.before_reply_ns).await;
        for byte in reply {
            for _ in 0..8 {
                self.clk.set_low().map_err(PinError::Clk)?;
                self.wait(self.waits.phase_ns).await;
                self.clk.set_high().map_err(PinError::Clk)?;
                let bit = self.dio.is_high().map_err(PinError::Dio)?;
                *byte = (*byte >> 1) | (u8::from(bit) << 7);
                self.wait(self.waits.phase_ns).await;
            }
        }
        Ok(())
    }

    /// Ends a transfer, and tries to leave the lines high whatever has failed.
    async fn end(
        &mut self,
        mut result: PinResult<(), STB, CLK, DIO>,
    ) -> PinResult<(), STB, CLK, DIO> {
        if result.is_ok() {
            result = self.raise_stb(self.waits.before_strobe_ns).await;
        }
        match result {
            Ok(()) => self.is_idle = true,
            // The caller gets the first error; the next transfer starts with another try.
            Err(_) => _ = self.go_idle().await,
        }
        result
    }

    /// Raises the lines from any state. STB goes first: with it low, a rising CLK could complete
    /// half a byte.
    async fn go_idle(&mut self) -> PinResult<(), STB, CLK, DIO> {
        self.raise_stb(self.waits.strobe_ns).await?;
        self.clk.set_high().map_err(PinError::Clk)?;
        self.dio.set_high().map_err(PinError::Dio)?;
        self.wait(self.waits.phase_ns).await;
        Ok(())
    }

    async fn raise_stb(&mut self, after_ns: u32) -> PinResult<(), STB, CLK, DIO> {
        self.wait(after_ns).await;
        self.stb.set_high().map_err(PinError::Stb)?;
        self.wait(self.waits.strobe_ns).await;
        Ok(())
    }

    fn wait(&mut self, ns: u32) -> impl Future<Output = ()> {
        self.waits.lead_in.then_await(&mut self.delay, ns)
    }
}

impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin, DELAY: DelayNs> Transport
    for Tm16xx<STB, CLK, DIO, DELAY>
{
    type Error = PinError<STB::Error, CLK::Error, DIO::Error>;

    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        let sent = self.send(packet).await;
        self.end(sent).await
    }
}

#[diagnostic::do_not_recommend]
impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin + InputPin, DELAY: DelayNs> ReadTransport
    for Tm16xx<STB, CLK, DIO, DELAY>
{
    async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        let received = self.receive(command, reply).await;
        self.end(received).await?;
        self.dio.is_high().map(PinState::from).map_err(PinError::Dio)
    }
}
