//! The DMA of an nRF cannot read flash, so every buffer that a HAL gets has to be in RAM.

use std::convert::Infallible;

use embassy_futures::block_on;
use embedded_hal::{i2c, spi};
use embedded_hal_mock::eh1::delay::NoopDelay;
use tm16xx_driver::chip::{Fd655, Fd6551, Tm1638, Tm1650};
use tm16xx_driver::transport::{I2c, Packet, Spi, Transport};
use tm16xx_driver::{Driver, asynch};

/// A bus that takes only buffers on the stack, where these tests keep their drivers.
#[derive(Clone, Copy)]
struct StackOnly;

fn assert_on_stack(buffer: &[u8]) {
    let local = 0u8;
    let distance = buffer.as_ptr().addr().abs_diff((&raw const local).addr());
    assert!(distance < 64 * 1024, "{buffer:02X?} is not on the stack");
}

impl i2c::ErrorType for StackOnly {
    type Error = Infallible;
}

impl i2c::I2c for StackOnly {
    fn transaction(
        &mut self,
        _: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Infallible> {
        for operation in operations {
            match operation {
                i2c::Operation::Read(buffer) => assert_on_stack(buffer),
                i2c::Operation::Write(buffer) => assert_on_stack(buffer),
            }
        }
        Ok(())
    }
}

impl embedded_hal_async::i2c::I2c for StackOnly {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Infallible> {
        i2c::I2c::transaction(self, address, operations)
    }
}

impl spi::ErrorType for StackOnly {
    type Error = Infallible;
}

impl spi::SpiDevice for StackOnly {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Infallible> {
        for operation in operations {
            match operation {
                spi::Operation::Write(buffer) => assert_on_stack(buffer),
                spi::Operation::TransferInPlace(buffer) => assert_on_stack(buffer),
                spi::Operation::DelayNs(_) => {}
                other => panic!("{other:?} is not checked"),
            }
        }
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiDevice for StackOnly {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Infallible> {
        spi::SpiDevice::transaction(self, operations)
    }
}

static IN_FLASH: [u8; 2] = [1, 2];

#[test]
#[should_panic = "is not on the stack"]
fn the_bus_refuses_a_static() {
    assert_on_stack(&IN_FLASH);
}

#[test]
fn i2c_gets_no_buffer_in_flash() {
    let bus = || I2c::new(StackOnly);
    Driver::new(Tm1650, bus()).read_keys().unwrap();
    Driver::new(Tm1650, bus()).set_enabled(false).unwrap();
    Driver::new(Fd6551, bus()).refresh().unwrap();
    Driver::new(Fd655, bus()).refresh().unwrap();
    block_on(asynch::Driver::new(Tm1650, bus()).read_keys()).unwrap();
    for data in [&IN_FLASH[..], &[]] {
        bus().write(Packet::new(0x48, data).unwrap()).unwrap();
    }
}

#[test]
fn spi_gets_no_buffer_in_flash() {
    let bus = || Spi::new(StackOnly, NoopDelay);
    // The reply is the ones that were sent, which is what an absent chip gives.
    let no_reply = Err(tm16xx_driver::Error::NoReply);
    assert_eq!(Driver::new(Tm1638, bus()).read_keys(), no_reply);
    assert_eq!(Driver::new(Tm1638, bus().without_echo()).read_keys(), no_reply);
    assert_eq!(block_on(asynch::Driver::new(Tm1638, bus().without_echo()).read_keys()), no_reply);
    bus().write(Packet::new(0xC0, &IN_FLASH).unwrap()).unwrap();
}
