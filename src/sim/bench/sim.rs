//! The handle through which a test works the bench.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;
use std::vec::Vec;
use std::{fmt, io};

use super::circuit::Circuit;
use super::socket::Socket;
use super::transfer_log::TransferLog;
use super::wire::{CLK, WireId, rise_share};
use super::{Delay, DelayKind, I2cBus, Line, Pin, SpiBus};
use crate::sim::chip::{Framing, Model, Registers, Transfer, Violation};
use crate::transport::TwoWire;
use crate::{Brightness, Frame, Keys, Tm16xx};

/// How long a finger stays on a key for a tap, and off it afterwards.
const TAP_MS: u32 = 100;
/// The pause after each poll.
const POLL_MS: u32 = 10;

/// One simulated chip on its wires. A clone is another handle to the same chip.
///
/// It starts at time 0, just powered, with all lines high. Time passes only in its delays, its
/// SPI bus and [`advance_ms`](Self::advance_ms).
#[derive(Clone)]
pub struct Sim {
    bench: Rc<RefCell<Circuit>>,
    chip: usize,
}

/// Setting up.
impl Sim {
    /// A chip on wires of its own.
    pub fn new(model: Model) -> Self {
        let mut circuit = Circuit::new();
        let chip = circuit.attach(model, None);
        Self { bench: Rc::new(RefCell::new(circuit)), chip }
    }

    /// Another chip on the same CLK, DIO and clock, with its own STB.
    #[must_use]
    pub fn attach(&self, model: Model) -> Self {
        let dio = self.wire(Line::Dio);
        Self { bench: Rc::clone(&self.bench), chip: self.bench().attach(model, Some(dio)) }
    }

    /// Another chip on the same CLK and clock, with its own DIO, as on a
    /// [`SharedClock`](crate::transport::SharedClock).
    #[must_use]
    pub fn attach_on_clk(&self, model: Model) -> Self {
        Self { bench: Rc::clone(&self.bench), chip: self.bench().attach(model, None) }
    }

    /// This chip's STB pin.
    pub fn stb(&self) -> Pin {
        Pin::new(self, Line::Stb)
    }

    /// The CLK pin.
    pub fn clk(&self) -> Pin {
        Pin::new(self, Line::Clk)
    }

    /// This chip's DIO pin, which is open-drain.
    pub fn dio(&self) -> Pin {
        Pin::new(self, Line::Dio)
    }

    /// A delay that advances the virtual clock.
    pub fn delay(&self) -> Delay {
        Delay::new(self)
    }

    /// The bit-banged three-wire transport on this chip's pins.
    pub fn bus(&self) -> Tm16xx<Pin, Pin, Pin, Delay> {
        Tm16xx::new(self.stb(), self.clk(), self.dio(), self.delay())
    }

    /// The bit-banged two-wire transport on this chip's pins.
    pub fn two_wire(&self) -> TwoWire<Pin, Pin, Delay> {
        TwoWire::new(self.clk(), self.dio(), self.delay())
    }

    /// An I²C bus on CLK and DIO, clocked at `hz`.
    ///
    /// # Panics
    ///
    /// If `hz` is 0.
    pub fn i2c(&self, hz: u32) -> I2cBus {
        I2cBus::new(self, hz)
    }

    /// An SPI bus on CLK and DIO, clocked at `hz`. Use [`stb`](Self::stb) as its chip select.
    ///
    /// # Panics
    ///
    /// If `hz` is 0.
    pub fn spi(&self, hz: u32) -> SpiBus {
        SpiBus::new(self, hz)
    }

    /// How long a line takes to reach the chip's high level, 0.7 × VDD, once it is raised or
    /// released. At first, no time.
    pub fn set_rise_time_ns(&self, line: Line, ns: u32) {
        let wire = self.wire(line);
        self.bench().set_rise_time(wire, ns.into());
    }

    /// The part of VDD, up to the chip's 0.7, from which the host reads a line as high. At first,
    /// 0.5. A 3.3 V processor on a 5 V bus has about 0.33.
    pub fn set_host_threshold(&self, threshold: f64) {
        self.bench().host_rise_share = rise_share(threshold).min(1.0);
    }

    /// Makes the host's pin drive a line high, with no rise time, instead of letting go of it.
    /// On DIO that is [contention](crate::sim::Rule::Contention) whenever the chip pulls it low.
    pub fn set_push_pull(&self, line: Line, push_pull: bool) {
        let wire = self.wire(line);
        self.bench().set_push_pull(wire, push_pull);
    }

    /// How the delays of all chips on these wires behave. At first, [`DelayKind::Exact`].
    pub fn set_delay_kind(&self, kind: DelayKind) {
        self.bench().delay_kind = kind;
    }

    /// Makes a two-wire chip let go of DIO just after the ninth rising edge, as some TM1650s do,
    /// and carry on with the transfer. Its trace then has what looks like a stop in each ACK.
    /// At first only a TM1651 lets go so early, and it takes that for a stop.
    pub fn set_early_ack(&self, early: bool) {
        self.bench().sockets[self.chip].has_early_ack = early;
    }

    /// What the chip sends in the bits of each key byte that are no key. At first, 0.
    pub fn set_spare_key_bits(&self, bits: u8) {
        self.socket().scanner.spare_bits = bits;
    }

    pub(super) fn bench(&self) -> RefMut<'_, Circuit> {
        self.bench.borrow_mut()
    }

    pub(super) fn socket(&self) -> RefMut<'_, Socket> {
        RefMut::map(self.bench(), |bench| {
            let socket = &mut bench.sockets[self.chip];
            socket.scan_until(bench.now);
            socket
        })
    }

    pub(super) fn wire(&self, line: Line) -> WireId {
        match line {
            Line::Stb => self.socket().stb,
            Line::Clk => CLK,
            Line::Dio => self.socket().dio,
        }
    }
}

/// Time, keys and faults.
impl Sim {
    /// The virtual time.
    pub fn now_ns(&self) -> u64 {
        self.bench().now
    }

    /// The virtual time as firmware's millisecond clock has it, wrapping.
    pub fn now_ms(&self) -> u32 {
        (self.now_ns() / 1_000_000) as u32
    }

    /// Lets time pass.
    pub fn advance_ms(&self, ms: u32) {
        self.bench().advance(u64::from(ms) * 1_000_000);
    }

    /// Presses keys. The chip sees them at its next scan, within 8 ms, if it has their pins. A
    /// TM1650 takes up to 80 ms.
    pub fn press(&self, keys: Keys) {
        self.socket().scanner.pressed.insert(keys);
    }

    /// Lets go of keys.
    pub fn release(&self, keys: Keys) {
        self.socket().scanner.pressed.remove(keys);
    }

    /// Changes the chip's RAM, mode, addressing and display control, as interference does.
    pub fn scramble(&self) {
        self.socket().scramble();
    }

    /// Takes the chip off the wires and off its supply. The pull-up stays.
    pub fn unplug(&self) {
        self.bench().unplug(self.chip);
    }

    /// Puts an unplugged chip back, as at power-on.
    pub fn plug_in(&self) {
        self.bench().plug_in(self.chip);
    }

    /// Fits or removes DIO's pull-up. Without it DIO stays low, so writes are garbled too.
    pub fn set_pull_up(&self, fitted: bool) {
        let dio = self.wire(Line::Dio);
        self.bench().set_pull_up(dio, fitted);
    }

    /// Makes one pin call on these wires fail without effect: the one after the next `calls`.
    /// An SPI or I²C bus counts a call for each byte.
    pub fn fail_pin_call_after(&self, calls: u64) {
        let mut bench = self.bench();
        let call = bench.pin_calls.saturating_add(calls);
        bench.failing_calls.insert(call);
    }

    /// How many pin calls there have been on these wires.
    pub fn pin_calls(&self) -> u64 {
        self.bench().pin_calls
    }
}

/// Running firmware. `poll` is one round of its main loop, and is given [`now_ms`](Self::now_ms).
impl Sim {
    /// Calls `poll` every 10 ms of virtual time, for `ms`. The time that `poll` itself takes on
    /// the bus comes on top of each pause, and counts towards `ms`.
    ///
    /// Run the firmware for a moment before the first tap, because a
    /// [`Keypad`](crate::keypad::Keypad) ignores a key that is down at its first scan.
    pub fn run(&self, ms: u32, mut poll: impl FnMut(u32)) {
        let end_ns = self.now_ns() + u64::from(ms) * 1_000_000;
        while self.now_ns() < end_ns {
            poll(self.now_ms());
            self.advance_ms(POLL_MS);
        }
    }

    /// Holds `keys` down for `ms` and then leaves them up for 100 ms, while it [`run`](Self::run)s
    /// `poll`.
    #[doc(alias = "long press")]
    pub fn hold(&self, keys: Keys, ms: u32, mut poll: impl FnMut(u32)) {
        self.press(keys);
        self.run(ms, &mut poll);
        self.release(keys);
        self.run(TAP_MS, poll);
    }

    /// [`hold`](Self::hold)s `keys` for 100 ms. Where double clicks are on, two taps in a row make
    /// a double click, and a single click is reported only if you [`run`](Self::run) the firmware
    /// for a while afterwards.
    #[doc(alias = "click")]
    pub fn tap(&self, keys: Keys, poll: impl FnMut(u32)) {
        self.hold(keys, TAP_MS, poll);
    }
}

/// What happened.
impl Sim {
    /// The LEDs that are lit: none if the display is off or unplugged.
    /// [`Field::read`](crate::panel::Field::read) and [`picture`](crate::sim::picture) read a field
    /// from it.
    pub fn lit(&self) -> Frame {
        self.socket().registers().map_or(Frame::new(), Registers::lit)
    }

    /// The display RAM, lit or not. It is empty while the chip is unplugged.
    pub fn ram(&self) -> Vec<u8> {
        self.socket().registers().map_or(Vec::new(), |registers| registers.ram().to_vec())
    }

    /// The brightness, or `None` if the display is off.
    pub fn brightness(&self) -> Option<Brightness> {
        self.socket().registers()?.brightness()
    }

    /// Whether a TM1650 is in its low-current sleep.
    pub fn is_asleep(&self) -> bool {
        self.socket().registers().is_some_and(Registers::is_asleep)
    }

    /// The number of the display mode, for a chip that has modes.
    pub fn mode(&self) -> Option<u8> {
        self.socket().registers()?.mode()
    }

    /// Every timing and protocol violation at this chip so far.
    pub fn violations(&self) -> Vec<Violation> {
        self.socket().violations()
    }

    /// Forgets the violations in the transfers that have ended, after a fault that a test
    /// made on purpose.
    pub fn clear_violations(&self) {
        self.socket().violations.clear();
    }

    /// The transfers that this chip has heard. A strobe with no clock in it is not one.
    pub fn transfers(&self) -> Vec<Transfer> {
        self.socket().transfers.as_ref().map_or(Vec::new(), TransferLog::to_vec)
    }

    /// Forgets the transfers and the trace of all chips on these wires. The violations stay.
    pub fn clear_history(&self) {
        self.bench().clear_history();
    }

    /// Turns the record of transfers and edges on or off, for all chips on these wires. It is on
    /// at first, and grows for as long as the test runs. Turning it off forgets it. Violations
    /// are kept either way.
    pub fn set_history(&self, keep: bool) {
        self.bench().set_history(keep);
    }

    /// Writes the levels on the wires as a VCD file, for PulseView, GTKWave or
    /// [`Replay`](crate::sim::Replay). The channels are `CLK`, `DIO`, `STB` and, for the second
    /// chip's own wires, `STB2` and `DIO2`, and so on. A two-wire chip's trace has no `STB`.
    pub fn write_vcd(&self, output: impl io::Write) -> io::Result<()> {
        let with_stb = self.socket().model.framing() == Framing::ThreeWire;
        self.bench().write_vcd(output, with_stb)
    }
}

impl fmt::Debug for Sim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let model = self.socket().model.name();
        f.debug_struct("Sim")
            .field("model", &model)
            .field("now_ns", &self.now_ns())
            .finish_non_exhaustive()
    }
}
