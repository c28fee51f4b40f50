//! The shortcut, awaited.

use super::content::Content;
use crate::asynch::{Driver, ReadTransport, Tm16xx, Transport, TwoWire};
use crate::chip::{Chip, KeyScan, Tm1650};
use crate::panel::{Field, Number, Scroll};
use crate::{Brightness, Error, Frame, Keys, Led, Timing};

/// The methods of the [blocking display](crate::Display), awaited.
///
/// Every method is [safe to cancel](crate::manual::buses#cancelling).
///
/// ```
/// # #[cfg(feature = "sim")] embassy_futures::block_on(async {
/// # let sim = tm16xx_driver::sim::Sim::new(tm16xx_driver::sim::Model::TM1637);
/// # let (clk, dio, delay) = (sim.clk(), sim.dio(), sim.delay());
/// use tm16xx_driver::board::tm1637_clock;
///
/// let mut display = tm1637_clock::async_display(clk, dio, delay);
/// display.text("12:34").await?;
/// # assert_eq!(tm1637_clock::DIGITS.read(&sim.lit()), "12:34");
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Display<C, T> {
    driver: Driver<C, T>,
    content: Content,
}

/// Setting up, and reaching the parts. None of these does I/O.
impl<C, T> Display<C, T> {
    /// As [`crate::Display::new`].
    pub const fn new(driver: Driver<C, T>, field: Field<'static>) -> Self
    where
        T: Transport,
    {
        Self { content: Content::new(*driver.frame(), field), driver }
    }

    /// As [`crate::Display::with_field`].
    #[must_use]
    pub const fn with_field(mut self, field: Field<'static>) -> Self {
        self.content.field = field;
        self
    }

    /// As [`crate::Display::with_brightness`].
    #[must_use]
    pub fn with_brightness(self, brightness: impl Into<Brightness>) -> Self {
        Self { driver: self.driver.with_brightness(brightness.into()), ..self }
    }

    /// As [`crate::Display::with_enabled`].
    #[must_use]
    pub fn with_enabled(self, enabled: bool) -> Self {
        Self { driver: self.driver.with_enabled(enabled), ..self }
    }

    /// As [`crate::Display::brightness`].
    pub const fn brightness(&self) -> Brightness {
        self.driver.brightness()
    }

    /// As [`crate::Display::is_enabled`].
    pub const fn is_enabled(&self) -> bool {
        self.driver.is_enabled()
    }

    /// As [`crate::Display::frame`].
    pub const fn frame(&self) -> &Frame {
        &self.content.frame
    }

    /// As [`crate::Display::frame_mut`].
    pub const fn frame_mut(&mut self) -> &mut Frame {
        &mut self.content.frame
    }

    /// As [`crate::Display::driver`].
    pub const fn driver(&self) -> &Driver<C, T> {
        &self.driver
    }

    /// As [`crate::Display::driver_mut`].
    pub const fn driver_mut(&mut self) -> &mut Driver<C, T> {
        &mut self.driver
    }

    /// As [`crate::Display::release`].
    pub fn release(self) -> Driver<C, T> {
        self.driver
    }
}

impl<C, STB, CLK, DIO, DELAY> Display<C, Tm16xx<STB, CLK, DIO, DELAY>> {
    /// As [`crate::Display::with_timing`].
    #[must_use]
    pub fn with_timing(self, timing: Timing) -> Self {
        Self { driver: self.driver.map_transport(|bus| bus.with_timing(timing)), ..self }
    }
}

impl<C, CLK, DIO, DELAY> Display<C, TwoWire<CLK, DIO, DELAY>> {
    /// As [`crate::Display::with_timing`].
    #[must_use]
    pub fn with_timing(self, timing: Timing) -> Self {
        Self { driver: self.driver.map_transport(|bus| bus.with_timing(timing)), ..self }
    }

    /// As [`crate::Display::with_auto_timing`].
    #[must_use]
    pub fn with_auto_timing(self) -> Self {
        Self { driver: self.driver.map_transport(TwoWire::with_auto_timing), ..self }
    }
}

/// Showing.
impl<C: Chip, T: Transport> Display<C, T> {
    /// As [`crate::Display::text`].
    pub async fn text(&mut self, text: &str) -> Result<(), Error<T::Error>> {
        let map = self.driver.chip().address_map();
        let drawn = self.content.draw(map, |field, frame| field.text(frame, text));
        self.show().await.and(drawn)
    }

    /// As [`crate::Display::number`].
    pub async fn number(&mut self, number: impl Into<Number>) -> Result<(), Error<T::Error>> {
        self.number_with_unit(number, "").await
    }

    /// As [`crate::Display::number_with_unit`].
    pub async fn number_with_unit(
        &mut self,
        number: impl Into<Number>,
        unit: &str,
    ) -> Result<(), Error<T::Error>> {
        let map = self.driver.chip().address_map();
        let drawn =
            self.content.draw(map, |field, frame| field.number_with_unit(frame, number, unit));
        self.show().await.and(drawn)
    }

    /// As [`crate::Display::scroll`].
    pub async fn scroll(
        &mut self,
        text: &str,
        elapsed_ms: u32,
        pace: impl Into<Scroll>,
    ) -> Result<(), Error<T::Error>> {
        let map = self.driver.chip().address_map();
        let drawn =
            self.content.draw(map, |field, frame| field.scroll(frame, text, elapsed_ms, pace));
        self.show().await.and(drawn)
    }

    /// As [`crate::Display::set_led`].
    pub async fn set_led(&mut self, led: Led, lit: bool) -> Result<(), Error<T::Error>> {
        self.content.set_led(self.driver.chip().address_map(), led, lit)?;
        self.show().await
    }

    /// As [`crate::Display::clear`].
    pub async fn clear(&mut self) -> Result<(), Error<T::Error>> {
        self.content.frame = Frame::new();
        self.show().await
    }

    /// As [`crate::Display::show`].
    pub async fn show(&mut self) -> Result<(), Error<T::Error>> {
        self.driver.show(&self.content.frame).await
    }

    /// As [`crate::Display::set_brightness`].
    pub async fn set_brightness(
        &mut self,
        brightness: impl Into<Brightness>,
    ) -> Result<(), Error<T::Error>> {
        self.driver.set_brightness(brightness).await
    }

    /// As [`crate::Display::set_enabled`].
    pub async fn set_enabled(&mut self, enabled: bool) -> Result<(), Error<T::Error>> {
        self.driver.set_enabled(enabled).await
    }

    /// As [`crate::Display::refresh`].
    pub async fn refresh(&mut self) -> Result<(), Error<T::Error>> {
        self.driver.refresh().await
    }

    /// As [`crate::Display::refresh_if_due`].
    pub async fn refresh_if_due(&mut self, now_ms: u32) -> Result<(), Error<T::Error>> {
        if self.content.is_refresh_due(now_ms) { self.refresh().await } else { Ok(()) }
    }

    /// As [`crate::Display::read_keys`].
    pub async fn read_keys(&mut self) -> Result<Keys, Error<T::Error>>
    where
        C: KeyScan,
        T: ReadTransport,
    {
        self.driver.read_keys().await
    }
}

impl<T: Transport> Display<Tm1650, T> {
    /// As [`crate::Display::sleep`].
    pub async fn sleep(&mut self) -> Result<(), Error<T::Error>> {
        self.driver.sleep().await
    }
}
