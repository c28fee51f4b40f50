//! The async driver, and the transports that it runs on.
//!
//! It makes the same decisions as the [blocking driver](crate::Driver), in the same code.
//!
//! | Transport | Other tasks run |
//! |---|---|
//! | [`TwoWire`], [`Tm16xx`] | in every wait between two edges |
//! | [`Spi`](crate::transport::Spi), [`I2c`](crate::transport::I2c) | while the peripheral works |
//! | The blocking GPIO transports, and any other inside [`Blocking`] | not until the call has ended |
//!
//! The manual says [when awaiting pays](crate::manual::buses#async).

use crate::chip::{Chip, KeyScan, MultiMode, Protocol, Tm1650};
use crate::shadow::Shadow;
use crate::update::Addressing;
use crate::{Brightness, Error, Frame, Keys};

pub use crate::display::asynch::Display;
pub use crate::transport::asynch::{Blocking, ReadTransport, Transport};
pub use crate::transport::three_wire::awaiting::Tm16xx;
pub use crate::transport::two_wire::awaiting::TwoWire;

/// The methods of the [blocking driver](crate::Driver), awaited.
///
/// Every method is [safe to cancel](crate::manual::buses#cancelling).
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
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Driver<C, T> {
    chip: C,
    transport: T,
    shadow: Shadow,
}

impl<C, T> Driver<C, T> {
    /// A driver with a blank frame, switched on and at full brightness. Does no I/O.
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
    /// Shows `frame`, sending only what changed: see [`crate::Driver::show`].
    pub async fn show(&mut self, frame: &Frame) -> Result<(), Error<T::Error>> {
        self.shadow.set_frame(self.chip.address_map(), frame);
        self.update().await
    }

    /// Sets the brightness: see [`crate::Driver::set_brightness`].
    pub async fn set_brightness(
        &mut self,
        brightness: impl Into<Brightness>,
    ) -> Result<(), Error<T::Error>> {
        self.shadow.set_brightness(brightness.into());
        self.update().await
    }

    /// Turns the display on or off: see [`crate::Driver::set_enabled`].
    pub async fn set_enabled(&mut self, enabled: bool) -> Result<(), Error<T::Error>> {
        self.shadow.set_enabled(self.chip.address_map().protocol(), enabled);
        self.update().await
    }

    /// Sends everything again: see [`crate::Driver::refresh`].
    pub async fn refresh(&mut self) -> Result<(), Error<T::Error>> {
        self.shadow.invalidate();
        self.update().await
    }

    /// Writes raw bytes with an incrementing address: see [`crate::Driver::write`].
    pub async fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Error<T::Error>> {
        self.write_raw(Addressing::Incrementing, address, bytes).await
    }

    /// Writes one raw byte with a fixed address: see [`crate::Driver::write_fixed`].
    pub async fn write_fixed(&mut self, address: u8, byte: u8) -> Result<(), Error<T::Error>> {
        self.write_raw(Addressing::Fixed, address, &[byte]).await
    }

    /// Reads the keys: see [`crate::Driver::read_keys`].
    pub async fn read_keys(&mut self) -> Result<Keys, Error<T::Error>>
    where
        C: KeyScan,
        T: ReadTransport,
    {
        let protocol = self.chip.address_map().protocol();
        if self.shadow.update_precedes_read() {
            self.update().await?;
        }
        let mut reply = C::Reply::default();
        let command = self.shadow.begin_read(protocol);
        let read = self.transport.read(command, reply.as_mut()).await;
        let dio = read.map_err(|cause| self.transport.diagnose(cause))?;
        self.shadow.end_read(protocol, reply.as_mut(), dio)?;
        let keys = self.chip.decode_keys(reply);
        if !keys.is_empty() {
            self.shadow.set_asleep(false);
        }
        self.update().await?;
        Ok(keys)
    }

    async fn write_raw(
        &mut self,
        addressing: Addressing,
        address: u8,
        bytes: &[u8],
    ) -> Result<(), Error<T::Error>> {
        self.shadow.write(self.chip.address_map(), address, bytes)?;
        self.send(addressing).await
    }

    async fn update(&mut self) -> Result<(), Error<T::Error>> {
        if self.shadow.is_up_to_date() {
            return Ok(());
        }
        self.send(Addressing::Incrementing).await
    }

    async fn send(&mut self, addressing: Addressing) -> Result<(), Error<T::Error>> {
        self.set_protocol()?;
        let mut buffer = Frame::new();
        for packet in self.shadow.begin_update(self.chip.address_map(), addressing, &mut buffer) {
            self.transport.write(packet).await.map_err(|cause| self.transport.diagnose(cause))?;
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
    /// Switches the display mode: see [`crate::Driver::set_mode`].
    pub async fn set_mode(&mut self, mode: C::Mode) -> Result<(), Error<T::Error>> {
        let old = self.chip.address_map();
        self.chip.set_mode(mode);
        self.shadow.change_map(old, self.chip.address_map());
        self.update().await
    }
}

impl<T: Transport> Driver<Tm1650, T> {
    /// Puts the chip to sleep: see [`crate::Driver::sleep`].
    pub async fn sleep(&mut self) -> Result<(), Error<T::Error>> {
        self.shadow.set_asleep(true);
        self.update().await
    }

    /// As [`crate::Driver::is_asleep`].
    pub const fn is_asleep(&self) -> bool {
        self.shadow.is_asleep()
    }
}
