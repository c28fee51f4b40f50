//! The shortcut: a driver, a frame and a field in one.

#[cfg(feature = "async")]
pub(crate) mod asynch;
mod content;

use crate::chip::{Chip, KeyScan, Tm1650};
use crate::panel::{Field, Number, Scroll};
use crate::transport::{ReadTransport, Transport, TwoWire};
use crate::{Brightness, Driver, Error, Frame, Keys, Led, Timing, Tm16xx};
use content::Content;

/// Digits on a chip `C` and a transport `T`. Each call shows at once, and leaves the other LEDs
/// alone.
///
/// A [board](crate::board) makes one from its pins. For your own panel, give it a [`Driver`] and a
/// [`Field`]:
///
/// ```
/// # #[cfg(feature = "sim")] {
/// # let sim = tm16xx_driver::sim::Sim::new(tm16xx_driver::sim::Model::TT1628);
/// # let (stb, clk, dio, delay) = (sim.stb(), sim.clk(), sim.dio(), sim.delay());
/// use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
/// use tm16xx_driver::panel::{Digit, Field};
/// use tm16xx_driver::{Display, Driver, Grid, Led, Seg, Tm16xx};
///
/// const DIGITS: Field = Field::row(Digit::common_cathode(Grid::G1), 4);
/// const WIFI: Led = Led::new(Grid::G5, Seg::S1);
///
/// let driver = Driver::new(Tt1628::new(Mode::Grids7), Tm16xx::new(stb, clk, dio, delay));
/// let mut display = Display::new(driver, DIGITS);
/// display.set_led(WIFI, true)?;
/// display.number_with_unit(-4, "°C")?;
/// # assert!(DIGITS.read(&sim.lit()) == "-4°C" && sim.lit().get(WIFI));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Give the chip 200 ms after power-up before the first call, and call
/// [`refresh_if_due`](Self::refresh_if_due) from your main loop.
///
/// # Errors
///
/// No error needs handling beyond a log line: go on, and the next call restores the display.
///
/// | Error | Meaning | The display |
/// |---|---|---|
/// | [`Error::Draw`] | the text or number does not suit the digits | has dashes, or what fits of a text without numerals |
/// | [`Error::Wiring`] | the chip has no pins for the field or the LED | stays as it was |
/// | [`Error::NoReply`], [`Error::DioLow`] | the panel is unplugged or has no supply | catches up when it is back |
/// | [`Error::Bus`] | a pin or a peripheral failed | the same |
///
/// On three wires and on a TM1640, a write cannot tell that the panel is gone. It then comes back
/// at the next key read or refresh.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Display<C, T> {
    driver: Driver<C, T>,
    content: Content,
}

/// Setting up, and reaching the parts. None of these does I/O.
impl<C, T> Display<C, T> {
    /// Shows text and numbers in `field`. The driver's frame and settings are kept.
    pub const fn new(driver: Driver<C, T>, field: Field<'static>) -> Self
    where
        T: Transport,
    {
        Self { content: Content::new(*driver.frame(), field), driver }
    }

    /// Uses another field, such as a board's `DIGITS.upside_down()`.
    #[must_use]
    pub const fn with_field(mut self, field: Field<'static>) -> Self {
        self.content.field = field;
        self
    }

    /// Starts at another brightness: a [`Brightness`], or a level from 0 to 7.
    #[must_use]
    pub fn with_brightness(self, brightness: impl Into<Brightness>) -> Self {
        Self { driver: self.driver.with_brightness(brightness.into()), ..self }
    }

    /// Starts with the display on or off.
    #[must_use]
    pub fn with_enabled(self, enabled: bool) -> Self {
        Self { driver: self.driver.with_enabled(enabled), ..self }
    }

    /// The brightness last asked for.
    pub const fn brightness(&self) -> Brightness {
        self.driver.brightness()
    }

    /// Whether the display was last asked to be on.
    pub const fn is_enabled(&self) -> bool {
        self.driver.is_enabled()
    }

    /// What the display shows.
    pub const fn frame(&self) -> &Frame {
        &self.content.frame
    }

    /// The frame, to draw anything else into, such as a blink or a second field. It appears at
    /// the next [`show`](Self::show), or any other call that draws.
    pub const fn frame_mut(&mut self) -> &mut Frame {
        &mut self.content.frame
    }

    /// The driver.
    pub const fn driver(&self) -> &Driver<C, T> {
        &self.driver
    }

    /// The driver, for [`set_mode`](Driver::set_mode) or its transport. The next call that draws
    /// replaces whatever you have it show.
    pub const fn driver_mut(&mut self) -> &mut Driver<C, T> {
        &mut self.driver
    }

    /// Gives the driver back. Its [`frame`](Driver::frame) is what was last shown.
    pub fn release(self) -> Driver<C, T> {
        self.driver
    }
}

impl<C, STB, CLK, DIO, DELAY> Display<C, Tm16xx<STB, CLK, DIO, DELAY>> {
    /// Runs at another speed.
    #[must_use]
    pub fn with_timing(self, timing: Timing) -> Self {
        Self { driver: self.driver.map_transport(|bus| bus.with_timing(timing)), ..self }
    }
}

impl<C, CLK, DIO, DELAY> Display<C, TwoWire<CLK, DIO, DELAY>> {
    /// Runs at a fixed speed.
    #[must_use]
    pub fn with_timing(self, timing: Timing) -> Self {
        Self { driver: self.driver.map_transport(|bus| bus.with_timing(timing)), ..self }
    }

    /// Goes back to automatic timing after [`with_timing`](Self::with_timing).
    #[must_use]
    pub fn with_auto_timing(self) -> Self {
        Self { driver: self.driver.map_transport(TwoWire::with_auto_timing), ..self }
    }
}

/// Showing.
impl<C: Chip, T: Transport> Display<C, T> {
    /// Shows `text`, from the left. Dots and a colon take no digit. A text with a numeral that
    /// cannot be shown whole is all dashes: see [`Field::text`].
    #[doc(alias = "print")]
    pub fn text(&mut self, text: &str) -> Result<(), Error<T::Error>> {
        let map = self.driver.chip().address_map();
        let drawn = self.content.draw(map, |field, frame| field.text(frame, text));
        self.show().and(drawn)
    }

    /// Shows any integer, an `f32` with as many decimals as fit, or a [`Number`], at the right.
    pub fn number(&mut self, number: impl Into<Number>) -> Result<(), Error<T::Error>> {
        self.number_with_unit(number, "")
    }

    /// As [`number`](Self::number), with `unit` straight after it.
    #[doc(alias = "temperature")]
    pub fn number_with_unit(
        &mut self,
        number: impl Into<Number>,
        unit: &str,
    ) -> Result<(), Error<T::Error>> {
        let map = self.driver.chip().address_map();
        let drawn =
            self.content.draw(map, |field, frame| field.number_with_unit(frame, number, unit));
        self.show().and(drawn)
    }

    /// Shows `text` as it stands `elapsed_ms` after it first appeared, at the `pace` of a
    /// [`Scroll`]. It does not wait, so call it from your main loop: see [`Field::scroll`].
    #[doc(alias = "marquee")]
    pub fn scroll(
        &mut self,
        text: &str,
        elapsed_ms: u32,
        pace: impl Into<Scroll>,
    ) -> Result<(), Error<T::Error>> {
        let map = self.driver.chip().address_map();
        let drawn =
            self.content.draw(map, |field, frame| field.scroll(frame, text, elapsed_ms, pace));
        self.show().and(drawn)
    }

    /// Turns an icon, or any other LED, on or off.
    #[doc(alias = "icon")]
    pub fn set_led(&mut self, led: Led, lit: bool) -> Result<(), Error<T::Error>> {
        self.content.set_led(self.driver.chip().address_map(), led, lit)?;
        self.show()
    }

    /// Turns off every LED, icons included. `text("")` blanks only the digits.
    pub fn clear(&mut self) -> Result<(), Error<T::Error>> {
        self.content.frame = Frame::new();
        self.show()
    }

    /// Shows what you have drawn into [`frame_mut`](Self::frame_mut).
    #[doc(alias = "flush")]
    pub fn show(&mut self) -> Result<(), Error<T::Error>> {
        self.driver.show(&self.content.frame)
    }

    /// Sets the brightness: a [`Brightness`], or a level from 0 to 7.
    #[doc(alias = "dim")]
    pub fn set_brightness(
        &mut self,
        brightness: impl Into<Brightness>,
    ) -> Result<(), Error<T::Error>> {
        self.driver.set_brightness(brightness)
    }

    /// Turns the display on or off, and keeps what it shows: see [`Driver::set_enabled`].
    #[doc(alias = "on", alias = "off")]
    pub fn set_enabled(&mut self, enabled: bool) -> Result<(), Error<T::Error>> {
        self.driver.set_enabled(enabled)
    }

    /// Sends everything again, which undoes a brown-out or interference. It does not flicker.
    pub fn refresh(&mut self) -> Result<(), Error<T::Error>> {
        self.driver.refresh()
    }

    /// Does a [`refresh`](Self::refresh) once a second, and otherwise nothing. Call it from your
    /// main loop, with the time on a millisecond clock that may wrap.
    #[doc(alias = "tick", alias = "poll")]
    pub fn refresh_if_due(&mut self, now_ms: u32) -> Result<(), Error<T::Error>> {
        if self.content.is_refresh_due(now_ms) { self.refresh() } else { Ok(()) }
    }

    /// The keys that are down: see [`Driver::read_keys`]. For clicks and long presses, pass them to
    /// a [`Keypad`](crate::keypad::Keypad).
    #[doc(alias = "buttons")]
    pub fn read_keys(&mut self) -> Result<Keys, Error<T::Error>>
    where
        C: KeyScan,
        T: ReadTransport,
    {
        self.driver.read_keys()
    }
}

impl<T: Transport> Display<Tm1650, T> {
    /// Puts the chip to sleep until a key is pressed: see [`Driver::sleep`].
    pub fn sleep(&mut self) -> Result<(), Error<T::Error>> {
        self.driver.sleep()
    }
}
