//! The appliance's pins and delay, on a bus with an emulated RP2040 and a simulated chip.

use std::cell::{Cell, RefCell};
use std::convert::Infallible;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};
use tm16xx_driver::sim::{Line, Sim};

/// The clock that the driver is set up for. Its delays are scaled for any other, so that the bus
/// can also run faster than the chip may.
pub const NOMINAL_HZ: u32 = 250_000;

/// `listen.js`, which describes the requests.
pub struct Firmware {
    node: Child,
    requests: BufWriter<ChildStdin>,
    answers: BufReader<ChildStdout>,
}

impl Firmware {
    pub fn start(image: &str) -> Self {
        let mut node = Command::new("node")
            .args([concat!(env!("CARGO_MANIFEST_DIR"), "/../listen.js"), image])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("node should be installed");
        let requests = BufWriter::new(node.stdin.take().unwrap());
        let answers = BufReader::new(node.stdout.take().unwrap());
        Self { node, requests, answers }
    }

    pub fn tell(&mut self, request: &str) {
        writeln!(self.requests, "{request}").unwrap();
    }

    pub fn ask(&mut self, request: &str) -> String {
        self.tell(request);
        self.requests.flush().unwrap();
        (&mut self.answers).lines().next().expect("the emulator has stopped").unwrap()
    }
}

impl Drop for Firmware {
    fn drop(&mut self) {
        self.node.kill().ok();
        self.node.wait().ok();
    }
}

pub struct Bus {
    pub firmware: RefCell<Firmware>,
    pub chip: Sim,
    /// Whether the firmware takes the chip's place. The chip then only counts the transfers.
    pub is_emulated: bool,
    pub host_dio: Cell<bool>,
    pub hz: u32,
}

impl Bus {
    /// Lets time pass, whatever the clock.
    pub fn pause_ms(&self, ms: u32) {
        self.firmware.borrow_mut().tell(&format!("wait {ms}e6"));
        self.chip.advance_ms(ms);
    }

    fn pass_dio_on(&self) {
        self.firmware.borrow_mut().tell(&format!("DIO {}", u8::from(self.dio())));
    }

    /// The level of DIO, but for what the firmware does.
    fn dio(&self) -> bool {
        if self.is_emulated { self.host_dio.get() } else { self.chip.dio().is_high().unwrap() }
    }
}

pub struct Pin<'a>(pub &'a Bus, pub Line);

impl ErrorType for Pin<'_> {
    type Error = Infallible;
}

impl OutputPin for Pin<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set_state(PinState::Low)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set_state(PinState::High)
    }

    fn set_state(&mut self, state: PinState) -> Result<(), Infallible> {
        let Self(bus, line) = *self;
        let mut pin = match line {
            Line::Stb => bus.chip.stb(),
            Line::Clk => bus.chip.clk(),
            Line::Dio => bus.chip.dio(),
        };
        pin.set_state(state).unwrap();
        match line {
            Line::Dio => bus.host_dio.set(state.into()),
            _ => bus
                .firmware
                .borrow_mut()
                .tell(&format!("{line} {}", u8::from(state == PinState::High))),
        }
        bus.pass_dio_on();
        Ok(())
    }
}

impl InputPin for Pin<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.dio() && self.0.firmware.borrow_mut().ask("pulls?") == "0")
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

pub struct Delay<'a>(pub &'a Bus);

impl DelayNs for Delay<'_> {
    fn delay_ns(&mut self, ns: u32) {
        /// The simulated chip may move DIO in the middle of a delay.
        const STEP_NS: u32 = 500;

        let Self(bus) = *self;
        for start_ns in (0..ns).step_by(STEP_NS as usize) {
            let step_ns = STEP_NS.min(ns - start_ns);
            bus.chip.delay().delay_ns(step_ns);
            let scaled_ns = f64::from(step_ns) * f64::from(NOMINAL_HZ) / f64::from(bus.hz);
            bus.firmware.borrow_mut().tell(&format!("wait {scaled_ns}"));
            bus.pass_dio_on();
        }
    }
}
