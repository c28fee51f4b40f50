//! The blocking driver: a shell that sends what the shadow decides.

use crate::chip::{Chip, KeyScan, MultiMode};
use crate::shadow::Shadow;
use crate::transport::{ReadTransport, Transport};
use crate::{Brightness, BusError, Error, Frame, Keys, command};

/// One chip `C` on a transport `T`.
///
/// There is no `init`. The driver knows whether the chip is in step with it, which it is not
/// at first nor after a failed call. The next call of any kind then sends everything, display
/// control last. Give the chip 200 ms after power-up before that first call.
///
/// ```
/// # #[cfg(feature = "sim")] {
/// use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
/// use tm16xx_driver::sim::{Model, Sim};
/// use tm16xx_driver::{Brightness, Driver, Frame, Grid, Keys, Led, Seg, Tm16xx};
///
/// let sim = Sim::new(Model::TT1628);
/// let bus = Tm16xx::new(sim.stb(), sim.clk(), sim.dio(), sim.delay());
/// let mut display = Driver::new(Tt1628::new(Mode::Grids7), bus).with_brightness(Brightness::MIN);
///
/// let mut frame = Frame::new();
/// frame.set(Led::new(Grid::G5, Seg::S3), true);
/// display.show(&frame)?;
/// assert_eq!(sim.lit(), frame);
///
/// sim.press(Keys::K1_KS3);
/// sim.advance_ms(10);
/// assert_eq!(display.read_keys()?, Keys::K1_KS3);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Driver<C, T> {
    chip: C,
    transport: T,
    shadow: Shadow,
}

impl<C, T> Driver<C, T> {
    /// A driver with a blank picture, switched on and at full brightness. Does no I/O.
    pub const fn new(chip: C, transport: T) -> Self {
        Self { chip, transport, shadow: Shadow::new() }
    }

    /// Starts at another brightness, without I/O.
    #[must_use]
    pub const fn with_brightness(mut self, brightness: Brightness) -> Self {
        self.shadow.set_brightness(brightness);
        self
    }

    /// Starts with the display on or off, without I/O.
    #[must_use]
    pub const fn with_enabled(mut self, enabled: bool) -> Self {
        self.shadow.set_enabled(enabled);
        self
    }

    /// The chip, in its present mode.
    pub const fn chip(&self) -> &C {
        &self.chip
    }

    /// The driver's picture of the display RAM, raw writes included.
    pub const fn frame(&self) -> &Frame {
        self.shadow.frame()
    }

    /// The brightness last asked for.
    pub const fn brightness(&self) -> Brightness {
        self.shadow.brightness()
    }

    /// Whether the display was last asked to be on.
    pub const fn is_enabled(&self) -> bool {
        self.shadow.is_enabled()
    }

    /// Gives the transport back. The chip goes on showing its picture.
    pub fn release(self) -> T {
        self.transport
    }
}

impl<C: Chip, T: Transport> Driver<C, T> {
    /// Shows `frame`, sending only the bytes that changed. LEDs that the chip has no pins for
    /// are left out.
    pub fn show(&mut self, frame: &Frame) -> Result<(), BusError<T::Error>> {
        self.shadow.set_frame(self.chip.address_map(), frame);
        self.update()
    }

    /// Sets the brightness. A display that is off stays off.
    pub fn set_brightness(&mut self, brightness: Brightness) -> Result<(), BusError<T::Error>> {
        self.shadow.set_brightness(brightness);
        self.update()
    }

    /// Turns the display on or off. The picture is kept, and the keys are still scanned.
    pub fn set_enabled(&mut self, enabled: bool) -> Result<(), BusError<T::Error>> {
        self.shadow.set_enabled(enabled);
        self.update()
    }

    /// Sends everything again: mode, addressing, RAM and display control.
    ///
    /// The chip cannot be read back, so this is the only cure for a brown-out or interference.
    /// It does not flicker; a product calls it every second or so.
    pub fn refresh(&mut self) -> Result<(), BusError<T::Error>> {
        self.shadow.distrust();
        self.update()
    }

    /// Writes `bytes` to the display RAM from `address` on, changed or not, with an
    /// incrementing address. Bits with no pin behind them are written as 0.
    ///
    /// # Errors
    ///
    /// [`Error::OutsideRam`], with nothing sent or changed, or [`Error::Bus`].
    pub fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Error<T::Error>> {
        self.shadow.write(self.chip.address_map(), address, bytes)?;
        Ok(self.update()?)
    }

    /// As [`write`](Self::write), for one byte in the chip's fixed-address mode.
    pub fn write_fixed(&mut self, address: u8, byte: u8) -> Result<(), Error<T::Error>> {
        self.shadow.write_fixed(self.chip.address_map(), address, byte)?;
        Ok(self.update()?)
    }

    fn update(&mut self) -> Result<(), BusError<T::Error>> {
        let map = self.chip.address_map();
        self.shadow.begin_update(map);
        while let Some(packet) = self.shadow.next_packet(map) {
            self.transport.write(packet).map_err(BusError)?;
        }
        self.shadow.end_update();
        Ok(())
    }
}

impl<C: MultiMode, T: Transport> Driver<C, T> {
    /// Switches the display mode. The picture stays, less the LEDs that the new mode lacks.
    pub fn set_mode(&mut self, mode: C::Mode) -> Result<(), BusError<T::Error>> {
        let old = self.chip.address_map();
        self.chip.set_mode(mode);
        self.shadow.change_map(old, self.chip.address_map());
        self.update()
    }
}

impl<C: KeyScan, T: ReadTransport> Driver<C, T> {
    /// The keys that were down at the chip's last scan. They are not debounced: pass them to a
    /// [`Keypad`](crate::keypad::Keypad).
    ///
    /// # Errors
    ///
    /// [`Error::NoReply`] if the panel is unplugged, [`Error::DioLow`] if DIO has no pull-up,
    /// or [`Error::Bus`]. Keep polling: the first read that is answered restores the display.
    pub fn read_keys(&mut self) -> Result<Keys, Error<T::Error>> {
        if self.shadow.update_precedes_read() {
            self.update()?;
        }
        let mut reply = C::Reply::default();
        self.shadow.begin_read();
        let dio = self.transport.read(command::READ_KEYS, reply.as_mut()).map_err(BusError)?;
        self.shadow.end_read(reply.as_mut(), dio)?;
        self.update()?;
        Ok(self.chip.decode_keys(reply))
    }
}
