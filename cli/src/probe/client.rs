//! The host's side of the bridge: a transport whose transfers the bridge makes.

use std::convert::Infallible;
use std::io::{ErrorKind, Read, Write};
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, bail, ensure};
use embedded_hal::digital::PinState;
use tm16xx_bridge_protocol::{GREETING, Garbled, Message, PROTOCOLS, Receiver, reply, request};
use tm16xx_driver::Error;
use tm16xx_driver::chip::Protocol;
use tm16xx_driver::transport::{Packet, ReadTransport, Transport};

/// The slowest transfer takes about 60 ms.
const TIMEOUT: Duration = Duration::from_secs(3);

/// The bridge works, but the chip behind it does not answer.
pub type ChipFault = Error<Infallible>;

pub trait Port: Read + Write {}

impl<T: Read + Write> Port for T {}

pub struct Client {
    port: Box<dyn Port>,
    name: String,
    receiver: Receiver,
    sequence: u8,
    /// Its index in [`PROTOCOLS`].
    protocol: u8,
}

impl Client {
    /// Checks that the bridge is at the other end of `port`.
    pub fn greet(port: Box<dyn Port>, name: &str) -> anyhow::Result<Self> {
        let receiver = Receiver::default();
        let mut client = Self { port, name: name.into(), receiver, sequence: 0, protocol: 0 };
        let deadline = client.send(request::HELLO, &[])?;
        // What an earlier run left unread comes first.
        while let Some(line) = client.receive(deadline)? {
            match line {
                Ok(line) if line.kind() == reply::DONE && line.body() == GREETING => {
                    return Ok(client);
                }
                Ok(line) if line.body().starts_with(b"tm16xx") => {
                    bail!("the bridge on {name} is of another version: flash this release's UF2")
                }
                _ => {}
            }
        }
        bail!("the device on {name} does not answer as the bridge does: is its UF2 flashed?")
    }

    /// Returns the deadline for the reply.
    fn send(&mut self, kind: u8, body: &[u8]) -> anyhow::Result<Instant> {
        self.sequence = self.sequence.wrapping_add(1);
        // The first line end clears whatever another program has sent the bridge.
        let line = Message::new(self.sequence, kind, body).line();
        let bytes: Vec<_> = b"\n".iter().copied().chain(line).collect();
        self.port.write_all(&bytes).with_context(|| self.lost())?;
        Ok(Instant::now() + TIMEOUT)
    }

    fn receive(&mut self, deadline: Instant) -> anyhow::Result<Option<Result<Message, Garbled>>> {
        while Instant::now() < deadline {
            let mut byte = [0];
            match self.port.read(&mut byte) {
                Ok(0) => bail!(self.lost()),
                Ok(_) => match self.receiver.push(byte[0]) {
                    None => {}
                    line => return Ok(line),
                },
                Err(error)
                    if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
                Err(error) => return Err(error).context(self.lost()),
            }
        }
        Ok(None)
    }

    fn lost(&self) -> String {
        format!("lost the bridge on {}: is it plugged in?", self.name)
    }

    fn exchange(&mut self, kind: u8, body: &[u8], read: &mut [u8]) -> anyhow::Result<()> {
        let deadline = self.send(kind, body)?;
        let line = self.receive(deadline)?;
        let name = &self.name;
        let garbled = || anyhow!("the bridge on {name} sent a garbled reply: plug it in again");
        let line = line.with_context(|| {
            format!("the bridge on {name} has stopped answering: is it plugged in?")
        })?;
        let line = line.map_err(|Garbled| garbled())?;
        ensure!(line.kind() != reply::FAILED, "the bridge on {name} got a garbled request");
        match line.kind() {
            _ if line.sequence() != self.sequence => return Err(garbled()),
            reply::DONE if line.body().len() == read.len() => read.copy_from_slice(line.body()),
            reply::NO_ACK => bail!(ChipFault::NoReply),
            reply::DIO_LOW => bail!(ChipFault::DioLow),
            _ => return Err(garbled()),
        }
        Ok(())
    }
}

impl Transport for Client {
    type Error = anyhow::Error;

    const PROTOCOLS: &'static [Protocol] = &PROTOCOLS;

    fn write(&mut self, packet: Packet<'_>) -> anyhow::Result<()> {
        let body: Vec<_> = [self.protocol].into_iter().chain(packet.bytes()).collect();
        self.exchange(request::WRITE, &body, &mut [])
    }

    fn set_protocol(&mut self, protocol: Protocol) {
        let index = PROTOCOLS.iter().position(|&known| known == protocol);
        self.protocol = index.expect("a driver keeps to `PROTOCOLS`") as u8;
    }
}

impl ReadTransport for Client {
    fn read(&mut self, command: u8, reply: &mut [u8]) -> anyhow::Result<PinState> {
        self.exchange(request::READ, &[self.protocol, command, reply.len() as u8], reply)?;
        Ok(PinState::High)
    }
}
