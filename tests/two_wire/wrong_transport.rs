//! A chip on the wrong transport, where the compiler cannot see it: `Part` finds its protocol at
//! run time. `tests/host/compile_errors.rs` has the cases where it can.

use embassy_futures::block_on;
use tm16xx_driver::board::tm1637_clock::DIGITS;
use tm16xx_driver::chip::Chip;
use tm16xx_driver::chip::catalogue::{AnyChip, Entry};
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::transport::{I2c, SharedClock, Transport, TwoWire};
use tm16xx_driver::{Display, Driver, Error, Frame, asynch};

use crate::support::Part;

fn assert_refused(chip: impl Chip + Copy, mut bus: impl Transport) {
    let mut driver = asynch::Driver::new(chip, asynch::Blocking(&mut bus));
    let awaited = [block_on(driver.refresh()), block_on(driver.show(&Frame::new()))];

    let mut display = Display::new(Driver::new(chip, &mut bus), DIGITS);
    let results = [
        display.text("12:34"),
        display.show(),
        display.set_brightness(7),
        display.set_enabled(true),
        display.refresh(),
        display.driver_mut().write(0, &[]),
    ];
    for result in results.into_iter().chain(awaited) {
        assert!(matches!(result, Err(Error::WrongTransport)), "{result:?}");
    }
}

#[test]
fn it_is_an_error_from_every_call_before_any_io() {
    let (tm1637, sim) = (Part::of(Model::TM1637), Sim::new(Model::TM1637));
    assert_refused(tm1637, sim.bus());
    assert_refused(tm1637, I2c::new(sim.i2c(100_000)));
    assert_refused(tm1637, TwoWire::write_only(sim.clk(), sim.dio(), sim.delay()));
    assert_eq!(Driver::new(tm1637, sim.bus()).read_keys(), Err(Error::WrongTransport));
    let read = block_on(asynch::Driver::new(tm1637, I2c::new(sim.i2c(100_000))).read_keys());
    assert_eq!(read, Err(Error::WrongTransport));

    let entry = Entry::of(Model::TM1638).unwrap();
    let tm1638: AnyChip = AnyChip { entry, mode: entry.modes[0] };
    assert_refused(tm1638, sim.two_wire());
    let shared = SharedClock::new(sim.clk(), [sim.dio()], sim.delay());
    let [port] = shared.ports();
    assert_refused(tm1638, port);

    assert_eq!((sim.pin_calls(), sim.now_ns()), (0, 0));
}
