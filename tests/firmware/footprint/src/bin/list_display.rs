//! The same as `list`, through a `Display`.

#![no_std]
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    footprint::display_forever(footprint::LIST)
}
