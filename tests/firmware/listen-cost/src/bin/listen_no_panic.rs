//! All of `listen` and the reading of a panel, with arguments that the optimiser knows nothing of.

#![no_std]
#![no_main]

use core::hint::black_box;

use footprint::input;
use listen_cost::hot_tub::{DIGITS, HEATER, ICONS, READOUTS};
use tm16xx_driver::chip::{AddressMap, Chip, KeyScan, Tm1638};
use tm16xx_driver::listen::{Emulator, Reader, Readout, encode_keys};
use tm16xx_driver::panel::Bar;
use tm16xx_driver::{Frame, Keys};

struct Opaque;

impl Chip for Opaque {
    fn address_map(&self) -> AddressMap {
        black_box(Tm1638.address_map())
    }
}

impl KeyScan for Opaque {
    type Reply = [u8; 5];
    const KEYS: Keys = Keys::all();

    fn decode_keys(&self, reply: [u8; 5]) -> Keys {
        black_box(reply);
        black_box(Keys::empty())
    }
}

fn read_panel() {
    let frame = black_box(Frame::new());
    black_box(black_box(DIGITS).read_time(&frame));
    black_box(Bar::new(black_box(&ICONS)).read(&frame));

    let readout = Readout::time(black_box(""), black_box(DIGITS)).when(black_box(HEATER));
    let mut reader = Reader::new(black_box(&READOUTS), black_box(&ICONS)).with_settle_ms(input());
    black_box(&mut reader).observe(frame, black_box(frame), input());
    black_box((reader.value(black_box(&readout)), reader.icon(black_box(HEATER))));
}

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    read_panel();
    let mut emulator = Emulator::new(Opaque).with_idle_reply(black_box(&[]));
    black_box(&mut emulator).release();
    black_box(&mut emulator).set_reply(black_box(&[]));
    black_box(&mut emulator).mark_lost();
    black_box((emulator.frame(), encode_keys(&Opaque, black_box(Keys::empty()))));
    match input() {
        0 => listen_cost::settle(Opaque),
        1 => listen_cost::emulate(Opaque),
        2 => listen_cost::read(Opaque, black_box(Reader::new(&READOUTS, &ICONS))),
        _ => listen_cost::listen(Opaque, |listener| {
            listener.transfer(black_box(&[]));
            listener.damaged_transfer(black_box(&[]));
            black_box(listener.reply());
            if black_box(&mut *listener).is_busy() {
                listener.mark_lost();
            }
        }),
    }
}
