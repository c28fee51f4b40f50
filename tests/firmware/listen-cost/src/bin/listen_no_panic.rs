//! All of `listen`, for a chip and with arguments that the optimiser knows nothing of.

#![no_std]
#![no_main]

use core::hint::black_box;

use footprint::input;
use tm16xx_driver::Keys;
use tm16xx_driver::chip::{AddressMap, Chip, KeyScan, Tm1638};
use tm16xx_driver::listen::{Emulator, encode_keys};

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

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut emulator = Emulator::new(Opaque);
    black_box(&mut emulator).set_reply(black_box(&[]));
    black_box(&mut emulator).mark_lost();
    black_box((emulator.frame(), encode_keys(&Opaque, black_box(Keys::empty()))));
    match input() {
        0 => listen_cost::settle(Opaque),
        1 => listen_cost::emulate(Opaque),
        _ => listen_cost::listen(Opaque, |listener| {
            listener.transfer(black_box(&[]));
            if black_box(&mut *listener).is_busy() {
                listener.mark_lost();
            }
        }),
    }
}
