//! The test bench: wires, a virtual clock, and the pins and buses that a driver is given.

mod circuit;
mod delay;
mod delay_kind;
mod finish;
mod i2c_bus;
mod line;
mod pin;
mod sim;
mod socket;
mod spi_bus;
mod trace;
mod transfer_log;
mod waits;
mod wire;

pub use delay::Delay;
pub use delay_kind::DelayKind;
pub use i2c_bus::I2cBus;
pub use line::Line;
pub use pin::{Pin, PinFault};
pub use sim::Sim;
pub use spi_bus::SpiBus;
