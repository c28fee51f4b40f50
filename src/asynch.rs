//! The async driver, and the transport traits that it runs on.
//!
//! It makes the same decisions as the [blocking driver](crate::Driver), in the same code.
//! Over [`Spi`](crate::transport::Spi) it awaits each transfer. Over [`Tm16xx`](crate::Tm16xx)
//! it blocks, because awaiting a half-bit on a 32 kHz timer would take 9 ms a frame.

use crate::chip::{Chip, KeyScan, MultiMode};
use crate::shadow::Shadow;
use crate::{Brightness, BusError, Error, Frame, Keys, command};

pub use crate::transport::asynch::{ReadTransport, Transport};

/// The methods of the [blocking driver](crate::Driver), awaited.
///
/// Every method is safe to cancel. Once its future has been polled, what it asked for is kept,
/// and the next call ends the broken transfer and sends everything again. On an SPI bus that
/// other devices share, see [`Spi`](crate::transport::Spi#cancelling).
///
/// ```
/// use embedded_hal_async::{delay::DelayNs, spi::SpiDevice};
/// use tm16xx_driver::{Error, Frame, Keys, asynch::Driver, chip::Tt1629bx, transport::Spi};
///
/// async fn poll<D: SpiDevice>(device: D, delay: impl DelayNs) -> Result<Keys, Error<D::Error>> {
///     let mut display = Driver::new(Tt1629bx, Spi::new(device, delay));
///     display.show(&Frame::new()).await?;
///     display.read_keys().await
/// }
/// # #[cfg(feature = "sim")] {
/// # let sim = tm16xx_driver::sim::Sim::new(tm16xx_driver::sim::Model::TT1629BX);
/// # let device = embedded_hal_bus::spi::ExclusiveDevice::new(sim.spi(500_000), sim.stb(), sim.delay());
/// # assert_eq!(embassy_futures::block_on(poll(device.unwrap(), sim.delay())), Ok(Keys::empty()));
/// # }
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
    /// Shows `frame`, sending only what changed: see [`crate::Driver::show`].
    pub async fn show(&mut self, frame: &Frame) -> Result<(), BusError<T::Error>> {
        self.shadow.set_frame(self.chip.address_map(), frame);
        self.update().await
    }

    /// Sets the brightness: see [`crate::Driver::set_brightness`].
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), BusError<T::Error>> {
        self.shadow.set_brightness(brightness);
        self.update().await
    }

    /// Turns the display on or off: see [`crate::Driver::set_enabled`].
    pub async fn set_enabled(&mut self, enabled: bool) -> Result<(), BusError<T::Error>> {
        self.shadow.set_enabled(enabled);
        self.update().await
    }

    /// Sends everything again: see [`crate::Driver::refresh`].
    pub async fn refresh(&mut self) -> Result<(), BusError<T::Error>> {
        self.shadow.distrust();
        self.update().await
    }

    /// Writes raw bytes with an incrementing address: see [`crate::Driver::write`].
    pub async fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Error<T::Error>> {
        self.shadow.write(self.chip.address_map(), address, bytes)?;
        Ok(self.update().await?)
    }

    /// Writes one raw byte with a fixed address: see [`crate::Driver::write_fixed`].
    pub async fn write_fixed(&mut self, address: u8, byte: u8) -> Result<(), Error<T::Error>> {
        self.shadow.write_fixed(self.chip.address_map(), address, byte)?;
        Ok(self.update().await?)
    }

    async fn update(&mut self) -> Result<(), BusError<T::Error>> {
        let map = self.chip.address_map();
        self.shadow.begin_update(map);
        while let Some(packet) = self.shadow.next_packet(map) {
            self.transport.write(packet).await.map_err(BusError)?;
        }
        self.shadow.end_update();
        Ok(())
    }
}

impl<C: MultiMode, T: Transport> Driver<C, T> {
    /// Switches the display mode: see [`crate::Driver::set_mode`].
    pub async fn set_mode(&mut self, mode: C::Mode) -> Result<(), BusError<T::Error>> {
        let old = self.chip.address_map();
        self.chip.set_mode(mode);
        self.shadow.change_map(old, self.chip.address_map());
        self.update().await
    }
}

impl<C: KeyScan, T: ReadTransport> Driver<C, T> {
    /// Reads the keys: see [`crate::Driver::read_keys`].
    pub async fn read_keys(&mut self) -> Result<Keys, Error<T::Error>> {
        if self.shadow.update_precedes_read() {
            self.update().await?;
        }
        let mut reply = C::Reply::default();
        self.shadow.begin_read();
        let dio =
            self.transport.read(command::READ_KEYS, reply.as_mut()).await.map_err(BusError)?;
        self.shadow.end_read(reply.as_mut(), dio)?;
        self.update().await?;
        Ok(self.chip.decode_keys(reply))
    }
}
