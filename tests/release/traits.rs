//! Compile-time assertions: if one fails, this test does not build.

use std::convert::Infallible;
use std::panic::{RefUnwindSafe, UnwindSafe};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use tm16xx_driver::chip::*;
use tm16xx_driver::keypad::{Event, Events, Keypad};
use tm16xx_driver::panel::*;
use tm16xx_driver::transport::*;
use tm16xx_driver::*;

/// A pin, a delay and an SPI device that cannot fail, and are everything that a type can be.
#[derive(Clone, Copy, Debug)]
struct Ideal;

impl ErrorType for Ideal {
    type Error = Infallible;
}

impl OutputPin for Ideal {
    fn set_low(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl InputPin for Ideal {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(true)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(false)
    }
}

impl DelayNs for Ideal {
    fn delay_ns(&mut self, _: u32) {}
}

impl embedded_hal_async::delay::DelayNs for Ideal {
    async fn delay_ns(&mut self, _: u32) {}
}

impl embedded_hal::spi::ErrorType for Ideal {
    type Error = Infallible;
}

impl embedded_hal_async::spi::SpiDevice for Ideal {
    async fn transaction(
        &mut self,
        _: &mut [embedded_hal::spi::Operation<'_, u8>],
    ) -> Result<(), Infallible> {
        Ok(())
    }
}

type Pins = Tm16xx<Ideal, Ideal, Ideal, Ideal>;

macro_rules! assert_all {
    ([$($bounds:tt)+] $($type:ty),+ $(,)?) => {
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            $(has::<$type>();)+
        };
    };
}

assert_all!(
    [Copy + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]
    Brightness, Frame, Grid, Keys, Led, Seg, Timing, Packet<'_>, Event,
    Error<u8>, PinError<u8>, SharedError<u8>, DrawError, WiringError,
    AddressMap, KeyLayout, Pt6961, Tm1618, Tm1620, Tm1623, Tm1624, Tm1629, Tm1629c, Tm1638, Tm1639,
    Tt1628, Tt1629a, Tt1629bx, tt1628::Mode,
    Align, Bar<'_>, Blink, Digit, Field<'_>, Matrix<'_>, Number, Segments, Span<'_, 2>, Wiring,
    board::jy_lkm1638::TwoColorLeds,
    sim::DelayKind, sim::Line, sim::Model, sim::PinFault, sim::Rule, sim::Violation,
);
assert_all!(
    [Send + Sync + Unpin]
    Driver<Tt1628, Pins>, asynch::Driver<Tt1628, Pins>, Pins, Spi<Ideal, Ideal>,
    Keypad, Events, Writer<'_>, Writer<'_, 2>, MatrixTarget<'_>,
    sim::Transfer, sim::CaptureError, sim::Replay<&[u8]>,
);
assert_all!([Send] SharedBus<Ideal, Ideal, Ideal, Ideal, 2>);

#[test]
fn futures_can_go_to_another_thread() {
    fn run(future: impl Future<Output = bool> + Send) -> bool {
        embassy_futures::block_on(future)
    }
    macro_rules! use_over {
        ($bus:expr) => {
            run(async {
                let mut display = asynch::Driver::new(CHIP, $bus);
                display.show(&Frame::new()).await.unwrap();
                display.set_mode(tt1628::Mode::Grids4).await.unwrap();
                display.write(0, &[1]).await.is_ok()
                    && display.read_keys().await == Err(Error::NoReply)
            })
        };
    }
    assert!(use_over!(Pins::new(Ideal, Ideal, Ideal, Ideal)) && use_over!(Spi::new(Ideal, Ideal)));
}

const CHIP: Tt1628 = Tt1628::new(tt1628::Mode::Grids7);
static DISPLAY: std::sync::Mutex<Driver<Tt1628, Pins>> = std::sync::Mutex::new(
    Driver::new(CHIP, Pins::new(Ideal, Ideal, Ideal, Ideal).with_timing(Timing::FAST))
        .with_brightness(Brightness::MIN),
);

#[test]
fn a_driver_can_be_a_static() {
    let mut display = DISPLAY.lock().unwrap();
    display.refresh().unwrap();
    assert_eq!(display.brightness(), Brightness::MIN);
}
