//! Several chips on one CLK and one DIO pin.

use core::cell::{RefCell, RefMut};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};

use super::SharedError;
use crate::transport::{Packet, PinError, ReadTransport, Timing, Tm16xx, Transport};

/// Bit-bangs `N` chips of any kinds that share CLK and DIO, each with its own STB.
///
/// The bus owns every STB, and at the start and after a pin error it raises them all before it
/// moves CLK. So no chip hears another's bytes, even if its STB was handed over low. While an
/// STB cannot be raised, calls to every chip fail.
///
/// The STB pins have one type; HALs call that an erased, degraded or dynamic pin. The bus is
/// not `Sync`, so its drivers stay in one task. For several tasks, wrap it in a
/// `CriticalSectionBus`, which comes with the feature `critical-section`.
///
/// ```
/// # #[cfg(feature = "sim")] {
/// # use tm16xx_driver::sim::{Model, Sim};
/// # let sim = Sim::new(Model::TT1629BX);
/// # let other = sim.attach(Model::TT1629A);
/// # let (stb_front, stb_top, clk, dio, delay) = (sim.stb(), other.stb(), sim.clk(), sim.dio(), sim.delay());
/// use tm16xx_driver::chip::{Tt1629a, Tt1629bx};
/// use tm16xx_driver::{Driver, Frame, transport::SharedBus};
///
/// let bus = SharedBus::new([stb_front, stb_top], clk, dio, delay);
/// let [front, top] = bus.ports();
/// let mut front = Driver::new(Tt1629bx, front);
/// let mut top = Driver::new(Tt1629a, top);
///
/// top.show(&Frame::new())?;
/// let keys = front.read_keys()?;
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SharedBus<STB, CLK, DIO, DELAY, const N: usize>(RefCell<Core<STB, CLK, DIO, DELAY, N>>);

type Core<STB, CLK, DIO, DELAY, const N: usize> = Tm16xx<Strobes<STB, N>, CLK, DIO, DELAY>;

impl<STB, CLK, DIO, DELAY, const N: usize> SharedBus<STB, CLK, DIO, DELAY, N> {
    /// Takes one STB pin for each chip, the shared pins and a delay, at [`Timing::DEFAULT`].
    /// Does no I/O.
    pub const fn new(stb: [STB; N], clk: CLK, dio: DIO, delay: DELAY) -> Self {
        let strobes = Strobes { pins: stb, selected: 0 };
        Self(RefCell::new(Tm16xx::new(strobes, clk, dio, delay)))
    }

    /// Runs at another speed.
    #[must_use]
    pub fn with_timing(mut self, timing: Timing) -> Self {
        self.0.get_mut().waits = timing.three_wire();
        self
    }

    /// A transport for each chip, in the order of the STB pins. Give each chip one driver.
    pub fn ports(&self) -> [SharedPort<'_, STB, CLK, DIO, DELAY, N>; N] {
        core::array::from_fn(|chip| self.port(chip))
    }

    pub(super) fn port(&self, chip: usize) -> SharedPort<'_, STB, CLK, DIO, DELAY, N> {
        SharedPort { bus: self, chip }
    }

    /// Gives back the STB pins, CLK, DIO and the delay.
    pub fn release(self) -> ([STB; N], CLK, DIO, DELAY) {
        let (strobes, clk, dio, delay) = self.0.into_inner().release();
        (strobes.pins, clk, dio, delay)
    }
}

/// The transport to one chip on a [`SharedBus`].
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SharedPort<'a, STB, CLK, DIO, DELAY, const N: usize> {
    bus: &'a SharedBus<STB, CLK, DIO, DELAY, N>,
    chip: usize,
}

impl<STB, CLK, DIO, DELAY, const N: usize> SharedPort<'_, STB, CLK, DIO, DELAY, N> {
    fn select(&self) -> Option<RefMut<'_, Core<STB, CLK, DIO, DELAY, N>>> {
        let mut core = self.bus.0.try_borrow_mut().ok()?;
        core.stb.selected = self.chip;
        Some(core)
    }
}

impl<STB, CLK, DIO, DELAY, const N: usize> Transport for SharedPort<'_, STB, CLK, DIO, DELAY, N>
where
    STB: OutputPin,
    CLK: OutputPin,
    DIO: OutputPin,
    DELAY: DelayNs,
{
    type Error = SharedError<PinError<STB::Error, CLK::Error, DIO::Error>>;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        self.select().ok_or(SharedError::Busy)?.write(packet).map_err(SharedError::Pin)
    }
}

#[diagnostic::do_not_recommend]
impl<STB, CLK, DIO, DELAY, const N: usize> ReadTransport for SharedPort<'_, STB, CLK, DIO, DELAY, N>
where
    STB: OutputPin,
    CLK: OutputPin,
    DIO: OutputPin + InputPin,
    DELAY: DelayNs,
{
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        self.select().ok_or(SharedError::Busy)?.read(command, reply).map_err(SharedError::Pin)
    }
}

/// All the STB pins as one: low selects one chip, and high deselects them all.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Strobes<STB, const N: usize> {
    pins: [STB; N],
    selected: usize,
}

impl<STB: ErrorType, const N: usize> ErrorType for Strobes<STB, N> {
    type Error = STB::Error;
}

impl<STB: OutputPin, const N: usize> OutputPin for Strobes<STB, N> {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.pins.get_mut(self.selected).map_or(Ok(()), STB::set_low)
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        let mut result = Ok(());
        for pin in &mut self.pins {
            result = result.and(pin.set_high());
        }
        result
    }
}
