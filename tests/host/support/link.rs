//! Every way of reaching a chip, as one transport.

use embedded_hal::digital::PinState;
use embedded_hal_bus::spi::{DeviceError, ExclusiveDevice};
use tm16xx_driver::sim::{Delay, Line, Pin, PinFault, Sim, SpiBus};
use tm16xx_driver::transport::{self, Packet, PinError, SharedBus, SharedError, SharedPort, Spi};
use tm16xx_driver::{Tm16xx, asynch};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Via {
    Pins,
    AwaitedPins,
    SharedPins,
    Spi,
}

/// Its error is the line that failed.
pub enum Link {
    Pins(Tm16xx<Pin, Pin, Pin, Delay>),
    AwaitedPins(asynch::Tm16xx<Pin, Pin, Pin, Delay>),
    SharedPins(SharedPort<'static, Pin, Pin, Pin, Delay, 1>),
    Spi(Spi<ExclusiveDevice<SpiBus, Pin, Delay>, Delay>),
}

impl Link {
    pub fn new(via: Via, sim: &Sim) -> Self {
        match via {
            Via::Pins => Self::Pins(sim.bus()),
            Via::AwaitedPins => {
                Self::AwaitedPins(asynch::Tm16xx::new(sim.stb(), sim.clk(), sim.dio(), sim.delay()))
            }
            Via::SharedPins => {
                let bus = SharedBus::new([sim.stb()], sim.clk(), sim.dio(), sim.delay());
                let [port] = Box::leak(Box::new(bus)).ports();
                Self::SharedPins(port)
            }
            Via::Spi => {
                let device = ExclusiveDevice::new(sim.spi(1_000_000), sim.stb(), sim.delay());
                Self::Spi(Spi::new(device.unwrap(), sim.delay()))
            }
        }
    }
}

/// Also checks that the driver reports the pin that the simulator broke.
fn pin_line(error: PinError<PinFault>) -> Line {
    match error {
        PinError::Stb(PinFault(line @ Line::Stb))
        | PinError::Clk(PinFault(line @ Line::Clk))
        | PinError::Dio(PinFault(line @ Line::Dio)) => line,
        _ => panic!("the wrong pin is reported: {error:?}"),
    }
}

fn shared_line(error: SharedError<PinError<PinFault>>) -> Line {
    let SharedError::Pin(error) = error else { panic!("{error}") };
    pin_line(error)
}

fn spi_line(error: DeviceError<PinFault, PinFault>) -> Line {
    let (DeviceError::Spi(PinFault(line)) | DeviceError::Cs(PinFault(line))) = error;
    line
}

macro_rules! forward {
    ($traits:ident, $finish:path $(, $async:tt, $await:tt)?) => {
        impl $traits::Transport for Link {
            type Error = Line;

            $($async)? fn write(&mut self, packet: Packet<'_>) -> Result<(), Line> {
                use $traits::Transport as T;
                match self {
                    Self::Pins(bus) => T::write(bus, packet)$(.$await)?.map_err(pin_line),
                    Self::AwaitedPins(bus) => $finish(asynch::Transport::write(bus, packet))$(.$await)?.map_err(pin_line),
                    Self::SharedPins(bus) => T::write(bus, packet)$(.$await)?.map_err(shared_line),
                    Self::Spi(bus) => T::write(bus, packet)$(.$await)?.map_err(spi_line),
                }
            }
        }

        impl $traits::ReadTransport for Link {
            $($async)? fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Line> {
                use $traits::ReadTransport as T;
                match self {
                    Self::Pins(bus) => T::read(bus, command, reply)$(.$await)?.map_err(pin_line),
                    Self::AwaitedPins(bus) => $finish(asynch::ReadTransport::read(bus, command, reply))$(.$await)?.map_err(pin_line),
                    Self::SharedPins(bus) => T::read(bus, command, reply)$(.$await)?.map_err(shared_line),
                    Self::Spi(bus) => T::read(bus, command, reply)$(.$await)?.map_err(spi_line),
                }
            }
        }
    };
}

forward!(transport, embassy_futures::block_on);
forward!(asynch, std::convert::identity, async, await);
