//! The three-wire protocol, bit-banged on GPIO pins.

#[cfg(feature = "async")]
pub(crate) mod awaiting;
mod error;
mod protocol;

use core::mem;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};

pub use error::PinError;

use super::{Packet, ReadTransport, Timing, Transport};
use protocol::{Bytes, GO_IDLE, Lines, PinResult, READ, Step, WRITE};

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
    pub(super) lines: Lines<STB, CLK, DIO>,
    delay: DELAY,
}

impl<STB, CLK, DIO, DELAY> Tm16xx<STB, CLK, DIO, DELAY> {
    /// Takes the pins and a delay, at [`Timing::DEFAULT`]. Does no I/O.
    pub const fn new(stb: STB, clk: CLK, dio: DIO, delay: DELAY) -> Self {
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
    fn transfer(
        &mut self,
        steps: &[Step],
        mut bytes: Bytes<'_, DIO>,
    ) -> PinResult<(), STB, CLK, DIO> {
        let opening = if mem::take(&mut self.lines.idle) { &[] } else { GO_IDLE };
        for steps in [opening, steps] {
            if let Err(error) = self.run(steps, &mut bytes) {
                // The caller gets the first error; the next transfer starts with another try.
                let _ = self.run(GO_IDLE, &mut bytes);
                return Err(error);
            }
        }
        self.lines.idle = true;
        Ok(())
    }

    fn run(&mut self, steps: &[Step], bytes: &mut Bytes<'_, DIO>) -> PinResult<(), STB, CLK, DIO> {
        let Self { lines, delay } = self;
        let phase_ns = lines.waits.phase_ns;
        for &step in steps {
            match step {
                Step::Set(edge) => lines.set(edge)?,
                Step::Wait(gap) => delay.delay_ns(lines.wait_ns(gap)),
                Step::Send => {
                    for byte in bytes.packet.bytes() {
                        for bit in 0..8 {
                            lines.put_bit(byte, bit)?;
                            delay.delay_ns(phase_ns);
                            lines.raise_clk()?;
                            delay.delay_ns(phase_ns);
                        }
                    }
                }
                Step::Receive => {
                    for byte in &mut *bytes.reply {
                        for _ in 0..8 {
                            lines.lower_clk()?;
                            delay.delay_ns(phase_ns);
                            lines.take_bit(byte, bytes.is_high)?;
                            delay.delay_ns(phase_ns);
                        }
                    }
                }
            }
        }
        Ok(())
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
        self.transfer(WRITE, Bytes::write(packet))
    }
}

#[diagnostic::do_not_recommend]
impl<STB, CLK, DIO, DELAY> ReadTransport for Tm16xx<STB, CLK, DIO, DELAY>
where
    STB: OutputPin,
    CLK: OutputPin,
    DIO: OutputPin + InputPin,
    DELAY: DelayNs,
{
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        self.transfer(READ, Bytes::read(command, reply))?;
        self.lines.dio.is_high().map(PinState::from).map_err(PinError::Dio)
    }
}
