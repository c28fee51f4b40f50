//! Bare register pins, a counting delay, and a panic handler that cannot be linked.

#![no_std]

use core::convert::Infallible;
use core::hint::black_box;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
use tm16xx_driver::panel::{Digit, Field, Number};
use tm16xx_driver::{Display, Driver, Frame, Grid::*, Led, Seg, Tm16xx};

const GPIO: *mut u32 = 0xD000_0000_usize as _;
const INPUT: usize = 1;
const SET: usize = 5;
const CLEAR: usize = 6;
const MAILBOX: usize = 21;

fn read(register: usize) -> u32 {
    // SAFETY: these programs are never run.
    unsafe { GPIO.add(register).read_volatile() }
}

fn write(register: usize, value: u32) {
    // SAFETY: as above.
    unsafe { GPIO.add(register).write_volatile(value) }
}

/// A value that the optimiser knows nothing of.
pub fn input() -> u32 {
    read(MAILBOX)
}

/// Keeps the optimiser from dropping whatever made `value`.
pub fn output(value: u32) {
    write(MAILBOX, value);
}

pub struct Pin<const N: u32>;

impl<const N: u32> ErrorType for Pin<N> {
    type Error = Infallible;
}

impl<const N: u32> OutputPin for Pin<N> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        write(CLEAR, 1 << N);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        write(SET, 1 << N);
        Ok(())
    }
}

impl<const N: u32> InputPin for Pin<N> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(read(INPUT) & 1 << N != 0)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

pub struct Spin;

impl DelayNs for Spin {
    fn delay_ns(&mut self, ns: u32) {
        for _ in 0..ns / 32 + 1 {
            read(INPUT);
        }
    }
}

pub type Panel = Driver<Tt1628, Tm16xx<Pin<5>, Pin<2>, Pin<3>, Spin>>;

// The pins and the delay take no room, so this is the driver's own RAM.
const _: () = assert!(size_of::<Panel>() <= 58);

pub fn display() -> Panel {
    Driver::new(Tt1628::new(Mode::Grids7), Tm16xx::new(Pin, Pin, Pin, Spin))
}

/// Sets the brightness, refreshes now and then, and reads the keys.
pub fn service(display: &mut Panel) {
    if let Some(brightness) = tm16xx_driver::Brightness::new(input() as u8) {
        let _ = display.set_brightness(brightness);
    }
    if input() == 0 {
        let _ = display.refresh();
    }
    if let Ok(keys) = display.read_keys() {
        output(keys.bits() as u32);
        output((keys.bits() >> 32) as u32);
    }
}

/// Identical digits.
pub const ROW: Field = Field::row(Digit::common_cathode(G1), 4);

/// Digits in another order, with a colon.
pub const LIST: Field = Field::new(&[
    Digit::common_cathode(G4),
    Digit::common_cathode(G3).with_colon(Led::new(G5, Seg::S1)),
    Digit::common_cathode(G2),
    Digit::common_cathode(G1),
]);

/// Draws a text or a number, shows it and services the chip, for ever.
#[inline(always)]
pub fn draw_forever(field: &Field<'_>) -> ! {
    let mut display = display();
    let mut frame = Frame::new();
    loop {
        let drawn = match input() {
            0 => field.text(&mut frame, black_box("Err")),
            reading => field.number(&mut frame, Number::fixed(reading as i32, 1)),
        };
        output(drawn.is_ok().into());
        let _ = display.show(&frame);
        service(&mut display);
    }
}

/// As [`draw_forever`], through a [`Display`].
#[inline(always)]
pub fn display_forever(field: Field<'static>) -> ! {
    let mut display = Display::new(display(), field);
    loop {
        let shown = match input() {
            0 => display.text(black_box("Err")),
            reading => display.number(Number::fixed(reading as i32, 1)),
        };
        output(shown.is_ok().into());
        service(display.driver_mut());
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn this_program_can_panic() -> !;
    }
    this_program_can_panic()
}
