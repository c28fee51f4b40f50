//! Calls all of the `no_std` API with arguments that the optimiser cannot see through.
//!
//! `../../run` looks through its machine code for any path to a panic that is left.

#![no_std]
#![no_main]

use core::fmt::{self, Write};
use core::hint::black_box;
use core::pin::pin;
use core::task::{Context, Waker};

use embedded_graphics_core::prelude::*;
use embedded_hal::{delay::DelayNs, digital, i2c, spi};
use footprint as _;
use tm16xx_driver::chip::*;
use tm16xx_driver::keypad::Keypad;
use tm16xx_driver::panel::*;
use tm16xx_driver::transport::*;
use tm16xx_driver::*;

/// Any value of a type.
fn any<T>() -> T {
    // SAFETY: this program is never run.
    unsafe { black_box(core::ptr::dangling::<T>()).read_volatile() }
}

macro_rules! keep {
    ($($value:expr),+ $(,)?) => { $(let _ = black_box($value);)+ };
}

/// A pin, delay, SPI device, I²C bus and text sink that may do anything.
#[derive(Debug)]
struct Opaque;

impl digital::ErrorType for Opaque {
    type Error = digital::ErrorKind;
}

impl digital::OutputPin for Opaque {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        any()
    }
    fn set_high(&mut self) -> Result<(), Self::Error> {
        any()
    }
}

impl digital::InputPin for Opaque {
    fn is_high(&mut self) -> Result<bool, Self::Error> {
        any()
    }
    fn is_low(&mut self) -> Result<bool, Self::Error> {
        any()
    }
}

impl DelayNs for Opaque {
    fn delay_ns(&mut self, ns: u32) {
        keep!(ns);
    }
}

impl embedded_hal_async::delay::DelayNs for Opaque {
    async fn delay_ns(&mut self, ns: u32) {
        keep!(ns);
    }
}

impl spi::ErrorType for Opaque {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for Opaque {
    fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        keep!(operations);
        any()
    }
}

impl embedded_hal_async::spi::SpiDevice for Opaque {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        spi::SpiDevice::transaction(self, operations)
    }
}

impl i2c::ErrorType for Opaque {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Opaque {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        keep!(address, operations);
        any()
    }
}

impl embedded_hal_async::i2c::I2c for Opaque {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        i2c::I2c::transaction(self, address, operations)
    }
}

critical_section::set_impl!(Opaque);

// SAFETY: this program is never run.
unsafe impl critical_section::Impl for Opaque {
    unsafe fn acquire() {
        keep!(0);
    }
    unsafe fn release((): ()) {
        keep!(1);
    }
}

impl Write for Opaque {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        keep!(text);
        any()
    }
}

/// A chip from outside, with any table.
impl Chip for Opaque {
    fn address_map(&self) -> AddressMap {
        any()
    }
}

fn poll_once(future: impl Future) {
    keep!(pin!(future).poll(&mut Context::from_waker(Waker::noop())).is_ready());
}

macro_rules! drive {
    ($driver:ty, $run:expr $(, $method:ident($($argument:expr)?))*) => {{
        keep!(<$driver>::new(any(), any()).with_brightness(any()).with_enabled(any()).release());
        let display: &mut $driver = any();
        keep!(display.chip(), display.frame(), display.brightness(), display.is_enabled());
        $run(display.show(any()));
        $run(display.set_brightness(any::<Brightness>()));
        $run(display.set_enabled(any()));
        $run(display.refresh());
        $run(display.write(any(), any()));
        $run(display.write_fixed(any(), any()));
        keep!(display.transport());
        keep!(display.transport_mut());
        $($run(display.$method($($argument)?));)*
    }};
}

fn keep_one<T>(value: T) {
    keep!(value);
}

fn drivers() {
    type Pins = Tm16xx<Opaque, Opaque, Opaque, Opaque>;
    type Port = SharedPort<'static, Opaque, Opaque, Opaque, Opaque, 2>;
    drive!(Driver<Tt1628, Pins>, keep_one, set_mode(any()), read_keys());
    drive!(Driver<Tm1618, Port>, keep_one, set_mode(any()), read_keys());
    drive!(Driver<Pt6961, &mut Spi<Opaque, Opaque>>, keep_one, set_mode(any()), read_keys());
    drive!(asynch::Driver<Tt1628, Pins>, poll_once, set_mode(any()), read_keys());
    drive!(asynch::Driver<Tm1618, Port>, poll_once, set_mode(any()), read_keys());
    drive!(asynch::Driver<Pt6961, &mut Spi<Opaque, Opaque>>, poll_once, set_mode(any()), read_keys());
    let outside: &mut Driver<Opaque, Pins> = any();
    keep!(outside.show(any()), outside.write(any(), any()));

    keep!(Pins::new(Opaque, Opaque, Opaque, Opaque).with_timing(any()).release());
    keep!(Spi::new(Opaque, Opaque).with_timing(any()).without_echo().release());
    let shared = SharedBus::new([Opaque, Opaque], Opaque, Opaque, Opaque).with_timing(any());
    keep!(shared.ports());
    keep!(shared.release(), Timing::from_hz(any()), Brightness::new(any()).map(Brightness::level));
    keep!(Packet::new(any(), any()).map(|packet| packet.bytes().for_each(keep_one)));
    keep!(
        any::<&mut Pins>().read(any(), any()),
        any::<&mut Spi<Opaque, Opaque>>().read(any(), any())
    );
}

fn two_wire() {
    type Pins = TwoWire<Opaque, Opaque, Opaque>;
    type Outputs = TwoWire<Opaque, WriteOnly<Opaque>, Opaque>;
    drive!(Driver<Tm1637, Pins>, keep_one, read_keys());
    drive!(Driver<Tm1640, Outputs>, keep_one);
    drive!(Driver<Tm1650, I2c<Opaque>>, keep_one, read_keys(), sleep());
    drive!(asynch::Driver<Tm1637, Pins>, poll_once, read_keys());
    drive!(asynch::Driver<Tm1650, I2c<Opaque>>, poll_once, read_keys(), sleep());
    drive!(asynch::Driver<Tm1640, asynch::Blocking<Outputs>>, poll_once);
    // With any protocol.
    drive!(Driver<Opaque, Pins>, keep_one);
    drive!(Driver<Opaque, I2c<Opaque>>, keep_one);

    keep!(
        Pins::new(Opaque, Opaque, Opaque).with_timing(any()).release(),
        I2c::new(Opaque).release()
    );
    keep!(Outputs::write_only(Opaque, Opaque, Opaque));
    keep!(any::<&mut Pins>().read(any(), any()), any::<&mut I2c<Opaque>>().read(any(), any()));
    keep!(any::<Protocol>().has_ack(), any::<Protocol>().is_i2c());
    keep!(any::<AddressMap>().with_protocol(any()).protocol());
}

fn other_seams() {
    type Port = CriticalSectionPort<'static, Opaque, Opaque, Opaque, Opaque, 2>;
    drive!(Driver<Tm1638, Port>, keep_one, read_keys());
    let shared = CriticalSectionBus::new(SharedBus::new([Opaque, Opaque], Opaque, Opaque, Opaque));
    keep!(shared.ports());
    keep!(shared.release(), any::<Packet>().command(), any::<Packet>().data());
    let timing = any::<Timing>().with_tick_ns(any());
    keep!(timing.phase_ns(), timing.strobe_ns(), timing.reply_wait_ns());
}

fn awaiting() {
    type Three = asynch::Tm16xx<Opaque, Opaque, Opaque, Opaque>;
    type Two = asynch::TwoWire<Opaque, Opaque, Opaque>;
    type Outputs = asynch::TwoWire<Opaque, WriteOnly<Opaque>, Opaque>;
    drive!(asynch::Driver<Tm1638, Three>, poll_once, read_keys());
    drive!(asynch::Driver<Tm1637, Two>, poll_once, read_keys());
    drive!(asynch::Driver<Tm1640, Outputs>, poll_once);
    keep!(Three::new(Opaque, Opaque, Opaque, Opaque).with_timing(any()).release());
    keep!(Two::new(Opaque, Opaque, Opaque).with_timing(any()).with_auto_timing());
    keep!(Outputs::write_only(Opaque, Opaque, Opaque).release());
    keep!(asynch::Transport::diagnose(any::<&Two>(), any()));
}

fn shared_clock_and_auto_timing() {
    type Port = SharedClockPort<'static, Opaque, Opaque, Opaque, 2>;
    drive!(Driver<Tm1637, Port>, keep_one, read_keys());
    let shared = SharedClock::new(Opaque, [Opaque, Opaque], Opaque).with_timing(any());
    keep!(shared.ports());
    keep!(shared.release(), any::<&Port>().diagnose(any()));
    keep!(TwoWire::new(Opaque, Opaque, Opaque).with_timing(any()).with_auto_timing());
}

fn displays() {
    macro_rules! show {
        ($new:expr, $type:ty, $run:expr) => {{
            keep!(
                $new.with_field(any())
                    .with_brightness(any::<u8>())
                    .with_enabled(any())
                    .with_timing(any())
                    .release()
            );
            let display: &mut $type = any();
            keep!(display.frame(), display.driver());
            keep!(display.frame_mut());
            keep!(display.driver_mut());
            $run(display.text(any()));
            $run(display.number(any::<Number>()));
            $run(display.number_with_unit(any::<Number>(), any()));
            $run(display.scroll(any(), any(), any::<Scroll>()));
            $run(display.set_led(any(), any()));
            $run(display.clear());
            $run(display.set_brightness(any::<u8>()));
            $run(display.set_enabled(any()));
            $run(display.refresh_if_due(any()));
            $run(display.read_keys());
        }};
    }
    use board::{led_and_key, tm1637_clock};
    show!(tm1637_clock::display(Opaque, Opaque, Opaque), tm1637_clock::Display<Opaque, Opaque, Opaque>, keep_one);
    show!(
        led_and_key::async_display(Opaque, Opaque, Opaque, Opaque),
        asynch::Display<Tm1638, Spi<Opaque, Opaque>>,
        poll_once
    );
}

fn chips() {
    macro_rules! each {
        ($($chip:ty),+; $($with_keys:ty),+) => {
            keep!($(any::<$chip>().address_map()),+);
            keep!($(any::<$with_keys>().address_map(), any::<$with_keys>().decode_keys(any())),+);
        };
    }
    each!(Tt1629a, Tm1620, Tm1624; Tt1629bx, Tt1628, Tm1638, Tm1639, Tm1629, Tm1629c, Tm1618, Tm1623, Pt6961);
    each!(Tm1616, Tm1620b, Tm1630, Fd620, Fd628, Tm1640, Tm1640b, Fd6551, Fd655; Tm1637, Tm1651, Tm1636, Hbs658, Tm1650);
    let map = AddressMap::new(any(), any()).in_mode(any(), any());
    keep!(
        map.ram_len(),
        map.contains(any()),
        any::<KeyLayout>().decode::<9>(any(), any()),
        Tt1628::new(any()).mode()
    );
    any::<AddressMap>().leds().for_each(keep_one);
}

fn wiring() {
    keep!(any::<Brightness>().brighter(), any::<Brightness>().dimmer());
    let frame: &mut Frame = any();
    frame.set(any(), any());
    keep!(frame.get(any()), frame.as_bytes(), Frame::from_bytes(any()));
    keep!(any::<Frame>() & any() | any::<Frame>() ^ !any::<Frame>());
    keep!(frame.is_dark(), frame.leds().collect::<Frame>());
    *frame &= any();
    *frame |= any();
    *frame ^= any();
    keep!(Led::new(any(), any()), any::<Led>().grid(), any::<Led>().seg());
    keep!(Digit::common_cathode(any()), Digit::common_anode(any()));
    keep!(Digit::fourteen_segment(any()), Digit::sixteen_segment(any()));
    keep!(
        Digit::on_grid::<7>(any(), any()),
        Digit::on_seg::<15>(any(), any()),
        Digit::from_leds::<17>(any())
    );
    keep!(any::<Digit>().with(any(), any()).with_colon(any()).without(any()).without_dot());
    keep!(Field::new(any()), Field::row(any(), any()), Span::<3>::new(any()), Bar::new(any()));
    keep!(
        any::<Field>()
            .with_font(any())
            .with_align(any())
            .with_sign(any())
            .upside_down()
            .slice(any())
    );
    keep!(Matrix::rows_on_grids(any(), any()), Matrix::rows_on_segs(any(), any()));
    keep!(Matrix::from_leds(any(), any()), any::<Matrix>().mirrored().rotated());
    keep!(
        Wiring::new(any())
            .led(any())
            .leds(any())
            .bar(any())
            .field(any())
            .matrix(any())
            .keys(&Tm1638, any())
            .check()
    );
}

fn drawing() {
    macro_rules! draw {
        ($($target:ty),+) => {$(
            let target: &$target = any();
            keep!(target.text(any(), any()), target.number(any(), any::<Number>()));
            keep!(target.scroll(any(), any(), any(), any::<Scroll>()));
            keep!(target.scroll_round_ms(any(), any::<u32>()));
            target.clear(any());
            let mut writer = target.writer(any());
            keep!(black_box(&mut writer).write_str(any()), writer.write_fmt(any()), writer.result());
        )+};
    }
    draw!(Field, Span<3>);
    let field: &Field = any();
    keep!(field.set_digit(any(), any(), any()), field.width());
    keep!(field.get_digit(any(), any()), field.set_dot(any(), any(), any()));
    keep!(
        Number::int(any()),
        Number::fixed(any(), any()),
        Number::float(any(), any()),
        Number::hex(any()).zero_padded()
    );
    keep!(field.number_with_unit(any(), any::<Number>(), any()));
    keep!(any::<&Span<3>>().number_with_unit(any(), any::<Number>(), any()), field.leds());
    keep!(field.shows(any(), any()), field.read_number(any()), field.read(any()) == any::<&str>());
    keep!(write!(Opaque, "{}", field.read(any())), Number::hms(any(), any(), any()));
    keep!(Number::auto(any()), Number::engineering(any()), Number::time(any(), any()));
    keep!(any::<Number>().with_max_decimals(any()).with_colon(any()));
    keep!(any::<Number>().with_decimals(any()), any::<Number>() == any());
    macro_rules! from {
        ($($integer:ty),+) => { keep!($(Number::from(any::<$integer>())),+); };
    }
    from!(u8, i8, u16, i16, u32, i32, u64, i64, usize, isize, f32);
    keep!(font::seven_segment(any()), font::fourteen_segment(any()), font::sixteen_segment(any()));

    let blink = Blink::new(any());
    any::<Blink>().digits(any(), any(), .., any());
    blink.colon(any(), any(), any());
    let spinner = Spinner::new(any()).with_length(any());
    spinner.leds(any(), any(), any());
    spinner.outline(any(), any(), any());
    keep!(blink.is_lit(any()), lamp_test(any(), any()));
    blink.led(any(), any(), any());
    blink.digits(any(), any(), any::<core::ops::Range<usize>>(), any());
    any::<Bar>().fill(any(), any());
    any::<Bar>().fill_to(any(), any(), any());
    let mut target = any::<&Matrix>().target(any());
    keep!(target.size(), target.draw_iter(any::<[Pixel<_>; 2]>()), target.clear(any()));
    let span = MatrixSpan::<3>::new(any());
    keep!(span.size(), span.target(any()).draw_iter(any::<[Pixel<_>; 2]>()));
}

fn keys() {
    let timed = Keypad::for_chip(&Opaque)
        .with_debounce_ms(any())
        .with_long_press_ms(any())
        .with_double_click_ms(any());
    keep!(
        timed
            .with_repeat_ms(any())
            .with_stuck_ms(any())
            .with_start_up_ms(any())
            .with_fitted(any())
            .without_diodes()
            .with_long_press_for(any())
            .with_chords(any())
            .with_fastest_repeat_ms(any())
            .with_double_click_keys(any())
    );
    let keypad: &mut Keypad = any();
    keypad.update(any::<Result<Keys, ()>>(), any()).for_each(keep_one);
    keypad.cancel_at(any()).for_each(keep_one);
    keypad.swallow();
    keep!(keypad.held(), keypad.idle_ms());
}

fn messages() {
    keep!(write!(Opaque, "{}", any::<TwoWireError<digital::ErrorKind>>()));
    keep!(write!(Opaque, "{}", any::<Error<SharedError<PinError<digital::ErrorKind>>>>()));
    keep!(write!(
        Opaque,
        "{}{}",
        any::<WiringError>(),
        any::<SharedError<PinError<digital::ErrorKind>>>()
    ));
}

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    loop {
        drivers();
        two_wire();
        other_seams();
        awaiting();
        shared_clock_and_auto_timing();
        displays();
        chips();
        wiring();
        drawing();
        keys();
        messages();
        // Last, so that it also shows that all of the above is reached.
        assert!(!cfg!(feature = "planted-panic") || any());
    }
}
