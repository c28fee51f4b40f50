//! A trace that a user saved with 0.1.0 still replays.

use tm16xx_driver::sim::{Model, Replay, Rule};

/// Written by `Sim::write_vcd` of 0.1.0. Never make it again.
///
/// A TT1628 and a TM1638 share CLK and DIO. The first shows two digits, is dimmed and reads a key,
/// all at `Timing::FAST`. The second gets one command with a delay that cuts each phase to 400 ns.
const VERSION_1: &[u8] = include_bytes!("version_1.vcd");

#[test]
fn version_1_replays_whole() {
    let mut replay = Replay::new(Model::TT1628, VERSION_1).unwrap().at_power_on();
    let transfers: Vec<_> = replay.by_ref().map(Result::unwrap).collect();
    let lines: Vec<_> = transfers.iter().map(ToString::to_string).collect();
    let expected = [
        "03  display mode 3",
        "40  write mode, address increments",
        "C0 3F 00 06 02 00 00 00 00 00 00 00 00 00 00  write 14 bytes at address 00",
        "8F  display on, brightness 7 (14/16)",
        "88  display on, brightness 0 (1/16)",
        "42 00 00 00 00 10  read keys: K2_KS10",
    ];
    assert_eq!(lines, expected);
    assert!(transfers.iter().all(|transfer| transfer.violations().is_empty()));
    // 8 ms, and 2.5 µs to raise the lines; then one byte and tCLK-STB.
    assert_eq!((transfers[0].start_ns(), transfers[0].end_ns()), (8_002_500, 8_011_000));
    assert_eq!(replay.lit().as_bytes()[..4], [0x3F, 0x00, 0x06, 0x02]);
    assert_eq!(replay.brightness().map(|brightness| brightness.level()), Some(0));
}

#[test]
fn version_1_keeps_its_second_chip_and_its_exact_times() {
    let replay = Replay::with_channels(Model::TM1638, VERSION_1, ["STB2", "CLK", "DIO"]).unwrap();
    let transfers: Vec<_> = replay.map(Result::unwrap).collect();
    assert_eq!(transfers.iter().map(|transfer| transfer.bytes()).collect::<Vec<_>>(), [[0x40]]);
    let too_narrow = transfers[0].violations().iter().find(|it| it.rule == Rule::ClockWidth);
    assert_eq!(too_narrow.map(|violation| violation.measured), Some(400));
}
