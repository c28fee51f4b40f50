//! The blocking driver: a shell that sends what the shadow decides.

use crate::chip::{Chip, KeyScan, MultiMode, Protocol, Tm1650};
use crate::shadow::Shadow;
use crate::transport::{ReadTransport, Transport};
use crate::update::Addressing;
use crate::{Brightness, Error, Frame, Keys};

/// One chip `C` on a transport `T`.
///
/// There is no `init`. The driver knows whether the chip is in sync with it, which it is not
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
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Driver<C, T> {
    chip: C,
    transport: T,
    shadow: Shadow,
}

impl<C, T> Driver<C, T> {
    /// A driver with a blank frame, switched on and at full brightness. Does no I/O.
    #[doc(alias = "init", alias = "begin", alias = "setup")]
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
        self.shadow.start_enabled(enabled);
        self
    }

    /// The chip, in its present mode.
    pub const fn chip(&self) -> &C {
        &self.chip
    }

    /// The driver's copy of the display RAM, raw writes included.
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

    /// The transport.
    pub const fn transport(&self) -> &T {
        &self.transport
    }

    /// The transport, to adjust it or to use it directly. The driver cannot know what the chip
    /// is told meanwhile, so its next call sends everything again.
    pub const fn transport_mut(&mut self) -> &mut T {
        self.shadow.invalidate();
        &mut self.transport
    }

    /// Gives the transport back. The chip goes on showing its frame.
    pub fn release(self) -> T {
        self.transport
    }

    /// As [`transport_mut`](Self::transport_mut), for a change that takes the transport by value.
    pub(crate) fn map_transport(mut self, change: impl FnOnce(T) -> T) -> Self {
        self.shadow.invalidate();
        Self { transport: change(self.transport), ..self }
    }
}

impl<C: Chip, T: Transport> Driver<C, T> {
    /// Shows `frame`, sending only the bytes that changed. LEDs that the chip has no pins for
    /// are left out. To clear the display, show [`Frame::new()`].
    #[doc(alias = "flush", alias = "clear", alias = "update")]
    pub fn show(&mut self, frame: &Frame) -> Result<(), Error<T::Error>> {
        self.shadow.set_frame(self.chip.address_map(), frame);
        self.update()
    }

    /// Sets the brightness: a [`Brightness`], or a level from 0 to 7. A display that is off stays
    /// off.
    #[doc(alias = "dim", alias = "intensity")]
    pub fn set_brightness(
        &mut self,
        brightness: impl Into<Brightness>,
    ) -> Result<(), Error<T::Error>> {
        self.shadow.set_brightness(brightness.into());
        self.update()
    }

    /// Turns the display on or off. The frame is kept, and the keys go on working: a TM1650, which
    /// scans none while it is off, is blanked instead.
    #[doc(alias = "on", alias = "off")]
    pub fn set_enabled(&mut self, enabled: bool) -> Result<(), Error<T::Error>> {
        self.shadow.set_enabled(self.chip.address_map().protocol(), enabled);
        self.update()
    }

    /// Sends everything again: mode, addressing, RAM and display control.
    ///
    /// The chip cannot be read back, so this is the only cure for a brown-out or interference.
    /// It does not flicker; a product calls it every second or so.
    #[doc(alias = "reset", alias = "reinit")]
    pub fn refresh(&mut self) -> Result<(), Error<T::Error>> {
        self.shadow.invalidate();
        self.update()
    }

    /// Writes `bytes` to the display RAM from `address` on, changed or not, with an
    /// incrementing address. Bits with no pin behind them are written as 0.
    ///
    /// The addresses are the chip's own. A two-wire chip has one byte for each GRID.
    ///
    /// # Errors
    ///
    /// [`Error::OutsideRam`], with nothing sent or changed, or any that `show` can give.
    pub fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Error<T::Error>> {
        self.write_raw(Addressing::Incrementing, address, bytes)
    }

    /// As [`write`](Self::write), for one byte in the chip's fixed-address mode.
    pub fn write_fixed(&mut self, address: u8, byte: u8) -> Result<(), Error<T::Error>> {
        self.write_raw(Addressing::Fixed, address, &[byte])
    }

    /// The keys that were down at the chip's last scan. They are not debounced: pass them to a
    /// [`Keypad`](crate::keypad::Keypad).
    ///
    /// # Errors
    ///
    /// A panel that is unplugged or has no supply gives [`Error::NoReply`] if DIO still has its
    /// pull-up, and [`Error::DioLow`] if not. Keep polling: the first read that is answered
    /// restores the display. A pin or a peripheral that fails gives [`Error::Bus`].
    #[doc(alias = "button", alias = "buttons", alias = "scan")]
    pub fn read_keys(&mut self) -> Result<Keys, Error<T::Error>>
    where
        C: KeyScan,
        T: ReadTransport,
    {
        let protocol = self.chip.address_map().protocol();
        if self.shadow.update_precedes_read() {
            self.update()?;
        }
        let mut reply = C::Reply::default();
        let command = self.shadow.begin_read(protocol);
        let read = self.transport.read(command, reply.as_mut());
        let dio = read.map_err(|cause| self.transport.diagnose(cause))?;
        self.shadow.end_read(protocol, reply.as_mut(), dio)?;
        let keys = self.chip.decode_keys(reply);
        if !keys.is_empty() {
            self.shadow.set_asleep(false);
        }
        self.update()?;
        Ok(keys)
    }

    fn write_raw(
        &mut self,
        addressing: Addressing,
        address: u8,
        bytes: &[u8],
    ) -> Result<(), Error<T::Error>> {
        self.shadow.write(self.chip.address_map(), address, bytes)?;
        self.send(addressing)
    }

    fn update(&mut self) -> Result<(), Error<T::Error>> {
        if self.shadow.is_up_to_date() {
            return Ok(());
        }
        self.send(Addressing::Incrementing)
    }

    fn send(&mut self, addressing: Addressing) -> Result<(), Error<T::Error>> {
        self.set_protocol()?;
        let mut buffer = Frame::new();
        for packet in self.shadow.begin_update(self.chip.address_map(), addressing, &mut buffer) {
            self.transport.write(packet).map_err(|cause| self.transport.diagnose(cause))?;
        }
        self.shadow.end_update();
        Ok(())
    }

    fn set_protocol(&mut self) -> Result<(), Error<T::Error>> {
        const { Protocol::assert_spoken(C::PROTOCOL, T::PROTOCOLS) };
        let protocol = self.chip.address_map().protocol();
        if C::PROTOCOL.is_none() && !T::PROTOCOLS.contains(&protocol) {
            return Err(Error::WrongTransport);
        }
        self.transport.set_protocol(protocol);
        Ok(())
    }
}

impl<C: MultiMode, T: Transport> Driver<C, T> {
    /// Switches the display mode. The frame stays, less the LEDs that the new mode lacks.
    pub fn set_mode(&mut self, mode: C::Mode) -> Result<(), Error<T::Error>> {
        let old = self.chip.address_map();
        self.chip.set_mode(mode);
        self.shadow.change_map(old, self.chip.address_map());
        self.update()
    }
}

impl<T: Transport> Driver<Tm1650, T> {
    /// Puts the chip to sleep. It goes dark, keeps its RAM and draws at most 0.1 mA.
    ///
    /// A key on KI1–4 that is held for 80 ms ends the sleep, and so does
    /// [`set_enabled`](Self::set_enabled). The display is then as it was before. Go on calling
    /// [`read_keys`](Self::read_keys), which reports that key; one that is still down from before
    /// ends the sleep at once.
    #[doc(alias = "standby", alias = "low power")]
    pub fn sleep(&mut self) -> Result<(), Error<T::Error>> {
        self.shadow.set_asleep(true);
        self.update()
    }

    /// Whether [`sleep`](Self::sleep) was called, and the driver has seen no key or
    /// [`set_enabled`](Self::set_enabled) since.
    pub const fn is_asleep(&self) -> bool {
        self.shadow.is_asleep()
    }
}
