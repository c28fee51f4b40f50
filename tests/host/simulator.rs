//! The simulator behaves as the chips do.

use std::process::Command;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
use tm16xx_driver::sim::{self, DelayKind, Line, Model, PinFault, Sim};
use tm16xx_driver::transport::{Packet, Transport};
use tm16xx_driver::{Driver, Frame, Keys, Timing};

use crate::support::{CLOCK, FOUR, FULL, frame_of};

fn send(sim: &Sim, command: u8, data: &[u8]) {
    sim.bus().write(Packet::new(command, data).unwrap()).unwrap();
}

#[test]
fn it_powers_on_dark_with_junk_in_its_ram() {
    let sim = Sim::new(Model::TT1628);
    assert_eq!((sim.lit(), sim.brightness(), sim.mode()), (Frame::new(), None, Some(3)));
    assert!(sim.ram().len() == 14 && !sim.ram().contains(&0));
}

#[test]
fn a_new_mode_turns_the_display_off_and_the_same_mode_does_nothing() {
    let sim = Sim::new(Model::TT1628);
    Driver::new(Tt1628::new(Mode::Grids7), sim.bus()).show(&FULL).unwrap();
    let (lit, ram) = (sim.lit(), sim.ram());
    send(&sim, 0x03, &[]);
    assert_eq!(sim.lit(), lit);
    send(&sim, 0x01, &[]);
    assert!(sim.lit() == Frame::new() && sim.ram() != ram);
}

#[test]
fn a_fixed_address_stays_put() {
    let sim = Sim::new(Model::TT1629A);
    let mut expected = sim.ram();
    send(&sim, 0x44, &[]);
    send(&sim, 0xC3, &[1, 2]);
    expected[3] = 2;
    assert_eq!(sim.ram(), expected);
}

#[test]
fn keys_are_latched_once_a_scan() {
    let sim = Sim::new(Model::TT1628);
    let mut display = Driver::new(Tt1628::new(Mode::Grids7), sim.bus().with_timing(Timing::FAST));
    sim.press(Keys::K1_KS1);
    let samples = (0..20).map(|ms| {
        if ms == 9 {
            sim.release(Keys::K1_KS1);
        }
        let down = !display.read_keys().unwrap().is_empty();
        sim.advance_ms(1);
        if down { '#' } else { '.' }
    });
    assert_eq!(samples.collect::<String>(), "........########....");
}

#[test]
fn scrambling_changes_ram_mode_brightness_and_addressing() {
    let sim = Sim::new(Model::TT1628);
    Driver::new(Tt1628::new(Mode::Grids7), sim.bus()).refresh().unwrap();
    let brightness = sim.brightness();
    sim.scramble();
    assert!(sim.mode() != Some(3) && sim.brightness() != brightness && !sim.ram().contains(&0));
    send(&sim, 0xC0, &[0, 0]);
    assert_ne!(sim.ram()[..2], [0, 0]);
}

#[test]
fn a_line_rises_late_and_a_pin_call_fails_when_asked() {
    let sim = Sim::new(Model::TT1628);
    let (mut dio, mut delay) = (sim.dio(), sim.delay());
    sim.set_rise_time_ns(Line::Dio, 1200);
    sim.fail_pin_call_after(1);
    assert_eq!(
        [dio.set_low(), dio.set_high(), dio.set_high()],
        [Ok(()), Err(PinFault(Line::Dio)), Ok(())]
    );
    // 10 kΩ and 100 pF reach half of VDD after 0.69 µs, and 0.7 of it after 1.2 µs.
    delay.delay_ns(685);
    assert_eq!(dio.is_low(), Ok(true));
    delay.delay_ns(10);
    assert_eq!(dio.is_high(), Ok(true));
    sim.set_host_threshold(0.7);
    delay.delay_ns(504);
    assert_eq!(dio.is_low(), Ok(true));
    delay.delay_ns(1);
    assert_eq!(dio.is_high(), Ok(true));
}

#[test]
fn a_delay_can_be_coarse_or_short() {
    for (kind, expected_ns) in [
        (DelayKind::Exact, 1500),
        (DelayKind::Late { late_ns: 10_000 }, 11_500),
        (DelayKind::Coarse { tick_ns: 1000 }, 2000),
        (DelayKind::Early { tick_ns: 1000 }, 1000),
        (DelayKind::RoundsDown { tick_ns: 700 }, 1400),
        (DelayKind::RoundsDown { tick_ns: 1500 }, 1500),
        (DelayKind::RoundsDown { tick_ns: 2000 }, 2000 << 32),
    ] {
        let sim = Sim::new(Model::TT1628);
        sim.set_delay_kind(kind);
        sim.delay().delay_ns(1500);
        assert_eq!(sim.now_ns(), expected_ns);
    }
}

#[test]
fn repeated_traffic_keeps_its_own_times_in_the_history() {
    let sim = Sim::new(Model::TT1628);
    let mut display = Driver::new(Tt1628::new(Mode::Grids7), sim.bus().with_timing(Timing::FAST));
    display.refresh().unwrap();
    sim.clear_history();
    let starts_ns = [1, 3, 5000, 1].map(|pause_ms| {
        sim.advance_ms(pause_ms);
        let start_ns = sim.now_ns();
        display.read_keys().unwrap();
        start_ns
    });
    let times: Vec<_> = sim.transfers().iter().map(|it| (it.start_ns(), it.end_ns())).collect();
    assert_eq!(times, starts_ns.map(|ns| (ns, ns + 50_000)));

    let mut vcd = Vec::new();
    sim.write_vcd(&mut vcd).unwrap();
    let replay = sim::Replay::new(Model::TT1628, &vcd[..]).unwrap();
    assert_eq!(replay.map(Result::unwrap).collect::<Vec<_>>(), sim.transfers());
}

#[test]
fn the_history_can_be_turned_off_and_violations_still_count() {
    let sim = Sim::new(Model::TT1628);
    let trace_lines = || {
        let mut vcd = Vec::new();
        sim.write_vcd(&mut vcd).unwrap();
        String::from_utf8(vcd).unwrap().lines().count()
    };
    let empty = trace_lines();
    send(&sim, 0x40, &[]);
    sim.set_history(false);
    send(&sim, 0x48, &[]);
    assert_eq!((sim.transfers().len(), trace_lines(), sim.violations().len()), (0, empty, 1));
    sim.set_history(true);
    send(&sim, 0x44, &[]);
    sim.set_history(true);
    assert!(sim.transfers().len() == 1 && trace_lines() > empty);
}

#[test]
fn it_draws_and_reads_the_lit_digits() {
    let rows = ["     _     _   _", "  | | | o  _| | |", "  | |_| o  _|.|_|"];
    assert_eq!(sim::picture(&CLOCK, &frame_of(&CLOCK, "10:3.0")), rows.join("\n"));
    assert_eq!(
        ["OFF", "OF", "OFF  "].map(|text| sim::shows(&FOUR, &frame_of(&FOUR, "OFF"), text)),
        [true, false, false]
    );
    assert_eq!(FOUR.read(&Frame::from_bytes([0x49; 16])).to_string(), "����");
}

#[test]
fn every_model_is_found_by_name_in_any_case() {
    for model in Model::ALL {
        assert_eq!(Model::from_name(&model.name().to_lowercase()), Some(*model));
    }
    assert_eq!((Model::ALL.len(), Model::from_name("TM1652")), (38, None));
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigrok_decodes_the_same_bytes_from_the_trace() {
    for timing in [Timing::FAST, Timing::DEFAULT] {
        let sim = Sim::new(Model::TT1628);
        let mut display = Driver::new(Tt1628::new(Mode::Grids7), sim.bus().with_timing(timing));
        sim.press(Keys::K2_KS10);
        sim.advance_ms(8);
        display.show(&frame_of(&FOUR, "01")).unwrap();
        display.read_keys().unwrap();
        display.show(&frame_of(&FOUR, "02")).unwrap();

        let path = format!("{}/trace.vcd", env!("CARGO_TARGET_TMPDIR"));
        sim.write_vcd(std::fs::File::create(&path).unwrap()).unwrap();
        let decoder = "spi:clk=CLK:mosi=DIO:cs=STB:cpol=1:cpha=1:bitorder=lsb-first";
        let arguments = ["-I", "vcd", "-i", &path, "-P", decoder, "-A", "spi=mosi-transfer"];
        let output =
            String::from_utf8(Command::new("sigrok-cli").args(arguments).output().unwrap().stdout)
                .unwrap();

        let decoded: Vec<_> =
            output.lines().map(|line| line.trim_start_matches("spi-1: ")).collect();
        let ram = "C0 3F 00 06 00 00 00 00 00 00 00 00 00 00 00";
        assert_eq!(decoded, ["03", "40", ram, "8F", "42 00 00 00 00 10", "40", "C2 5B"]);
    }
}
