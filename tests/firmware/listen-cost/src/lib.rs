//! Main loops that are linked and measured, and never run. They do not link if they can panic.

#![no_std]

pub mod hot_tub;

use core::hint::black_box;

use footprint::{input, output};
use tm16xx_driver::Keys;
use tm16xx_driver::chip::KeyScan;
use tm16xx_driver::listen::{Emulator, Listener, Reader, Settler};

/// STB, CLK and DIO.
fn levels() -> [bool; 3] {
    let pins = input();
    [pins & 1 != 0, pins & 2 != 0, pins & 4 != 0]
}

/// Uses all that a listener has heard.
fn report<C: KeyScan>(listener: &Listener<C>) {
    black_box((listener.frame(), &listener.lit(), &listener.unknown()));
    black_box((listener.brightness(), listener.is_off(), listener.mode()));
    black_box(listener.keys());
    output(listener.counts().damaged);
}

/// Follows the pins, and gives each state to `inspect` too.
pub fn listen<C: KeyScan>(chip: C, mut inspect: impl FnMut(&mut Listener<C>)) -> ! {
    let mut listener = Listener::new(chip);
    loop {
        let [stb, clk, dio] = levels();
        listener.sample(stb, clk, dio);
        report(&listener);
        inspect(&mut listener);
    }
}

/// Follows the pins, and picks the settled frames.
pub fn settle<C: KeyScan>(chip: C) -> ! {
    let mut settler = Settler::new(black_box(Default::default())).with_settle_ms(input());
    listen(chip, |listener| {
        black_box(&settler.update(listener, input()));
    })
}

/// Follows the pins, and takes each reading that changes.
pub fn read<C: KeyScan, const READOUTS: usize, const ICONS: usize>(
    chip: C,
    mut reader: Reader<'_, READOUTS, ICONS>,
) -> ! {
    listen(chip, |listener| {
        reader.update(listener, input());
        black_box(&reader.next_change());
        output(reader.silent_ms());
    })
}

/// Takes the chip's place, and presses keys.
pub fn emulate<C: KeyScan>(chip: C) -> ! {
    let mut emulator = Emulator::new(chip);
    loop {
        let [stb, clk, dio] = levels();
        black_box(emulator.sample(stb, clk, dio));
        black_box(emulator.set_keys(black_box(Keys::empty())));
        report(emulator.listener());
    }
}
