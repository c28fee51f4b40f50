//! The three-wire protocol on GPIO pins, with every wait awaited.

use core::mem;

use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal_async::delay::DelayNs;

use super::PinError;
use super::protocol::{Bytes, GO_IDLE, Lines, PinResult, READ, Step, WRITE};
use crate::transport::asynch::{ReadTransport, Transport};
use crate::transport::await_point::yield_once;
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
    lines: Lines<STB, CLK, DIO>,
    delay: DELAY,
}

impl<STB, CLK, DIO, DELAY> Tm16xx<STB, CLK, DIO, DELAY> {
    /// Takes the pins and an async delay, at [`Timing::DEFAULT`]. Does no I/O.
    pub const fn new(stb: STB, clk: CLK, dio: DIO, delay: DELAY) -> Self
    where
        DELAY: DelayNs,
    {
        Self { lines: Lines::new(stb, clk, dio), delay }
    }

    /// Runs at another speed.
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.lines.waits = timing.three_wire();
        self
    }

    /// Gives back STB, CLK, DIO and the delay.
    pub fn release(self) -> (STB, CLK, DIO, DELAY) {
        (self.lines.stb, self.lines.clk, self.lines.dio, self.delay)
    }
}

impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin, DELAY: DelayNs> Tm16xx<STB, CLK, DIO, DELAY> {
    /// Makes one transfer, and tries to leave the lines high whatever fails.
    async fn transfer(
        &mut self,
        steps: &[Step],
        mut bytes: Bytes<'_, DIO>,
    ) -> PinResult<(), STB, CLK, DIO> {
        // Yielding on either side keeps the driver's work out of these polls, which cuts the
        // longest by a fifth.
        yield_once().await;
        let opening = if mem::take(&mut self.lines.idle) { &[] } else { GO_IDLE };
        for steps in [opening, steps] {
            if let Err(error) = self.run(steps, &mut bytes).await {
                // The caller gets the first error; the next transfer starts with another try.
                let _ = self.run(GO_IDLE, &mut bytes).await;
                return Err(error);
            }
        }
        self.lines.idle = true;
        yield_once().await;
        Ok(())
    }

    async fn run(
        &mut self,
        steps: &[Step],
        bytes: &mut Bytes<'_, DIO>,
    ) -> PinResult<(), STB, CLK, DIO> {
        let Self { lines, delay } = self;
        let phase_ns = lines.waits.phase_ns;
        for &step in steps {
            match step {
                Step::Set(edge) => lines.set(edge)?,
                Step::Wait(gap) => delay.delay_ns(lines.wait_ns(gap)).await,
                Step::Send => {
                    for byte in bytes.packet.bytes() {
                        for bit in 0..8 {
                            lines.put_bit(byte, bit)?;
                            delay.delay_ns(phase_ns).await;
                            lines.raise_clk()?;
                            delay.delay_ns(phase_ns).await;
                        }
                    }
                }
                Step::Receive => {
                    for byte in &mut *bytes.reply {
                        for _ in 0..8 {
                            lines.lower_clk()?;
                            delay.delay_ns(phase_ns).await;
                            lines.take_bit(byte, bytes.is_high)?;
                            delay.delay_ns(phase_ns).await;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin, DELAY: DelayNs> Transport
    for Tm16xx<STB, CLK, DIO, DELAY>
{
    type Error = PinError<STB::Error, CLK::Error, DIO::Error>;

    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        self.transfer(WRITE, Bytes::write(packet)).await
    }
}

#[diagnostic::do_not_recommend]
impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin + InputPin, DELAY: DelayNs> ReadTransport
    for Tm16xx<STB, CLK, DIO, DELAY>
{
    async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        self.transfer(READ, Bytes::read(command, reply)).await?;
        self.lines.dio.is_high().map(PinState::from).map_err(PinError::Dio)
    }
}
