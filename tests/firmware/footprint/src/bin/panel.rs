//! The same as `driver`, with seven-segment `text` and a fixed-point `number`.

#![no_std]
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    footprint::draw_forever(&footprint::ROW)
}
