//! Every chip, and captures with no chip named.

use serde_json::json;
use tm16xx_driver::chip::catalogue::{AnyChip, Entry};
use tm16xx_driver::chip::{self, Chip};
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::sim::{Framing, Model, Sim};
use tm16xx_driver::{Driver, Frame, Grid, Keys};

use crate::channels::{among_others, shuffled};
use crate::run::{NAMES, decode};
use crate::waveform::{Host, TRAFFIC, Waveform};

fn vcd_of(sim: &Sim) -> String {
    let mut vcd = Vec::new();
    sim.write_vcd(&mut vcd).unwrap();
    String::from_utf8(vcd).unwrap()
}

fn showing_1234(chip: impl Chip, model: Model) -> Sim {
    let (sim, mut frame) = (Sim::new(model), Frame::new());
    Field::row(Digit::common_cathode(Grid::G1), 4).text(&mut frame, "1234").unwrap();
    Driver::new(chip, sim.two_wire()).show(&frame).unwrap();
    sim
}

#[test]
fn each_two_wire_protocol_is_recognised_and_decoded() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (sim, name, protocol, chips) in [
        (
            showing_1234(chip::Tm1637, Model::TM1637),
            "tm1637",
            "two-wire with ACK",
            json!(["TM1637"]),
        ),
        (
            showing_1234(chip::Tm1640, Model::TM1640),
            "tm1640",
            "two-wire without ACK",
            json!(["AiP1640", "TM1640", "TM1640B"]),
        ),
        (
            showing_1234(chip::Fd6551, Model::FD6551),
            "fd6551",
            "I²C-like",
            json!(["FD655", "FD6551"]),
        ),
    ] {
        let sent: Vec<_> =
            sim.transfers().iter().map(|transfer| transfer.bytes().to_vec()).collect();
        assert_eq!(decode(&format!("--json --chip {name}"), vcd_of(&sim)).bytes(), sent);

        let waveform =
            among_others(Waveform::traced(&sim, &["CLK", "DIO"]).sampled(4e6, 0.0), 2, &mut rng);
        let (file, names) = shuffled(&waveform, &mut rng);
        let run = decode("--json", file);
        assert!(run.code == 0 && run.bytes() == sent, "{run:?}");
        let channels = json!({"CLK": names[0], "DIO": names[1]});
        let expected =
            json!({"type": "capture", "channels": channels, "protocol": protocol, "chips": chips});
        assert_eq!(run.objects("capture"), [expected]);
    }
}

#[test]
fn a_two_wire_chip_has_keys_and_a_byte_for_each_grid() {
    let sim = showing_1234(chip::Tm1650, Model::TM1650);
    sim.press(Keys::K2_KS5);
    sim.advance_ms(100);
    Driver::new(chip::Tm1650, sim.two_wire()).with_enabled(true).read_keys().unwrap();
    let run = decode("--chip tm1650", vcd_of(&sim));
    run.assert_prints(0, "68 06  write 1 byte at address 00");
    run.assert_prints(0, "4F 65  read keys: K2_KS5");

    let run = decode("--chip tm1637", vcd_of(&showing_1234(chip::Tm1637, Model::TM1637)));
    run.assert_prints(
        0,
        "      SEG  1  2  3  4  5  6  7  8\nGRID1  06  .  #  #  .  .  .  .  .\nGRID2  5B",
    );
}

#[test]
fn every_chip_fits_its_own_drivers_traffic() {
    for model in Model::ALL.iter().copied() {
        let (sim, entry) = (Sim::new(model), Entry::of(model).unwrap());
        let chip: AnyChip = AnyChip { entry, mode: entry.modes[0] };
        let all_lit = Frame::from_bytes([0xFF; 16]);
        if model.framing() == Framing::ThreeWire {
            Driver::new(chip, sim.bus()).show(&all_lit).unwrap();
        } else {
            Driver::new(chip, sim.two_wire()).show(&all_lit).unwrap();
        }
        let run = decode("--json", vcd_of(&sim));
        let chips = run.objects("capture")[0]["chips"].as_array().unwrap().clone();
        assert!(run.code == 0 && chips.contains(&json!(model.name())), "{}: {run:?}", model.name());
    }
}

#[test]
fn every_chip_can_be_named() {
    let listed =
        std::process::Command::new(env!("CARGO_BIN_EXE_tm16xx")).arg("chips").output().unwrap();
    let listed = String::from_utf8(listed.stdout).unwrap();
    assert_eq!(listed.lines().count(), Model::ALL.len());
    let idle = Waveform(vec![(0.0, 7)]).vcd(&NAMES, None);
    for name in listed.lines() {
        decode(&format!("--chip {}", name.to_lowercase()), &idle)
            .assert_prints(1, &format!("Chip: {name}\n"));
    }
    decode("--chip tm9999", &idle).assert_refused("choose from");
}

fn three_wire(transfers: &[&[u8]]) -> String {
    Host::with_phase(1000.0).send(transfers).csv(&NAMES)
}

#[test]
fn the_traffic_narrows_down_the_chips() {
    // SEG16 of GRID8, and a key read, leave only the TM1629.
    let run = decode("", three_wire(&[&[0x40], &[0xCF, 0x80], TRAFFIC[3]]));
    run.assert_prints(0, "Protocol: three-wire\nChips that fit: TM1629\n");
    run.assert_prints(0, "read keys: K3_KS1");

    // No chip has both display modes and a sixteenth byte of RAM.
    let run = decode("", three_wire(&[&[0x03], &[0x40], &[0xCF, 0x80], &[0xCF, 0x80]]));
    run.assert_prints(
        1,
        "No chip fits all of the traffic. The closest: TM1629, TM1629A, TT1629A\n",
    );
}

#[test]
fn keys_that_the_chips_read_differently_are_not_named_as_fact() {
    let run = decode("", three_wire(&[&[0x40], &[0xCF, 0x00], TRAFFIC[3]]));
    run.assert_prints(0, "42 01 00 00 00  read keys: which ones depends on the chip");
    run.assert_prints(0, "  K3_KS1 on TM1629, TM1638\n  none on TM1629B, TM1629C, TT1629BX\n");
    assert!(!run.stdout.contains("Keys pressed"));
}
