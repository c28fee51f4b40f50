//! A capture is either read correctly or marked as damaged, and a legal one has no violations.

use tm16xx_driver::sim::{Damage, Decoder, Framing, Model, Replay, Rule, Transfer, Vcd};

use crate::waveform::{CLK, DIO, Host, STB, TRAFFIC, Waveform};

const NAMES: [&str; 3] = ["STB", "CLK", "DIO"];

fn replay(waveform: &Waveform, rate: Option<f64>) -> Vec<Transfer> {
    replay_on(Model::TM1638, waveform, rate)
}

fn replay_on(model: Model, waveform: &Waveform, rate: Option<f64>) -> Vec<Transfer> {
    let vcd = waveform.vcd(&NAMES, rate);
    Replay::new(model, vcd.as_bytes()).unwrap().map(Result::unwrap).collect()
}

fn bytes(transfers: &[Transfer]) -> Vec<&[u8]> {
    transfers.iter().map(Transfer::bytes).collect()
}

fn damage(transfers: &[Transfer]) -> Vec<Option<Damage>> {
    transfers.iter().map(Transfer::damage).collect()
}

fn rules(transfers: &[Transfer]) -> Vec<Rule> {
    transfers.iter().flat_map(Transfer::violations).map(|violation| violation.rule).collect()
}

fn between(rng: &mut fastrand::Rng, least: f64, most: f64) -> f64 {
    least + rng.f64() * (most - least)
}

/// A frame of random length, display on, and a key read.
fn three_wire_traffic(rng: &mut fastrand::Rng) -> Vec<Vec<u8>> {
    let frame = (0..rng.usize(1..=16)).map(|address| rng.u8(..) & [0xFF, 0x03][address % 2]);
    let write = [0xC0].into_iter().chain(frame).collect();
    vec![vec![0x40], write, vec![0x88 + rng.u8(..8)], vec![0x42, rng.u8(..) & 0x77, 0, 0, 0]]
}

fn two_wire_traffic(rng: &mut fastrand::Rng) -> Vec<Vec<u8>> {
    let write = [0xC0].into_iter().chain((0..rng.usize(1..=6)).map(|_| rng.u8(..))).collect();
    vec![vec![0x40], write, vec![0x88 + rng.u8(..8)], vec![0x42, 0xF0 + rng.u8(..8)]]
}

/// A host within the datasheet's limits, and often right at one of them.
fn legal_host(rng: &mut fastrand::Rng, phase: f64) -> Host {
    let (low, high) = (phase * between(rng, 1.0, 1.3), phase * between(rng, 1.0, 1.3));
    let setup = rng.choice([100.0, 120.0, low / 2.0, low, low + high - 100.0]).unwrap();
    Host { low, high, setup, gap: between(rng, 2000.0, 4000.0).max(phase) }
}

/// A chip, the shortest clock phase that it allows, and how to make traffic for it.
struct Protocol {
    model: Model,
    phase: f64,
    traffic: fn(&mut fastrand::Rng) -> Vec<Vec<u8>>,
    send: fn(Host, &[Vec<u8>]) -> Waveform,
}

const PROTOCOLS: [Protocol; 2] = [
    Protocol { model: Model::TM1638, phase: 500.0, traffic: three_wire_traffic, send: Host::send },
    Protocol {
        model: Model::TM1637,
        phase: 2010.0,
        traffic: two_wire_traffic,
        send: Host::send_on_two_wires,
    },
];

#[test]
fn an_undersampled_capture_is_never_misread_in_silence() {
    for Protocol { model, phase, traffic, send } in PROTOCOLS {
        let mut rng = fastrand::Rng::with_seed(14);
        let (mut right, mut marked, mut empty, mut wrong) = (0, 0, 0, Vec::new());
        for round in 0..2800 {
            let phase = phase * between(&mut rng, 1.0, 6.0);
            let host =
                Host { setup: phase * between(&mut rng, 0.3, 1.0), ..Host::with_phase(phase) };
            // From half a sample in each clock period to three, and often a whole number.
            let samples =
                if round % 4 == 0 { f64::from(rng.u8(1..=3)) } else { between(&mut rng, 0.5, 3.0) };
            let hz = samples * 1e9 / (2.0 * phase);
            let sent = if round % 3 == 0 { vec![vec![0x8F]] } else { traffic(&mut rng) };
            let rate = Some(hz).filter(|_| rng.bool());
            let transfers = replay_on(model, &send(host, &sent).sampled(hz, rng.f64()), rate);

            if damage(&transfers).iter().any(Option::is_some) {
                marked += 1;
            } else if bytes(&transfers).concat().is_empty() {
                empty += 1;
            } else if bytes(&transfers) == sent {
                right += 1;
            } else {
                wrong.push((round, samples, rate));
            }
            assert_eq!(
                rules(&transfers),
                [],
                "{}, round {round}, {samples} samples, {rate:?}",
                model.name()
            );
        }
        println!("{}: {right} right, {marked} marked, {empty} with no byte", model.name());
        assert_eq!(wrong, []);
        assert!(right > 300 && marked > 1500, "{right} right, {marked} marked");
    }
}

#[test]
fn a_lopsided_clock_in_step_with_the_samples_hides_no_write_in_silence() {
    for Protocol { model, phase, traffic, send } in PROTOCOLS {
        let mut rng = fastrand::Rng::with_seed(15);
        for round in 0..1000 {
            // CLK is low for less than a sample, so a transfer has either all its pulses or none.
            let (low, high) = (phase, phase * between(&mut rng, 2.0, 5.0));
            let host =
                Host { low, high, setup: low / 2.0, gap: high * between(&mut rng, 2.0, 3.0) };
            let hz = f64::from(rng.u8(2..=3)) * 1e9 / (low + high);
            let sent = traffic(&mut rng);
            let waveform = send(host, &sent).sampled(hz, rng.f64());
            let transfers = replay_on(model, &waveform, Some(hz).filter(|_| rng.bool()));
            let is_marked = damage(&transfers).iter().any(Option::is_some);
            let is_the_start = sent.concat().starts_with(&bytes(&transfers).concat());
            assert!(is_marked || is_the_start, "{}, round {round}", model.name());
        }
    }
}

#[test]
fn a_legal_capture_is_clean_whether_or_not_it_states_its_rate() {
    const MHZ: [f64; 12] = [1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 24.0, 48.0, 100.0, 125.0];
    for Protocol { model, phase, traffic, send } in PROTOCOLS {
        let mut rng = fastrand::Rng::with_seed(30);
        for round in 0..1500 {
            let mhz = rng.choice(MHZ).unwrap();
            // Two samples in each phase are enough.
            let phase = (phase * rng.choice([1.0, 2.0, 6.0]).unwrap()).max(2000.0 / mhz);
            let mut host = legal_host(&mut rng, phase);
            if mhz < 12.0 || model.framing() != Framing::ThreeWire {
                // A change in the same sample as the rising edge before it cannot be read, and on
                // two wires a change while CLK is high is a start or a stop.
                host.setup = host.setup.min(host.low);
            }
            let sent = traffic(&mut rng);
            let waveform = send(host, &sent).sampled(mhz * 1e6, rng.f64());
            for rate in [None, Some(mhz * 1e6)] {
                let transfers = replay_on(model, &waveform, rate);
                let context = format!("round {round}: {host:?} at {mhz} MHz, stated as {rate:?}");
                assert_eq!(bytes(&transfers), sent, "{context}");
                assert_eq!(rules(&transfers), [], "{context}");
                assert_eq!(damage(&transfers), [None; 4], "{context}");
            }
        }
    }
}

#[test]
fn four_samples_in_a_period_are_enough_although_a_phase_has_only_one() {
    let mut rng = fastrand::Rng::with_seed(45);
    for round in 0..300 {
        let sent = three_wire_traffic(&mut rng);
        let high = between(&mut rng, 2000.0, 3000.0);
        let low = between(&mut rng, 8000.0, 10_000.0) - high;
        let mut waveform = Host { low, high, setup: 3000.0, gap: 8000.0 }.send(&sent);
        // A host that branches on each bit is slower over a 1, and now and then it is interrupted.
        let mut delay = 0.0;
        for (time, levels) in &mut waveform.0 {
            *time += delay;
            delay += if *levels == DIO { 4000.0 } else { 0.0 };
            delay += if rng.u8(..50) == 0 { 30_000.0 } else { 0.0 };
        }
        let transfers = replay(&waveform.sampled(500e3, rng.f64()), Some(500e3));
        assert_eq!(bytes(&transfers), sent, "round {round}");
        assert_eq!(damage(&transfers), [None; 4], "round {round}");
    }
}

#[test]
fn four_samples_in_a_period_are_enough_on_two_wires_too() {
    let mut rng = fastrand::Rng::with_seed(47);
    for round in 0..300 {
        let sent = two_wire_traffic(&mut rng);
        let host = Host { low: 2700.0, high: 6300.0, setup: 1500.0, gap: 8000.0 };
        let waveform = host.send_on_two_wires(&sent).sampled(500e3, rng.f64());
        let transfers = replay_on(Model::TM1637, &waveform, Some(500e3));
        assert_eq!(bytes(&transfers), sent, "round {round}");
        assert_eq!(damage(&transfers), [None; 4], "round {round}");
    }
}

#[test]
fn clock_pulses_narrower_than_a_sample_are_never_lost_in_silence() {
    let mut rng = fastrand::Rng::with_seed(46);
    for round in 0..1000 {
        let sent = three_wire_traffic(&mut rng);
        let (low, high) = (between(&mut rng, 7000.0, 12_000.0), between(&mut rng, 600.0, 2000.0));
        let waveform = Host { low, high, setup: 3000.0, gap: 8000.0 }.send(&sent);
        let transfers = replay(&waveform.sampled(500e3, rng.f64()), Some(500e3));
        let is_marked = damage(&transfers).iter().any(Option::is_some);
        let is_empty = bytes(&transfers).concat().is_empty();
        assert!(is_marked || is_empty || bytes(&transfers) == sent, "round {round}");
    }
}

#[test]
fn a_real_violation_is_found_without_a_stated_rate() {
    let host = Host { low: 1013.0, high: 1004.0, setup: 10.0, gap: 3000.0 };
    let waveform = host.send(&TRAFFIC).sampled(24e6, 0.3);
    assert_eq!(rules(&replay(&waveform, None)), [Rule::Setup; 4]);

    let vcd = waveform.vcd(&NAMES, None);
    let mut replay = Replay::new(Model::TM1638, vcd.as_bytes()).unwrap();
    replay.by_ref().count();
    // 41.7 ns, and the rounding of the times.
    assert_eq!(replay.resolution_ns(), Some(43));
}

#[test]
fn a_clock_at_the_sample_rate_is_reported_in_either_phase() {
    for delay in [0.25, 0.75] {
        let waveform = Host::with_phase(500.0).send(&[[0x8F]]).sampled(1e6, delay);
        assert_eq!(damage(&replay(&waveform, Some(1e6))), [Some(Damage::Undersampled)]);
    }
}

#[test]
fn a_pause_that_falls_between_samples_is_not_taken_for_a_long_command() {
    let host = Host { gap: 1000.0, ..Host::with_phase(20_000.0) };
    let transfers = replay(&host.send(&TRAFFIC[..2]).sampled(100e3, 0.9), Some(100e3));
    assert_eq!(bytes(&transfers), [[0x40, 0xC0, 0x3F, 0x00, 0x06]]);
    assert_eq!((damage(&transfers), rules(&transfers)), (vec![Some(Damage::Merged)], vec![]));
}

#[test]
fn a_pause_of_one_sample_casts_doubt_only_on_a_write_that_may_hide_a_command() {
    let host = Host { gap: 2000.0, ..Host::with_phase(6000.0) };
    for (last, expected) in [(0x06, None), (0x8F, Some(Damage::Merged))] {
        let waveform = host.send(&[&[0x40][..], &[0xC0, 0x3F, 0x00, last]]).sampled(500e3, 0.5);
        assert_eq!(damage(&replay(&waveform, Some(500e3))), [None, expected]);
    }
}

#[test]
fn data_that_changes_just_after_the_clock_is_not_read_a_bit_early() {
    let host = Host { low: 5100.0, high: 5100.0, setup: 9800.0, gap: 20_000.0 };
    let transfers = replay(&host.send(&TRAFFIC[..2]).sampled(1e6, 0.5), Some(1e6));
    assert_eq!(transfers[1].damage(), Some(Damage::Undersampled));
}

#[test]
fn a_glitch_damages_its_transfer_and_what_that_may_have_written() {
    let clean = Host::with_phase(3000.0).send(&TRAFFIC);
    let write = &replay(&clean, None)[1];
    for (width, hz) in [(500.0, 2e6), (42.0, 24e6), (125.0, 24e6)] {
        for phase in 1..64 {
            let at = write.start_ns() as f64 + 4000.0 + 3000.0 * f64::from(phase);
            let vcd = clean.toggled(CLK, [at, at + width]).sampled(hz, 0.0).vcd(&NAMES, Some(hz));
            let mut replay = Replay::new(Model::TM1638, vcd.as_bytes()).unwrap();
            let transfers: Vec<_> = replay.by_ref().map(Result::unwrap).collect();
            let expected = [None, Some(Damage::Glitch), None, None];
            assert_eq!(damage(&transfers), expected, "{width} ns in phase {phase}");
            assert_eq!(replay.ram(), [None; 16]);
        }
    }
}

#[test]
fn a_glitch_leaves_the_display_mode_and_makes_the_leds_unknown() {
    let clean =
        Host::with_phase(3000.0).send(&[&[0x02][..], &[0xC0, 0x3F], &[0x40], &[0xC2, 0x06]]);
    let at = replay(&clean, None)[2].start_ns() as f64 + 10_000.0;
    let vcd = clean.toggled(CLK, [at, at + 100.0]).vcd(&NAMES, Some(10e6));
    let mut vcd = Vcd::new(vcd.as_bytes()).unwrap();
    vcd.select(&[1, 2, 0]);
    let mut decoder = Decoder::new(Model::TM1628, vcd.time_base());
    let transfers: Vec<_> = vcd.by_ref().filter_map(|it| decoder.feed(it.unwrap())).collect();

    assert_eq!(damage(&transfers), [None, None, Some(Damage::Glitch), None]);
    assert_eq!(decoder.mode(), Some(2));
    // Only address 2 has been written since, and the RAM has 14 bytes.
    let mut unknown = [0xFF; 16];
    [unknown[2], unknown[14], unknown[15]] = [0; 3];
    assert_eq!(decoder.unknown_leds().as_bytes(), &unknown);
    assert_eq!(vcd.time_ns(), clean.end() as u64);
}

#[test]
fn stray_pulses_at_power_up_do_not_cast_doubt_on_the_sample_rate() {
    let waveform = Host::with_phase(5000.0).send(&TRAFFIC);
    let waveform = waveform.toggled(STB, [2000.0, 14_000.0]).toggled(CLK, [5000.0, 10_000.0]);
    let transfers = replay(&waveform, Some(1e6));
    assert_eq!(damage(&transfers), [Some(Damage::DroppedBits), None, None, None, None]);
}

#[test]
fn a_transfer_that_the_host_abandons_keeps_its_whole_bytes() {
    let mut waveform = Host::with_phase(3000.0).send(&TRAFFIC[..2]);
    let stb_rises = waveform.0.len() - 1;
    waveform.0.drain(stb_rises - 6..stb_rises);
    let transfers = replay(&waveform, Some(24e6));
    assert_eq!(transfers[1].to_string(), "C0 3F 00  write 2 bytes at address 00; 5 bits dropped");
    assert_eq!(damage(&transfers), [None, Some(Damage::DroppedBits)]);
}
