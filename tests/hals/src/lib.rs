//! One HAL's set-ups from `docs/hals.md`, and what a program must be able to do with them.

#![cfg_attr(not(feature = "linux-embedded-hal"), no_std)]

use tm16xx_driver::chip::{Tm1638, Tm1650};
use tm16xx_driver::{Driver, asynch};

pub mod setup {
    use tm16xx_driver::{Tm16xx, transport::I2c};

    include!(concat!(env!("OUT_DIR"), "/setup.rs"));
}

/// It could be kept in a static, and its errors boxed.
pub fn use_pins(
    display: &'static mut Driver<Tm1638, setup::Bus>,
) -> impl core::error::Error + 'static {
    display.read_keys().unwrap_err()
}

pub async fn await_pins(bus: setup::Bus) -> bool {
    asynch::Driver::new(Tm1638, bus).read_keys().await.is_ok()
}

pub fn use_i2c(bus: setup::I2cBus) -> bool {
    Driver::new(Tm1650, bus).read_keys().is_ok()
}

#[cfg(any(feature = "embassy-nrf", feature = "embassy-rp"))]
pub async fn await_i2c(bus: setup::I2cBus) -> bool {
    asynch::Driver::new(Tm1650, bus).read_keys().await.is_ok()
}

/// The same pins and delay serve the awaiting transports.
#[cfg(any(feature = "embassy-nrf", feature = "embassy-rp", feature = "embassy-stm32"))]
pub async fn await_each_wait(bus: setup::Bus) -> bool {
    let (_, clk, dio, delay) = bus.release();
    let bus = asynch::TwoWire::new(clk, dio, delay);
    asynch::Driver::new(Tm1650, bus).read_keys().await.is_ok()
}
