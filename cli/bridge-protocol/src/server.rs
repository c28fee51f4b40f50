//! The bridge's side: makes the transfers that the host asks for.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};
use tm16xx_driver::chip::Protocol;
use tm16xx_driver::transport::{Packet, ReadTransport, TwoWire};
use tm16xx_driver::{Error, Timing, Tm16xx};

use crate::message::{GREETING, MAX_BODY, Message, PROTOCOLS, Receiver, reply, request};

/// The bridge, on the pins of one chip.
#[derive(Debug)]
pub struct Server<STB, CLK, DIO, DELAY> {
    stb: STB,
    clk: CLK,
    dio: DIO,
    delay: DELAY,
    receiver: Receiver,
}

impl<STB, CLK, DIO, DELAY> Server<STB, CLK, DIO, DELAY>
where
    STB: OutputPin,
    CLK: OutputPin,
    DIO: OutputPin + InputPin,
    DELAY: DelayNs,
{
    /// DIO must be open-drain. Two-wire chips do not use STB.
    pub fn new(stb: STB, clk: CLK, dio: DIO, delay: DELAY) -> Self {
        Self { stb, clk, dio, delay, receiver: Receiver::default() }
    }

    /// Takes a byte from the host, and returns the reply if it ends a request.
    pub fn receive(&mut self, byte: u8) -> Option<Message> {
        let Ok(request) = self.receiver.push(byte)? else {
            return Some(Message::new(0, reply::FAILED, &[]));
        };
        let mut buffer = [0; MAX_BODY];
        Some(match self.serve(&request, &mut buffer) {
            Ok(body) => Message::new(request.sequence(), reply::DONE, body),
            Err(kind) => Message::new(request.sequence(), kind, &[]),
        })
    }

    /// Returns the body of the reply, or else its kind.
    fn serve<'a>(&mut self, request: &Message, buffer: &'a mut [u8]) -> Result<&'a [u8], u8> {
        let (protocol, command, data, len) = match (request.kind(), request.body()) {
            (request::HELLO, []) => return Ok(GREETING),
            (request::WRITE, [protocol, command, data @ ..]) => (protocol, command, data, 0),
            (request::READ, [protocol, command, len @ (1..)]) => (protocol, command, &[][..], *len),
            _ => return Err(reply::FAILED),
        };
        let protocol = *PROTOCOLS.get(usize::from(*protocol)).ok_or(reply::FAILED)?;
        let packet = Packet::new(*command, data).ok_or(reply::FAILED)?;
        let read = buffer.get_mut(..usize::from(len)).ok_or(reply::FAILED)?;

        // Nothing is known of the panel, so both timings suit long wires and weak pull-ups.
        let Self { stb, clk, dio, delay, .. } = self;
        if protocol == Protocol::ThreeWire {
            let bus = Tm16xx::new(stb, clk, dio, delay).with_timing(Timing::SLOW);
            transfer(bus, protocol, packet, read)?;
        } else {
            transfer(
                TwoWire::new(clk, dio, delay).with_timing(Timing::DEFAULT),
                protocol,
                packet,
                read,
            )?;
        }
        Ok(read)
    }
}

fn transfer(
    mut bus: impl ReadTransport,
    protocol: Protocol,
    packet: Packet<'_>,
    read: &mut [u8],
) -> Result<(), u8> {
    bus.set_protocol(protocol);
    let dio = match read {
        [] => bus.write(packet).map(|()| PinState::High),
        _ => bus.read(packet.command(), read),
    };
    match dio.map_err(|error| bus.diagnose(error)) {
        Ok(PinState::High) => Ok(()),
        Ok(PinState::Low) | Err(Error::DioLow) => Err(reply::DIO_LOW),
        Err(Error::NoReply) => Err(reply::NO_ACK),
        Err(_) => Err(reply::FAILED),
    }
}
