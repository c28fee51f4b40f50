//! What real hosts and chips do, although the datasheets' drawings do not show it.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use serde_json::json;
use tm16xx_driver::chip;
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::transport::{Packet, Transport};

use crate::run::{NAMES, Run, decode};
use crate::waveform::{CLK, DIO, Host, STB, TRAFFIC, Waveform};

const SENT: [&[u8]; 3] = [&[0x40], &[0xC0, 0x06, 0x5B, 0x4F, 0x66], &[0x8F]];
/// The ninth bit of a byte that nothing acknowledges.
const NO_ACK: u16 = 0x100;

fn host() -> Host {
    Host { setup: 4000.0, ..Host::with_phase(5000.0) }
}

#[track_caller]
fn assert_decoded(run: &Run) {
    assert!(run.code == 0 && run.bytes() == SENT, "{run:?}");
}

fn problem(run: &Run) -> (i32, String) {
    (run.code, run.objects("summary")[0]["problems"][0]["kind"].as_str().unwrap_or("").into())
}

/// Sends `SENT` on the simulator's pins. In a stop, DIO rises `stop_ns` after CLK.
fn bit_banged(sim: &Sim, stop_ns: u32) -> Waveform {
    let (mut clk, mut dio, mut delay) = (sim.clk(), sim.dio(), sim.delay());
    for transfer in SENT {
        delay.delay_us(20);
        dio.set_low().unwrap();
        let words = transfer.iter().map(|&byte| u16::from(byte) | NO_ACK);
        let bits = words.flat_map(|word| (0..9).map(move |bit| word >> bit & 1 != 0));
        for bit in bits.chain([false]) {
            delay.delay_us(5);
            clk.set_low().unwrap();
            delay.delay_us(1);
            dio.set_state(PinState::from(bit)).unwrap();
            delay.delay_us(4);
            clk.set_high().unwrap();
        }
        delay.delay_ns(stop_ns);
        dio.set_high().unwrap();
    }
    assert_eq!(sim.transfers().iter().map(|it| it.bytes()).collect::<Vec<_>>(), SENT);
    Waveform::traced(sim, &["CLK", "DIO"])
}

#[test]
fn the_bus_is_found_when_the_chip_ends_its_ack_early() {
    let sim = Sim::new(Model::TM1651);
    sim.set_early_ack(true);
    let waveform = bit_banged(&sim, 5000);
    // DIO rises while CLK is high in each of the seven ACKs, and in the three stops.
    assert_eq!(waveform.0.windows(2).filter(|pair| (pair[0].1, pair[1].1) == (1, 3)).count(), 10);
    let file = waveform.sampled(24e6, 0.4).vcd(&["D0", "D1"], Some(24e6));
    assert_decoded(&decode("--json --chip tm1651", &file));
    let run = decode("--json", &file);
    assert_decoded(&run);
    assert_eq!(run.objects("capture")[0]["protocol"], "two-wire with ACK");
}

#[test]
fn a_stop_may_fall_in_one_sample() {
    let sim = Sim::new(Model::TM1637);
    let waveform = bit_banged(&sim, 10);
    for hz in [1e6, 4e6, 24e6] {
        let run = decode("--json", waveform.sampled(hz, 0.6).vcd(&["D0", "D1"], Some(hz)));
        assert_decoded(&run);
        for (listed, simulated) in run.objects("transfer").iter().zip(sim.transfers()) {
            let length = listed["end_ns"].as_u64().unwrap() - listed["start_ns"].as_u64().unwrap();
            assert!(length.abs_diff(simulated.end_ns() - simulated.start_ns()) <= 1000, "{run:?}");
        }
    }
}

#[test]
fn a_tm1640_is_not_mistaken_for_a_chip_that_stops_in_its_ack() {
    // 72 clock pulses are nine of its bytes, or eight with an ACK each.
    let sim = Sim::new(Model::TM1640);
    let mut bus = sim.two_wire();
    bus.set_protocol(chip::Tm1640.address_map().protocol());
    for (command, data) in [(0x40, &[][..]), (0xC0, &[1, 2, 4, 8, 16, 32, 64, 0]), (0x8F, &[])] {
        let packet = Packet::new(command, data).unwrap();
        bus.write(packet).unwrap();
    }
    let run = decode("", Waveform::traced(&sim, &["CLK", "DIO"]).vcd(&["D0", "D1"], None));
    run.assert_prints(0, "Protocol: two-wire without ACK");
}

#[test]
fn the_bus_is_found_after_a_burst_of_noise() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut waveform = host().send_on_two_wires(&SENT.repeat(200));
    waveform.0.iter_mut().skip(1).for_each(|change| change.0 += 1e7);
    let noise = (0..3000).map(|_| f64::from(rng.u32(1..9000)) * 1000.0 + 500.0);
    let run = decode("", waveform.toggled(DIO, noise).csv(&["D0", "D1", "D2"]));
    assert!(run.stdout.starts_with("Channels: CLK = D1, DIO = D2"), "{run:?}");
}

#[test]
fn a_channel_named_cs_is_no_strobe_unless_it_frames_the_bytes() {
    let idle = host().send_on_two_wires(&SENT);
    let busy = idle.toggled(STB, (1..20).map(|step| f64::from(step) * 33_300.0));
    for waveform in [idle.clone(), idle.map(|levels| levels & !STB), busy] {
        assert_decoded(&decode("--json", waveform.csv(&["CS", "CLK", "DIO"])));
        assert_decoded(&decode("--json --clk a --dio b", waveform.csv(&["CS", "A", "B"])));
    }
    let strobed_elsewhere = host().send(&SENT).map(|levels| levels << 1 | 1);
    decode("--chip tm1629a", strobed_elsewhere.csv(&["CS", "D1", "CLK", "DIO"]))
        .assert_prints(0, "STB = D1, CLK = CLK, DIO = DIO");
}

#[test]
fn a_channel_that_frames_one_two_wire_command_is_no_strobe() {
    let command = host().send_on_two_wires(&[[0x8A]]);
    let file = command.toggled(STB, [20_000.0, command.end()]).csv(&["ss", "CLK", "DIO"]);
    for flags in ["--json", "--json --clk CLK --dio DIO"] {
        let run = decode(flags, &file);
        assert!(run.code == 0 && run.bytes() == [[0x8A]], "{run:?}");
    }
}

#[test]
fn a_host_that_gives_no_ninth_clock_is_pointed_to_the_tm1640() {
    let sim = Sim::new(Model::TM1640);
    let mut bus = sim.two_wire();
    bus.set_protocol(chip::Tm1640.address_map().protocol());
    for (command, data) in
        [(0x44, &[][..]), (0xC0, &[0x06]), (0x40, &[]), (0xC0, &[0x06, 0x5B, 0x4F])]
    {
        bus.write(Packet::new(command, data).unwrap()).unwrap();
    }
    let file = Waveform::traced(&sim, &["CLK", "DIO"]).vcd(&["CLK", "DIO"], Some(1e9));
    decode("--chip tm1637", &file).assert_prints(1, "try --chip tm1640");
    let run = decode("--chip tm1637 --json", &file);
    assert_eq!(run.objects("transfer")[1]["damage"], "DroppedBits");
    assert_eq!(run.objects("summary")[0]["ram"][0], json!(null));
    decode("--chip tm1640", &file).assert_prints(0, "C0 06  write 1 byte");
}

#[test]
fn a_capture_that_no_chip_answers_needs_attention() {
    let dead: Vec<_> = SENT
        .iter()
        .map(|bytes| Vec::from_iter(bytes.iter().map(|&byte| u16::from(byte) | NO_ACK)))
        .collect();
    let two_wire = host().send_words(&dead).csv(&["-", "CLK", "DIO"]);
    let three_wire = host().send(&[&[0x8F][..], &[0x42, 0xFF, 0xFF, 0xFF, 0xFF]]).csv(&NAMES);
    for (file, chip) in [(two_wire, "--chip tm1637"), (three_wire, "--chip tm1638")] {
        for flags in ["", chip] {
            decode(flags, &file).assert_prints(1, "No chip answered");
            assert_eq!(problem(&decode(&format!("--json {flags}"), &file)), (1, "NoAnswer".into()));
        }
    }
}

#[test]
fn a_capture_that_no_chip_fits_needs_attention() {
    // Each transfer suits some chip, so no violation is common to them all.
    let file = host().send(&[&[0x03][..], &[0x40], &[0xCE, 0x3F], &[0x8F]]).csv(&NAMES);
    decode("", &file).assert_prints(1, "violations: 0");
    assert_eq!(problem(&decode("--json", &file)), (1, "NoChipFits".into()));
}

/// Transfers on a TM1650's bus, each with whether it is acknowledged.
fn i2c(transfers: &[([u8; 2], bool)]) -> String {
    let words = transfers.iter().map(|(bytes, is_acknowledged)| {
        let ninth = if *is_acknowledged { 0 } else { NO_ACK };
        bytes.map(|byte| u16::from(byte.reverse_bits()) | ninth).to_vec()
    });
    host().send_words(&Vec::from_iter(words)).csv(&["D0", "D1", "D2"])
}

#[test]
fn transfers_for_another_device_or_register_are_no_violation() {
    let mut transfers = vec![([0x48, 0x01], true), ([0x66, 0x10], false), ([0x68, 0x3F], true)];
    // A real-time clock has most of the traffic.
    transfers.extend([([0xD0, 0x00], true); 10]);
    let file = i2c(&transfers);
    for flags in ["", "--chip fd650"] {
        let run = decode(flags, &file);
        run.assert_prints(0, "FD650");
        run.assert_prints(0, "66 10  not for this chip");
        run.assert_prints(0, "68 3F  write 1 byte at address 00");
        run.assert_prints(0, "violations: 0, damaged: 0\n  11 × not for this chip");
    }
    assert_eq!(decode("--json", &file).objects("transfer")[3]["ignored"], true);

    // An ACK for 66 suggests a chip that has that register, but does not rule the others out.
    transfers[1].1 = true;
    decode("", i2c(&transfers)).assert_prints(0, "other registers: AiP650, FD650, TM1650.");
    decode("--chip fd650", i2c(&transfers)).assert_prints(0, "66 10  not for this chip\n");

    let clock_alone = decode("--json --chip tm1650 --clk 1 --dio 2", i2c(&transfers[3..]));
    assert_eq!(problem(&clock_alone), (1, "NoChipFits".into()));
}

#[test]
fn the_meaning_on_the_likeliest_chips_is_listed() {
    let file = i2c(&[([0x48, 0x21], true), ([0x68, 0x3F], true), ([0x4F, 0x47], true)]);
    decode("", &file).assert_prints(0, "68 3F  write 1 byte at address 00");
    decode("", &file).assert_prints(0, "4F 47  read keys: K0_KS1");
    let capture = &decode("--json", &file).objects("capture")[0];
    assert_eq!(capture["chips"], json!(["AiP650", "FD650", "FD655", "TM1650"]));
    assert_eq!(capture["likeliest"], json!(["AiP650", "FD650", "TM1650"]));

    let run = decode("", i2c(&[([0x48, 0x19], true), ([0x48, 0x45], true)]));
    run.assert_prints(0, "48 19  display on, brightness 0, seven-segment mode");
    run.assert_prints(0, "48 45  display off, sleep");

    // A TM1651 and an HBS658 have no K2.
    let file = host().send_on_two_wires(&[&[0x8F][..], &[0x42, 0xEF]]).csv(&["D0", "D1", "D2"]);
    decode("", file).assert_prints(0, "42 EF  read keys: K2_KS1");
}

#[test]
fn pin_set_up_is_no_fault() {
    // The pins come up low one after another, and go high just before the first transfer.
    let three_wire = Host::with_phase(1000.0).send(&TRAFFIC);
    let three_wire = three_wire.toggled(STB, [5000.0, 19_750.0]).toggled(CLK, [5250.0, 19_500.0]);
    let three_wire = three_wire.toggled(DIO, [5500.0, 19_250.0]);
    let run = decode("--json --chip tm1638", three_wire.vcd(&NAMES, Some(24e6)));
    assert!(run.code == 0 && run.bytes() == TRAFFIC, "{run:?}");

    let two_wire = host().send_on_two_wires(&SENT).toggled(DIO, [1000.0, 9000.0]);
    let two_wire = two_wire.toggled(CLK, [1250.0, 1500.0, 3000.0, 3250.0]);
    for hz in [4e6, 24e6] {
        assert_decoded(&decode("--json", two_wire.vcd(&["D0", "D1", "D2"], Some(hz))));
    }
}

#[test]
fn strobes_that_fall_between_samples_are_not_reported_as_protocol_violations() {
    let frame = [&[0xC0][..], &[0x3F, 0x00].repeat(8)].concat();
    let refresh = [&[0x40][..], &frame, &[0x8F], TRAFFIC[3], &[0x44], &[0xC2, 0x06], &[0xC4, 0x5B]];
    let mut waveform = Host::with_phase(5030.0).send(&refresh.repeat(12));
    // STB falls again 150 ns after it has risen.
    for index in 2..waveform.0.len() - 1 {
        if waveform.0[index].1 & STB != 0 {
            waveform.0[index].0 = waveform.0[index + 1].0 - 150.0;
        }
    }
    for (hz, stated) in [(1e6, true), (2e6, false), (4e6, true)] {
        let file = waveform.sampled(hz, 0.3).vcd(&NAMES, stated.then_some(hz));
        decode("--chip tm1638", &file)
            .assert_prints(1, "STB pulses are too short for the sample rate");
        for transfer in decode("--json --chip tm1638", &file).objects("transfer") {
            let violations = transfer["violations"].as_array().unwrap();
            assert!(violations.iter().all(|it| it["rule"] == "StrobeWidth"), "{hz}: {transfer}");
            let bytes: Vec<u8> = serde_json::from_value(transfer["bytes"].clone()).unwrap();
            assert_eq!(transfer["damage"].is_null(), refresh.contains(&&bytes[..]), "{transfer}");
        }
    }
    // At 24 MHz no such pulse can hide, so a missing one is the host's fault.
    let joined = Host::with_phase(1000.0).send(&[[0x40, 0xC0, 0x3F]]).vcd(&NAMES, Some(24e6));
    decode("--chip tm1638", joined).assert_prints(1, "violation: transfer length");
}

#[test]
fn advice_names_only_flags_that_were_not_given() {
    let idle = Waveform(vec![(0.0, 7)]).vcd(&["A", "B", "C"], None);
    let run = decode("", &idle);
    run.assert_refused("give --chip, --stb, --clk, --dio.");
    assert!(!run.stderr.contains("without --chip"));
    decode("--chip tm1637 --clk A", &idle).assert_refused("give --dio.");
    decode("--chip aip1629b", &idle).assert_refused("although it may differ: TM1629B,");
}
