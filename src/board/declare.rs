//! What the boards have in common.
//!
//! The two `_display!` macros declare `display` and `async_display` for the `CHIP` and `DIGITS`
//! beside it, and a name for the type of each.

/// Declares a constant for each labelled key, and `KEYS`.
macro_rules! keys {
    ($($label:ident = $pins:ident),+ $(,)?) => {
        $(
            #[doc = concat!("The key labelled ", stringify!($label), ".")]
            pub const $label: $crate::Keys = $crate::Keys::$pins;
        )+
        /// The keys, in the order of their labels.
        pub const KEYS: [$crate::Keys; [$($label),+].len()] = [$($label),+];
    };
}

macro_rules! three_wire_display {
    ($chip:ident) => {
        use embedded_hal::{delay::DelayNs, digital::OutputPin};

        /// The type of [`display`], for a struct, a static or a task.
        pub type Display<STB, CLK, DIO, DELAY> =
            $crate::Display<$chip, $crate::Tm16xx<STB, CLK, DIO, DELAY>>;

        /// The board's digits on these pins, at the default timing. Does no I/O.
        ///
        /// To read keys, DIO must be an open-drain pin with a pull-up.
        pub const fn display<STB: OutputPin, CLK: OutputPin, DIO: OutputPin, DELAY: DelayNs>(
            stb: STB,
            clk: CLK,
            dio: DIO,
            delay: DELAY,
        ) -> Display<STB, CLK, DIO, DELAY> {
            let bus = $crate::Tm16xx::new(stb, clk, dio, delay);
            $crate::Display::new($crate::Driver::new(CHIP, bus), DIGITS)
        }

        /// The type of [`async_display`].
        #[cfg(feature = "async")]
        pub type AsyncDisplay<STB, CLK, DIO, DELAY> =
            $crate::asynch::Display<$chip, $crate::asynch::Tm16xx<STB, CLK, DIO, DELAY>>;

        /// As [`display`], but it awaits every wait.
        #[cfg(feature = "async")]
        pub const fn async_display<STB: OutputPin, CLK: OutputPin, DIO: OutputPin, DELAY>(
            stb: STB,
            clk: CLK,
            dio: DIO,
            delay: DELAY,
        ) -> AsyncDisplay<STB, CLK, DIO, DELAY>
        where
            DELAY: embedded_hal_async::delay::DelayNs,
        {
            let bus = $crate::asynch::Tm16xx::new(stb, clk, dio, delay);
            $crate::asynch::Display::new($crate::asynch::Driver::new(CHIP, bus), DIGITS)
        }
    };
}

macro_rules! two_wire_display {
    ($chip:ident) => {
        use embedded_hal::{delay::DelayNs, digital::OutputPin};
        use $crate::transport::{OpenDrainPin, TwoWire};

        /// The type of [`display`], for a struct, a static or a task.
        pub type Display<CLK, DIO, DELAY> = $crate::Display<$chip, TwoWire<CLK, DIO, DELAY>>;

        /// The board's digits on these pins, as fast as its lines allow. Does no I/O.
        ///
        /// DIO must be an open-drain pin that is both an `OutputPin` and an `InputPin`.
        pub const fn display<CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs>(
            clk: CLK,
            dio: DIO,
            delay: DELAY,
        ) -> Display<CLK, DIO, DELAY> {
            let bus = TwoWire::new(clk, dio, delay);
            $crate::Display::new($crate::Driver::new(CHIP, bus), DIGITS)
        }

        /// The type of [`async_display`].
        #[cfg(feature = "async")]
        pub type AsyncDisplay<CLK, DIO, DELAY> =
            $crate::asynch::Display<$chip, $crate::asynch::TwoWire<CLK, DIO, DELAY>>;

        /// As [`display`], but it awaits every wait.
        #[cfg(feature = "async")]
        pub const fn async_display<CLK: OutputPin, DIO: OpenDrainPin, DELAY>(
            clk: CLK,
            dio: DIO,
            delay: DELAY,
        ) -> AsyncDisplay<CLK, DIO, DELAY>
        where
            DELAY: embedded_hal_async::delay::DelayNs,
        {
            let bus = $crate::asynch::TwoWire::new(clk, dio, delay);
            $crate::asynch::Display::new($crate::asynch::Driver::new(CHIP, bus), DIGITS)
        }
    };
}

/// Declares `driver` and `async_driver` for the TM1640 that is the `CHIP` beside it.
macro_rules! tm1640_driver {
    ($chip:ident) => {
        use embedded_hal::{delay::DelayNs, digital::OutputPin};
        use $crate::board::TM1640_TIMING;
        use $crate::transport::{TwoWire, WriteOnly};

        /// The type of [`driver`], for a struct, a static or a task.
        pub type Driver<CLK, DIN, DELAY> =
            $crate::Driver<$chip, TwoWire<CLK, WriteOnly<DIN>, DELAY>>;

        /// The board's chip on two push-pull pins, at [`TM1640_TIMING`]. Does no I/O.
        pub const fn driver<CLK: OutputPin, DIN: OutputPin, DELAY: DelayNs>(
            clk: CLK,
            din: DIN,
            delay: DELAY,
        ) -> Driver<CLK, DIN, DELAY> {
            $crate::Driver::new(
                CHIP,
                TwoWire::write_only(clk, din, delay).with_timing(TM1640_TIMING),
            )
        }

        /// The type of [`async_driver`].
        #[cfg(feature = "async")]
        pub type AsyncDriver<CLK, DIN, DELAY> =
            $crate::asynch::Driver<$chip, $crate::asynch::TwoWire<CLK, WriteOnly<DIN>, DELAY>>;

        /// As [`driver`], but it awaits every wait.
        #[cfg(feature = "async")]
        pub const fn async_driver<CLK: OutputPin, DIN: OutputPin, DELAY>(
            clk: CLK,
            din: DIN,
            delay: DELAY,
        ) -> AsyncDriver<CLK, DIN, DELAY>
        where
            DELAY: embedded_hal_async::delay::DelayNs,
        {
            let bus = $crate::asynch::TwoWire::write_only(clk, din, delay);
            $crate::asynch::Driver::new(CHIP, bus.with_timing(TM1640_TIMING))
        }
    };
}

pub(super) use {keys, three_wire_display, tm1640_driver, two_wire_display};
