//! Replaying the simulator's own traces.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use tm16xx_driver::chip::{self, Chip, Tt1628, tt1628::Mode};
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::sim::{Damage, Model, Replay, Rule, Sim, Transfer};
use tm16xx_driver::transport::{Packet, Transport};
use tm16xx_driver::{Driver, Frame, Grid, Keys, Timing};

use crate::waveform::Waveform;

fn frame_of(text: &str) -> Frame {
    let mut frame = Frame::new();
    Field::row(Digit::common_cathode(Grid::G1), 4).text(&mut frame, text).unwrap();
    frame
}

fn vcd_of(sim: &Sim) -> Vec<u8> {
    let mut vcd = Vec::new();
    sim.write_vcd(&mut vcd).unwrap();
    vcd
}

#[test]
fn a_replay_of_the_simulators_trace_agrees_with_it() {
    let sim = Sim::new(Model::TT1628);
    let mut display = Driver::new(Tt1628::new(Mode::Grids5), sim.bus().with_timing(Timing::FAST));
    sim.press(Keys::K2_KS10);
    sim.advance_ms(8);
    display.show(&frame_of("1234")).unwrap();
    display.write_fixed(0, 0x3F).unwrap();
    display.read_keys().unwrap();

    let vcd = vcd_of(&sim);
    let mut replay = Replay::new(Model::TT1628, &vcd[..]).unwrap().at_power_on();
    let transfers: Vec<_> = replay.by_ref().map(Result::unwrap).collect();
    assert_eq!(transfers, sim.transfers());
    assert_eq!(transfers.last().unwrap().keys(), Some(Keys::K2_KS10));
    assert_eq!((replay.lit(), replay.brightness()), (frame_of("0234"), sim.brightness()));
}

#[test]
fn start_up_rules_are_checked_only_when_asked() {
    let sim = Sim::new(Model::TT1628);
    // SEG14 exists in one mode, and a capture from the middle does not say which is set.
    for (command, data) in [(0xC1, &[0x20][..]), (0x8F, &[])] {
        sim.bus().write(Packet::new(command, data).unwrap()).unwrap();
    }
    let vcd = vcd_of(&sim);
    let rules = |replay: &mut Replay<_>| -> Vec<_> {
        replay.flat_map(|it| it.unwrap().violations().to_vec()).map(|it| it.rule).collect()
    };
    let mut replay = Replay::new(Model::TT1628, &vcd[..]).unwrap();
    assert_eq!((rules(&mut replay), &replay.ram()[..3]), (vec![], &[None, Some(0x20), None][..]));
    assert_eq!(
        rules(&mut Replay::new(Model::TT1628, &vcd[..]).unwrap().at_power_on()),
        [Rule::UnusedBits, Rule::StartUp]
    );
}

fn replay(model: Model, vcd: &[u8]) -> Vec<Transfer> {
    Replay::new(model, vcd).unwrap().map(Result::unwrap).collect()
}

fn assert_two_wire_replay_agrees(chip: impl Chip + Copy, model: Model) {
    for timing in [Timing::DEFAULT, Timing::FAST] {
        let sim = Sim::new(model);
        Driver::new(chip, sim.two_wire().with_timing(timing)).show(&frame_of("1234")).unwrap();
        let vcd = vcd_of(&sim);
        let mut replay = Replay::new(model, &vcd[..]).unwrap().at_power_on();
        let transfers: Vec<_> = replay.by_ref().map(Result::unwrap).collect();
        assert_eq!(transfers, sim.transfers(), "{}", model.name());
        assert_eq!(replay.lit(), frame_of("1234"), "{}", model.name());
    }
}

#[test]
fn two_wire_traces_replay_as_they_were_simulated() {
    assert_two_wire_replay_agrees(chip::Tm1637, Model::TM1637);
    assert_two_wire_replay_agrees(chip::Tm1651, Model::TM1651);
    assert_two_wire_replay_agrees(chip::Hbs658, Model::HBS658);
    assert_two_wire_replay_agrees(chip::Tm1640, Model::TM1640);
    assert_two_wire_replay_agrees(chip::Tm1650, Model::TM1650);
    assert_two_wire_replay_agrees(chip::Fd6551, Model::FD6551);
    assert_two_wire_replay_agrees(chip::Fd655, Model::FD655);
}

/// Samples the trace at usual rates from `slowest_mhz` up.
fn assert_clean_when_sampled(sim: &Sim, model: Model, lines: &[&str], slowest_mhz: f64) {
    let expected = Vec::from_iter(sim.transfers().iter().map(Transfer::to_string));
    assert!(expected.last().unwrap().ends_with("read keys: K1_KS3"), "{expected:?}");
    for mhz in [0.5, 1.0, 2.0, 3.0, 4.0, 8.0, 24.0].into_iter().filter(|&mhz| mhz >= slowest_mhz) {
        for rate in [None, Some(mhz * 1e6)] {
            let vcd = Waveform::traced(sim, lines).sampled(mhz * 1e6, 0.37).vcd(lines, rate);
            let transfers = replay(model, vcd.as_bytes());
            let context = format!("{} at {mhz} MHz, {rate:?}: {transfers:?}", model.name());
            assert_eq!(
                Vec::from_iter(transfers.iter().map(Transfer::to_string)),
                expected,
                "{context}"
            );
            let is_clean = |it: &Transfer| it.damage().is_none() && it.violations().is_empty();
            assert!(transfers.iter().all(is_clean), "{context}");
        }
    }
}

#[test]
fn the_drivers_own_traffic_is_clean_at_four_samples_in_a_clock_period() {
    macro_rules! showing_and_reading {
        ($chip:expr, $model:expr, $transport:ident, $timing:expr) => {{
            let sim = Sim::new($model);
            let mut display = Driver::new($chip, sim.$transport().with_timing($timing));
            display.show(&frame_of("1234")).unwrap();
            sim.press(Keys::K1_KS3);
            sim.advance_ms(100);
            display.read_keys().unwrap();
            sim
        }};
    }
    for (timing, three_wire_mhz, tm1637_mhz, tm1650_mhz) in
        [(Timing::DEFAULT, 2.0, 0.5, 0.5), (Timing::FAST, 4.0, 2.0, 24.0)]
    {
        let sim = showing_and_reading!(chip::Tm1638, Model::TM1638, bus, timing);
        assert_clean_when_sampled(&sim, Model::TM1638, &["STB", "CLK", "DIO"], three_wire_mhz);
        let sim = showing_and_reading!(chip::Tm1637, Model::TM1637, two_wire, timing);
        assert_clean_when_sampled(&sim, Model::TM1637, &["CLK", "DIO"], tm1637_mhz);
        let sim = showing_and_reading!(chip::Tm1650, Model::TM1650, two_wire, timing);
        assert_clean_when_sampled(&sim, Model::TM1650, &["CLK", "DIO"], tm1650_mhz);
    }
}

/// A two-wire capture with a step every 5 µs. `S` is a start, `P` a stop, and `0` and `1` are
/// clock pulses. `/` and `\\` move DIO 200 ns after the last edge, and `^` and `v` 3 µs after it.
fn two_wire_vcd(steps: &str) -> Vec<u8> {
    let mut vcd = String::from("$comment Sampled at 10 MHz $end $timescale 100 ns $end ");
    vcd += "$var wire 1 c SCL $end $var wire 1 d SDA $end $enddefinitions $end #0 1c 1d";
    let mut now = 0;
    for step in steps.chars() {
        let (delay, edges): (_, &[&str]) = match step {
            'S' => (50, &["0d"]),
            'P' => (50, &["0c", "0d", "1c", "1d"]),
            '0' => (50, &["0c", "0d", "1c"]),
            '1' => (50, &["0c", "1d", "1c"]),
            '/' => (2, &["1d"]),
            '\\' => (2, &["0d"]),
            '^' => (30, &["1d"]),
            'v' => (30, &["0d"]),
            _ => (0, &[]),
        };
        for edge in edges {
            now += delay;
            vcd += &format!("\n#{now} {edge}");
        }
    }
    vcd.into()
}

fn two_wire_lines(model: Model, steps: &str) -> Vec<String> {
    replay(model, &two_wire_vcd(steps)).iter().map(Transfer::to_string).collect()
}

#[test]
fn the_datasheets_two_wire_waveforms_are_decoded() {
    for (model, steps, expected) in [
        (Model::TM1637, "S 01000010 0 10101111 0 P", "42 F5  read keys: K1_KS3"),
        (Model::TM1640, "S 00000011 01100000 P", "C0 06  write 1 byte at address 00"),
        (Model::TM1650, "S 01001000 0 00000001 0 P", "48 01  display on, brightness 7"),
        (Model::TM1650, "S 01001111 0 01100101 1 P", "4F 65  read keys: K2_KS5"),
    ] {
        assert_eq!(two_wire_lines(model, steps), [expected]);
    }
}

#[test]
fn a_chip_that_moves_dio_while_clk_is_high_makes_no_start_or_stop() {
    let early_release = "S 00000011 0/ 01100000 0/ P";
    assert_eq!(two_wire_lines(Model::TM1651, early_release), ["C0 06  write 1 byte at address 00"]);
    let late_bits = r"S 01000010 0 0/ 1\ 0/ 1\ 0/ 111 0 P";
    assert_eq!(two_wire_lines(Model::TM1637, late_bits), ["42 F5  read keys: K1_KS3"]);
}

#[test]
fn a_key_bit_may_settle_at_any_time_before_the_host_reads_it() {
    let late_bits = "S 01000010 0 0^ 1v 0^ 1v 0^ 111 0 P";
    assert_eq!(two_wire_lines(Model::TM1637, late_bits), ["42 F5  read keys: K1_KS3"]);
    // A host that stops in place of reading looks like that at first.
    assert_eq!(
        two_wire_lines(Model::TM1637, "S 01000010 0 P S 00000010 0 P S 01000010 0 P"),
        [
            "42  read keys: no reply",
            "40  write mode, address increments",
            "42  read keys: no reply"
        ]
    );
}

#[test]
fn only_the_simulator_blames_the_host_for_a_register_that_the_chip_lacks() {
    let sim = Sim::new(Model::FD650);
    // The write fails, since the chip does not acknowledge it.
    assert!(Driver::new(chip::Fd655, sim.two_wire()).refresh().is_err());
    assert!(sim.violations().iter().any(|violation| violation.rule == Rule::Command));
    let transfers = replay(Model::FD650, &vcd_of(&sim));
    let write = transfers.iter().find(|transfer| transfer.bytes()[0] == 0x66).unwrap();
    assert!(write.is_ignored() && write.violations().is_empty());
    assert_eq!(write.is_answered(), Some(false));
    assert_eq!(write.meaning(), "not for this chip; no ACK");
}

#[test]
fn a_trace_keeps_a_transfer_that_starts_at_time_zero() {
    let sim = Sim::new(Model::TM1638);
    let (mut stb, mut clk, mut dio, mut delay) = (sim.stb(), sim.clk(), sim.dio(), sim.delay());
    stb.set_low().unwrap();
    for bit in 0..8 {
        clk.set_low().unwrap();
        dio.set_state((0x44 >> bit & 1 != 0).into()).unwrap();
        delay.delay_us(1);
        clk.set_high().unwrap();
        delay.delay_us(1);
    }
    stb.set_high().unwrap();
    let transfers = replay(Model::TM1638, &vcd_of(&sim));
    assert_eq!((transfers[0].start_ns(), transfers[0].bytes()), (0, &[0x44][..]));
    assert_eq!(transfers, sim.transfers());
}

#[test]
fn a_host_may_stop_in_the_ninth_clock() {
    let lines = two_wire_lines(Model::TM1651, "S 00000010 0/ S 00000001 0/");
    assert_eq!(
        lines,
        ["40  write mode, address increments", "80  display off, brightness 0 (1/16)"]
    );
}

#[test]
fn a_missing_chip_is_not_read_as_no_key() {
    assert_eq!(
        two_wire_lines(Model::TM1637, "S 01000010 0 11111111 0 P"),
        ["42 FF  read keys: none"]
    );
    assert_eq!(
        two_wire_lines(Model::TM1637, "S 01000010 1 11111111 1 P"),
        ["42 FF  read keys: no reply; no ACK"]
    );
}

#[test]
fn a_two_wire_capture_may_start_in_a_transfer_and_may_lose_bits() {
    let transfers = replay(Model::TM1637, &two_wire_vcd("0110 0 P S 00000010 0 P S 11110 P"));
    assert!(transfers[0].to_string().ends_with("only part of this transfer"));
    assert_eq!(transfers[1].bytes(), [0x40]);
    let damage: Vec<_> = transfers.iter().map(Transfer::damage).collect();
    assert_eq!(damage, [None, None, Some(Damage::DroppedBits)]);
}
