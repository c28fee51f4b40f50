//! Follows the bus beside the real chip, and prints each reading on the serial port.

#![no_std]
#![no_main]

use core::cell::RefCell;

use cortex_m::interrupt::{Mutex, free};
use embedded_hal::delay::DelayNs;
use rp2040_hal::pac::interrupt;
use tm16xx_driver::listen::Listener;
use tm16xx_rp2040_listener::board::{Board, now_ms, read_request};
use tm16xx_rp2040_listener::capture::Capture;
use tm16xx_rp2040_listener::capture::transfers::Receiver;
use tm16xx_rp2040_listener::panel::{CHIP, Chip};
use tm16xx_rp2040_listener::report::{Report, print_counts};

struct Bus {
    capture: Capture,
    receiver: Receiver,
    listener: Listener<Chip>,
}

static BUS: Mutex<RefCell<Option<Bus>>> = Mutex::new(RefCell::new(None));

#[interrupt]
fn PIO0_IRQ_0() {
    free(|cs| {
        let Some(Bus { capture, receiver, listener }) = &mut *BUS.borrow(cs).borrow_mut() else {
            return;
        };
        while let Some(word) = capture.pop() {
            receiver.take(word, listener);
        }
    });
}

#[rp2040_hal::entry]
fn main() -> ! {
    let Board { mut capture, mut serial, mut timer, .. } = Board::start(Receiver::program());
    free(|cs| {
        capture.start();
        let bus = Bus { capture, receiver: Receiver::default(), listener: Listener::new(CHIP) };
        BUS.borrow(cs).replace(Some(bus));
    });

    let mut report = Report::default();
    loop {
        // Reading and printing are slow, so they work on a copy while the interrupt goes on.
        let copy = free(|cs| Some(BUS.borrow(cs).borrow().as_ref()?.listener.clone()));
        if let Some(listener) = copy {
            report.update(&mut serial, &listener, now_ms(&timer)).ok();
            if read_request(&serial) == Some(b'?') {
                print_counts(&mut serial, listener.counts()).ok();
            }
        }
        timer.delay_ms(1);
    }
}
