//! The same as `panel`, on a list of digits that differ.

#![no_std]
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    footprint::draw_forever(&footprint::LIST)
}
