//! A shared bus whose chips belong to different tasks.

use critical_section::Mutex;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};

use super::{SharedBus, SharedError};
use crate::transport::{Packet, PinError, ReadTransport, Transport};

/// A [`SharedBus`] that is `Sync`, so that its ports can go to different RTIC or Embassy tasks,
/// threads or cores.
///
/// Each transfer runs in a critical section, which on most processors masks interrupts. The
/// delay must therefore work with interrupts off. The longest section is a whole RAM, which is 274
/// waits:
///
/// | Timing | Interrupts are masked for |
/// |---|---|
/// | [`FAST`](crate::Timing::FAST), on an exact delay | 0.14 ms |
/// | The default, on an exact delay | 0.83 ms |
/// | The default, on a 32,768 Hz timer | **16.7 ms** |
///
/// So give the bus a delay that counts cycles or microseconds, or use SPI.
///
/// ```
/// use embedded_hal::{delay::DelayNs, digital::OutputPin};
/// use tm16xx_driver::transport::{CriticalSectionBus, SharedBus};
/// use tm16xx_driver::{Driver, chip::Tt1629a};
///
/// fn refresh_both<P: OutputPin + Send>(stb: [P; 2], clk: P, dio: P, delay: impl DelayNs + Send) {
///     // Firmware keeps this in a `StaticCell`, or in a local of RTIC's `init`.
///     let bus = CriticalSectionBus::new(SharedBus::new(stb, clk, dio, delay));
///     std::thread::scope(|tasks| {
///         for port in bus.ports() {
///             tasks.spawn(move || Driver::new(Tt1629a, port).refresh().is_ok());
///         }
///     });
/// }
/// ```
#[derive(Debug)]
pub struct CriticalSectionBus<STB, CLK, DIO, DELAY, const N: usize>(
    Mutex<SharedBus<STB, CLK, DIO, DELAY, N>>,
);

impl<STB, CLK, DIO, DELAY, const N: usize> CriticalSectionBus<STB, CLK, DIO, DELAY, N> {
    /// Takes the bus. Does no I/O.
    pub const fn new(bus: SharedBus<STB, CLK, DIO, DELAY, N>) -> Self {
        Self(Mutex::new(bus))
    }

    /// A transport for each chip, in the order of the STB pins. Give each chip one driver.
    pub fn ports(&self) -> [CriticalSectionPort<'_, STB, CLK, DIO, DELAY, N>; N] {
        core::array::from_fn(|chip| CriticalSectionPort { bus: self, chip })
    }

    /// Gives back the bus.
    pub fn release(self) -> SharedBus<STB, CLK, DIO, DELAY, N> {
        self.0.into_inner()
    }
}

#[cfg(feature = "defmt")]
impl<STB, CLK, DIO, DELAY, const N: usize> defmt::Format
    for CriticalSectionBus<STB, CLK, DIO, DELAY, N>
{
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "CriticalSectionBus(..)");
    }
}

/// The transport to one chip on a [`CriticalSectionBus`]. It is `Send` if the pins and the delay
/// are.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct CriticalSectionPort<'a, STB, CLK, DIO, DELAY, const N: usize> {
    bus: &'a CriticalSectionBus<STB, CLK, DIO, DELAY, N>,
    chip: usize,
}

impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin, DELAY: DelayNs, const N: usize> Transport
    for CriticalSectionPort<'_, STB, CLK, DIO, DELAY, N>
{
    type Error = SharedError<PinError<STB::Error, CLK::Error, DIO::Error>>;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        critical_section::with(|section| self.bus.0.borrow(section).port(self.chip).write(packet))
    }
}

#[diagnostic::do_not_recommend]
impl<STB: OutputPin, CLK: OutputPin, DIO: OutputPin + InputPin, DELAY: DelayNs, const N: usize>
    ReadTransport for CriticalSectionPort<'_, STB, CLK, DIO, DELAY, N>
{
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        critical_section::with(|section| {
            self.bus.0.borrow(section).port(self.chip).read(command, reply)
        })
    }
}
