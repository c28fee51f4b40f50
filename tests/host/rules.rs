//! Each of the simulator's rules, violated on purpose by a host that is otherwise right.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use tm16xx_driver::sim::{Line, Model, Rule, Sim};
use tm16xx_driver::transport::{Packet, ReadTransport, Transport};

/// A host whose every wait, in nanoseconds, can be set.
#[derive(Clone, Copy)]
struct Host {
    /// From CLK falling to DIO changing or being read, and from there to CLK rising.
    low: [u32; 2],
    /// From CLK rising to DIO being released, and from there to CLK falling.
    high: [u32; 2],
    wait: u32,
    clk_to_stb: u32,
    stb_high: u32,
}

/// Exactly at the limits.
const LIMITS: Host =
    Host { low: [400, 100], high: [100, 400], wait: 2000, clk_to_stb: 1000, stb_high: 1000 };

impl Host {
    /// Reads the keys twice.
    fn run(self, sim: &Sim) -> Vec<(Rule, u64, u64)> {
        let (mut stb, mut clk, mut dio, mut delay) = (sim.stb(), sim.clk(), sim.dio(), sim.delay());
        for _ in 0..2 {
            stb.set_low().unwrap();
            for bit in 0..16 {
                clk.set_low().unwrap();
                delay.delay_ns(self.low[0]);
                if bit < 8 {
                    dio.set_state((0x42 >> bit & 1 == 1).into())
                } else {
                    dio.is_high().map(drop)
                }
                .unwrap();
                delay.delay_ns(self.low[1]);
                clk.set_high().unwrap();
                delay.delay_ns(self.high[0]);
                dio.set_high().unwrap();
                delay.delay_ns(match bit {
                    7 => self.wait - self.high[0],
                    15 => self.clk_to_stb - self.high[0],
                    _ => self.high[1],
                });
            }
            stb.set_high().unwrap();
            delay.delay_ns(self.stb_high);
        }
        violated(sim)
    }
}

fn violated(sim: &Sim) -> Vec<(Rule, u64, u64)> {
    let mut violated: Vec<_> =
        sim.violations().iter().map(|it| (it.rule, it.measured, it.limit)).collect();
    violated.dedup();
    violated
}

#[test]
fn a_host_at_the_limits_violates_nothing() {
    assert_eq!(LIMITS.run(&Sim::new(Model::TT1628)), []);
}

#[test]
fn each_timing_rule_is_violated_by_one_nanosecond() {
    for (host, rule, limit, name) in [
        (Host { low: [399, 100], high: [100, 401], ..LIMITS }, Rule::ClockWidth, 500, "PWCLK"),
        (Host { low: [400, 101], high: [100, 399], ..LIMITS }, Rule::ClockWidth, 500, "PWCLK"),
        (Host { low: [401, 99], ..LIMITS }, Rule::Setup, 100, "tSETUP"),
        (Host { high: [99, 401], ..LIMITS }, Rule::Hold, 100, "tHOLD"),
        (Host { wait: 1999, ..LIMITS }, Rule::Wait, 2000, "tWAIT"),
        (Host { clk_to_stb: 999, ..LIMITS }, Rule::ClockToStrobe, 1000, "tCLK-STB"),
        (Host { stb_high: 999, ..LIMITS }, Rule::StrobeWidth, 1000, "PWSTB"),
        (Host { low: [299, 201], ..LIMITS }, Rule::DataValid, 300, "tPLZ"),
    ] {
        assert_eq!(host.run(&Sim::new(Model::TT1628)), [(rule, limit - 1, limit)]);
        assert_eq!(rule.to_string(), name);
    }
    let fast = Host { high: [100, 399], ..LIMITS }.run(&Sim::new(Model::TT1628));
    assert!(fast.contains(&(Rule::ClockPeriod, 999, 1000)));
}

#[test]
fn a_report_has_the_name_the_time_the_value_and_the_limit() {
    let sim = Sim::new(Model::TT1628);
    Host { wait: 1200, ..LIMITS }.run(&sim);
    assert_eq!(sim.violations()[0].to_string(), "tWAIT at 8.700 µs: 1200 ns, at least 2000 ns");
}

#[test]
fn slow_lines_are_checked_at_the_chips_pins() {
    for (line, rise_ns, expected) in [
        (Line::Clk, 50, (Rule::ClockWidth, 450, 500)),
        (Line::Clk, 1200, (Rule::ClockWidth, 0, 500)),
        (Line::Clk, 1200, (Rule::ClockToStrobe, 0, 1000)),
        (Line::Stb, 200, (Rule::StrobeWidth, 800, 1000)),
        (Line::Stb, 1200, (Rule::StrobeWidth, 0, 1000)),
        (Line::Dio, 150, (Rule::DataValid, 400, 450)),
        (Line::Dio, 1200, (Rule::Setup, 0, 100)),
    ] {
        let sim = Sim::new(Model::TT1628);
        sim.set_rise_time_ns(line, rise_ns);
        assert!(LIMITS.run(&sim).contains(&expected), "{expected:?} in {:?}", violated(&sim));
    }
}

#[test]
fn each_protocol_rule_is_violated_by_its_bytes() {
    let whole_ram = &[0xC0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0][..];
    for (model, transfers, expected, words) in [
        (Model::TT1628, &[&[0x48][..]][..], (Rule::TestMode, 0x48, 0x40), "48 is forbidden"),
        (Model::TT1628, &[&[0x41]], (Rule::DataCommand, 0x41, 0x40), "41 is forbidden"),
        (Model::TT1628, &[&[0x43]], (Rule::DataCommand, 0x43, 0x42), "42 is allowed"),
        (Model::TT1629BX, &[&[0x03]], (Rule::DisplayMode, 3, 0), "none of the chip's 0 modes"),
        (Model::PT6961, &[&[0x01]], (Rule::DisplayMode, 1, 2), "none of the chip's 2 modes"),
        (Model::TT1628, &[&[0xCE]], (Rule::Address, 14, 13), "RAM ends at 0D"),
        (Model::TT1629A, &[&[0xCF, 0, 0]], (Rule::Address, 16, 15), "RAM ends at 0F"),
        (Model::TT1628, &[&[0xC1, 0x04]], (Rule::UnusedBits, 4, 3), "only 03 has pins"),
        (
            Model::TT1628,
            &[&[0x42], &[0xC0, 1]],
            (Rule::WriteAfterRead, 0x42, 0x40),
            "send 40 first",
        ),
        (Model::TT1628, &[&[0x40, 0xC0, 1]], (Rule::Length, 2, 0), "2 bytes after the command"),
        (Model::TT1628, &[&[0x42, 0x00]], (Rule::Contention, 0, 1), "holds DIO low"),
        (Model::TT1628, &[&[0xC0, 0], &[0x88]], (Rule::StartUp, 1, 14), "1 of 14"),
        (Model::TT1628, &[whole_ram, &[0x88], &[0x00], &[0x88]], (Rule::StartUp, 0, 14), "0 of 14"),
    ] {
        let sim = Sim::new(model);
        for bytes in transfers {
            sim.bus().write(Packet::new(bytes[0], &bytes[1..]).unwrap()).unwrap();
        }
        assert_eq!(violated(&sim), [expected]);
        assert!(sim.violations()[0].to_string().contains(words), "{}", sim.violations()[0]);
    }
}

#[test]
fn a_read_of_too_many_bytes_is_a_violation() {
    for (model, key_bytes) in [(Model::TT1629BX, 4), (Model::TT1629A, 0)] {
        let sim = Sim::new(model);
        sim.bus().read(0x42, &mut vec![0; key_bytes + 1]).unwrap();
        assert_eq!(violated(&sim), [(Rule::Length, key_bytes as u64 + 1, key_bytes as u64)]);
    }
}
