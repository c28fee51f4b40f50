//! The two-wire models, driven by a host that violates their rules on purpose.

use std::process::Command;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use tm16xx_driver::chip::Tm1650;
use tm16xx_driver::sim::{Framing, Model, Rule, Sim};
use tm16xx_driver::{Driver, Keys, Timing};

use crate::support::{digits, heard};

/// A host whose every wait, in nanoseconds, can be set. It never holds DIO during an ACK.
#[derive(Clone, Copy)]
struct Host {
    hold: u32,
    setup: u32,
    high: u32,
    start_stop: u32,
}

const RELAXED: Host = Host { hold: 1000, setup: 1500, high: 2500, start_stop: 1000 };

impl Host {
    /// Sends one transfer, and returns whether each byte was acknowledged.
    fn send(self, sim: &Sim, model: Model, bytes: &[u8]) -> Vec<bool> {
        let (mut clk, mut dio, mut delay) = (sim.clk(), sim.dio(), sim.delay());
        sim.dio().set_low().unwrap();
        delay.delay_ns(self.start_stop);
        let mut clock = |level: bool, high_ns: u32| {
            clk.set_low().unwrap();
            delay.delay_ns(self.hold);
            dio.set_state(level.into()).unwrap();
            delay.delay_ns(self.setup);
            let is_low = dio.is_low().unwrap();
            clk.set_high().unwrap();
            delay.delay_ns(high_ns);
            is_low
        };
        let acks = bytes.iter().map(|&byte| {
            let byte = if model.framing() == Framing::Tm1650 { byte.reverse_bits() } else { byte };
            (0..8).for_each(|bit| _ = clock(byte >> bit & 1 == 1, self.high));
            model.framing() != Framing::Tm1640 && clock(true, self.high)
        });
        let acks = acks.collect();
        clock(false, self.start_stop);
        sim.dio().set_high().unwrap();
        sim.advance_ms(1);
        acks
    }

    fn violations(self, model: Model, bytes: &[u8]) -> Vec<(Rule, u64, u64)> {
        let sim = Sim::new(model);
        self.send(&sim, model, bytes);
        sim.violations().iter().map(|it| (it.rule, it.measured, it.limit)).collect()
    }
}

#[test]
fn each_timing_rule_is_violated_by_one_nanosecond() {
    let host = |hold, setup, high| Host { hold, setup, high, ..RELAXED };
    for (model, bytes, host, rule, limit) in [
        (Model::TM1637, &[0x44][..], host(500, 500, 999), Rule::ClockPeriod, 2000),
        (Model::TM1637, &[0x44], host(1000, 1000, 399), Rule::ClockWidth, 400),
        (Model::TM1637, &[0x44], host(1000, 99, 1000), Rule::Setup, 100),
        (Model::TM1637, &[0x42, 0xFF], host(1000, 1000, 2000), Rule::ClockPeriod, 4001),
        (Model::TM1637, &[0x42, 0xFF], host(2000, 2000, 999), Rule::Wait, 1000),
        (Model::HBS658, &[0x44], host(250, 250, 499), Rule::ClockPeriod, 1000),
        (Model::TM1640, &[0x44], host(250, 250, 499), Rule::ClockPeriod, 1000),
        (Model::TM1650, &[0x68], host(50, 75, 124), Rule::ClockPeriod, 250),
        (Model::TM1650, &[0x68], host(100, 100, 99), Rule::ClockWidth, 100),
        (Model::TM1650, &[0x68], host(9, 1000, 1000), Rule::Hold, 10),
        (Model::TM1650, &[0x68], host(1000, 39, 1000), Rule::Setup, 40),
        (Model::TM1650, &[0x68], Host { start_stop: 99, ..RELAXED }, Rule::StartStop, 100),
        (Model::FD655, &[0x68], host(125, 125, 249), Rule::ClockPeriod, 500),
        (Model::FD6551, &[0x68], host(500, 500, 999), Rule::AckWidth, 1000),
    ] {
        assert_eq!(host.violations(model, bytes), [(rule, limit - 1, limit)], "{}", model.name());
        assert_eq!(RELAXED.violations(model, bytes), []);
    }
}

#[test]
fn each_protocol_rule_is_violated_by_its_bytes() {
    for (model, bytes, expected) in [
        (Model::TM1637, &[0x48][..], (Rule::TestMode, 0x48, 0x40)),
        (Model::TM1637, &[0xC5, 0, 0], (Rule::Address, 6, 5)),
        (Model::TM1637, &[0x03], (Rule::DisplayMode, 3, 0)),
        (Model::TM1637, &[0x8F], (Rule::StartUp, 0, 6)),
        (Model::TM1637, &[0x42, 0x00], (Rule::Contention, 0, 1)),
        (Model::TM1640, &[0x42], (Rule::DataCommand, 0x42, 0x40)),
        (Model::TM1650, &[0x66], (Rule::Command, 0x66, 0)),
        (Model::FD6551, &[0x4F], (Rule::Command, 0x4F, 0)),
        (Model::FD6551, &[0x48, 0x10], (Rule::UnusedBits, 0x10, 0x0F)),
        (Model::FD6551, &[0x6C, 0, 0, 0], (Rule::Address, 5, 4)),
        (Model::FD655, &[0x68, 0, 0], (Rule::Length, 2, 1)),
        (Model::FD655, &[0x68, 0x80], (Rule::UnusedBits, 0x80, 0x7F)),
    ] {
        assert_eq!(RELAXED.violations(model, bytes), [expected], "{}", model.name());
    }
}

#[test]
fn a_chip_that_lets_go_early_makes_a_false_stop_unless_dio_is_held() {
    for (model, acks, transfers) in
        [(Model::TM1637, [true, true], "(C0 3F)"), (Model::TM1651, [true, false], "(C0)")]
    {
        let sim = Sim::new(model);
        assert_eq!(RELAXED.send(&sim, model, &[0xC0, 0x3F]), acks);
        assert_eq!(heard(&sim), transfers);
    }
}

#[test]
fn transfers_describe_themselves() {
    let sim = Sim::new(Model::FD655);
    for bytes in [&[0x48, 0x41][..], &[0x48, 0x81], &[0x6A, 0x06], &[0x6A], &[0x70], &[0x4F, 0xFF]]
    {
        assert_eq!(RELAXED.send(&sim, Model::FD655, bytes)[0], bytes[0] != 0x70);
    }
    let lines: Vec<_> = sim.transfers().iter().map(ToString::to_string).collect();
    let expected = [
        "48 41  display on, brightness 5",
        "48 81  display off",
        "6A 06  write 1 byte at address 02",
        "6A  a command without its data",
        "70  unknown command",
        "4F FF  read keys: no reply",
    ];
    assert_eq!(lines, expected);
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigroks_i2c_decoder_reads_a_tm1650_trace() {
    let sim = Sim::new(Model::TM1650);
    let mut display = Driver::new(Tm1650, sim.two_wire().with_timing(Timing::FAST));
    display.show(&digits(&[0x06, 0x5B, 0x4F, 0x66])).unwrap();
    sim.press(Keys::K2_KS5);
    sim.advance_ms(80);
    display.read_keys().unwrap();

    let path = format!("{}/tm1650.vcd", env!("CARGO_TARGET_TMPDIR"));
    sim.write_vcd(std::fs::File::create(&path).unwrap()).unwrap();
    let rows = "i2c=address-read:address-write:data-read:data-write:ack:nack:stop";
    let arguments =
        ["-I", "vcd:compress=10000", "-i", &path, "-P", "i2c:scl=CLK:sda=DIO", "-A", rows];
    let output = Command::new("sigrok-cli").args(arguments).output().unwrap().stdout;
    let decoded = String::from_utf8(output).unwrap().replace("i2c-1: ", "").replace('\n', ", ");

    let write = |(address, byte)| {
        format!("Write, Address write: {address}, ACK, Data write: {byte}, ACK, Stop, ")
    };
    let writes = [("34", "06"), ("35", "5B"), ("36", "4F"), ("37", "66"), ("24", "01")].map(write);
    assert_eq!(
        decoded,
        writes.concat() + "Read, Address read: 27, ACK, Data read: 65, NACK, Stop, "
    );
}
