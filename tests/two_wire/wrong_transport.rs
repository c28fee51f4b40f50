//! A chip on the wrong transport, where the compiler cannot see it. `tests/host/compile_errors.rs`
//! has the cases where it can.

use embassy_futures::block_on;
use tm16xx_driver::chip::{Tm1637, Tm1638, Tm1650};
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::transport::{I2c, I2cError, ReadTransport, TwoWire, TwoWireError};
use tm16xx_driver::{BusError, Driver, Error, asynch};

#[test]
fn it_is_an_error_before_any_io() {
    let sim = Sim::new(Model::TM1637);
    let (mut two_wire, mut i2c) = (sim.two_wire(), I2c::new(sim.i2c(100_000)));
    let mut write_only = TwoWire::write_only(sim.clk(), sim.dio(), sim.delay());
    let wrong_chip = Err(BusError(TwoWireError::WrongChip));

    assert_eq!(Driver::new(Tm1638, &mut two_wire).refresh(), wrong_chip);
    assert_eq!(Driver::new(Tm1638, &mut two_wire).read_keys(), Err(Error::WrongTransport));
    assert_eq!(Driver::new(Tm1637, &mut write_only).refresh(), wrong_chip);
    assert_eq!(Driver::new(Tm1637, &mut i2c.clone()).refresh(), Err(BusError(I2cError::WrongChip)));
    assert_eq!(Driver::new(Tm1637, &mut i2c.clone()).read_keys(), Err(Error::WrongTransport));
    assert_eq!(
        block_on(asynch::Driver::new(Tm1638, &mut i2c).read_keys()),
        Err(Error::WrongTransport)
    );

    let refreshed = block_on(asynch::Driver::new(Tm1637, &mut i2c).refresh());
    assert_eq!(refreshed, Err(BusError(I2cError::WrongChip)));

    // A three-wire transport has no error of its own for this, so `refresh` can only do nothing.
    let mut three_wire = sim.bus();
    let mut display = Driver::new(Tm1637, &mut three_wire);
    assert_eq!(display.refresh(), Ok(()));
    assert_eq!(display.write(0, &[1]), Err(Error::WrongTransport));
    assert_eq!(display.read_keys(), Err(Error::WrongTransport));
    let mut display = asynch::Driver::new(Tm1637, &mut three_wire);
    assert_eq!(block_on(display.refresh()), Ok(()));
    assert_eq!(block_on(display.write(0, &[1])), Err(Error::WrongTransport));
    assert_eq!(block_on(display.read_keys()), Err(Error::WrongTransport));

    assert_eq!((sim.pin_calls(), sim.now_ns()), (0, 0));
}

#[test]
fn the_right_transport_works_behind_dyn() {
    let sim = Sim::new(Model::TM1650);
    let bus: &mut dyn ReadTransport<Error = _> = &mut sim.two_wire();
    let mut display = Driver::new(Tm1650, bus);
    display.refresh().unwrap();
    assert_eq!(sim.ram(), [0; 4]);
    sim.unplug();
    assert_eq!(display.read_keys(), Err(Error::NoReply));
}
