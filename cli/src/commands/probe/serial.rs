//! The serial port of the bridge.

use std::time::Duration;

use anyhow::{Result, bail};
use itertools::Itertools;

use crate::probe::Client;

/// A read returns this often, so that the client can keep its own deadline.
const READ_TIMEOUT: Duration = Duration::from_millis(300);

pub fn open(name: &str) -> Result<Client> {
    // USB serial ignores the rate. Some systems pass on no data until DTR is set.
    match serialport::new(name, 115_200).timeout(READ_TIMEOUT).dtr_on_open(true).open() {
        Ok(port) => Client::greet(Box::new(port), name),
        Err(error) => bail!("cannot open {name}: {error}\n{}", usb_ports()),
    }
}

fn usb_ports() -> String {
    let ports = serialport::available_ports().unwrap_or_default().into_iter();
    let on_usb =
        ports.filter(|port| matches!(port.port_type, serialport::SerialPortType::UsbPort(_)));
    match on_usb.map(|port| port.port_name).join(", ") {
        names if names.is_empty() => "No USB serial port is plugged in.".into(),
        names => format!("The USB serial ports are {names}."),
    }
}
