//! The timing settings keep every rule, and waste no time.

use embedded_hal_bus::spi::ExclusiveDevice;
use tm16xx_driver::chip::{Tt1629a, Tt1629bx};
use tm16xx_driver::sim::{DelayKind, Line, Model, Sim, Violation};
use tm16xx_driver::transport::{ReadTransport, SharedBus, Spi};
use tm16xx_driver::{Driver, Frame, Keys, Timing};

const EARLY: DelayKind = DelayKind::Early { tick_ns: 1000 };

/// A chip for each choice of lines that take `rise_ns` to rise.
fn circuits(rise_ns: u32, kind: DelayKind) -> impl Iterator<Item = Sim> {
    (0..8).map(move |slow| {
        let sim = Sim::new(Model::TT1629BX);
        for (bit, line) in Line::ALL.into_iter().enumerate() {
            sim.set_rise_time_ns(line, rise_ns * (slow >> bit & 1));
        }
        sim.set_delay_kind(kind);
        sim
    })
}

/// Writes, reads and writes. Tells whether all of that worked, and gives its violations.
fn exercise(sim: &Sim, bus: impl ReadTransport) -> (bool, Vec<Violation>) {
    let keys = Keys::K1_KS1 | Keys::K0_KS8;
    sim.press(keys);
    sim.advance_ms(5);
    let mut display = Driver::new(Tt1629bx, bus);
    let frame = Frame::from_bytes([0x2A; 16]);
    let read = display.read_keys();
    display.show(&frame).unwrap();
    (read.ok() == Some(keys) && sim.lit() == frame, sim.violations())
}

#[test]
fn each_setting_keeps_the_rules_on_the_circuits_that_it_promises() {
    let coarse = DelayKind::Coarse { tick_ns: 30_518 };
    for (timing, rise_ns, kind) in [
        (Timing::default(), 1200, EARLY),
        (Timing::default(), 1200, DelayKind::Exact),
        (Timing::SLOW, 13_000, EARLY),
        (Timing::FAST, 0, DelayKind::Exact),
        (Timing::FAST, 1200, coarse),
    ] {
        for sim in circuits(rise_ns, kind) {
            assert_eq!(
                exercise(&sim, sim.bus().with_timing(timing)),
                (true, vec![]),
                "{timing:?}, {kind:?}"
            );
        }
    }
    let sim = Sim::new(Model::TT1629BX);
    sim.set_rise_time_ns(Line::Dio, 200);
    assert_eq!(exercise(&sim, sim.bus().with_timing(Timing::FAST)), (true, vec![]));
}

#[test]
fn the_fast_setting_is_too_fast_for_the_datasheets_circuit() {
    for sim in circuits(1200, DelayKind::Exact).skip(1) {
        assert_ne!(exercise(&sim, sim.bus().with_timing(Timing::FAST)).1, []);
    }
}

#[test]
fn the_default_and_slow_ask_for_no_wait_that_hangs_nrf_hal() {
    for timing in [Timing::DEFAULT, Timing::SLOW] {
        let sim = Sim::new(Model::TT1629BX);
        sim.set_delay_kind(DelayKind::RoundsDown { tick_ns: 1000 });
        let device = ExclusiveDevice::new(sim.spi(250_000), sim.stb(), sim.delay()).unwrap();
        assert!(exercise(&sim, sim.bus().with_timing(timing)).0);
        assert!(exercise(&sim, Spi::new(device, sim.delay()).with_timing(timing)).0);
        assert!(sim.now_ms() < 100);
    }
}

/// The least wire time that sends the `changed` bytes, over every way to group them.
fn minimum_ns(changed: u16) -> u64 {
    let mut best = [0; 17];
    for end in 1..=16 {
        let last_transfer = (0..end)
            .map(|start| best[start] + 1500 + 8000 * (1 + end - start) as u64)
            .min()
            .unwrap();
        best[end] = if changed >> (end - 1) & 1 == 1 { last_transfer } else { best[end - 1] };
    }
    best[16]
}

#[test]
fn the_fast_setting_reaches_the_datasheet_minimum_for_every_set_of_changed_bytes() {
    assert_eq!((minimum_ns(0), minimum_ns(4), minimum_ns(0xFFFF)), (0, 17_500, 137_500));
    let sim = Sim::new(Model::TT1629A);
    let mut display = Driver::new(Tt1629a, sim.bus().with_timing(Timing::FAST));
    display.refresh().unwrap();
    let mut ram = 0u128;
    for changed in 0..=u16::MAX {
        ram ^= (0..16)
            .map(|address| u128::from(changed >> address & 1) << (8 * address))
            .sum::<u128>();
        let start_ns = sim.now_ns();
        display.show(&Frame::from_bytes(ram.to_le_bytes())).unwrap();
        assert_eq!(sim.now_ns() - start_ns, minimum_ns(changed), "{changed:016b}");
        assert_eq!(sim.ram(), ram.to_le_bytes());
        sim.clear_history();
    }
    assert_eq!(sim.violations(), []);
}

#[test]
fn a_slower_clock_stretches_every_gap() {
    let duration_ns = |timing| {
        let sim = Sim::new(Model::TT1629BX);
        let bus =
            SharedBus::new([sim.stb()], sim.clk(), sim.dio(), sim.delay()).with_timing(timing);
        let [port] = bus.ports();
        assert_eq!(exercise(&sim, port), (true, vec![]));
        sim.now_ns() - 5_000_000
    };
    for factor in [1, 2, 10, 1000, 1_000_000] {
        let timing = Timing::from_hz(1_000_000 / factor).unwrap();
        assert_eq!(duration_ns(timing), duration_ns(Timing::FAST) * u64::from(factor));
    }
    // A period that does not come out even is rounded up.
    assert!(duration_ns(Timing::from_hz(999_999).unwrap()) > duration_ns(Timing::FAST));
}

#[test]
fn no_timing_is_faster_than_the_chips_allow() {
    assert_eq!([0, 1_000_001, u32::MAX].map(Timing::from_hz), [None; 3]);
}

#[test]
fn spi_keeps_the_gaps_that_a_device_does_not() {
    let spi = |sim: &Sim, hz| {
        Spi::new(ExclusiveDevice::new(sim.spi(hz), sim.stb(), sim.delay()).unwrap(), sim.delay())
    };
    for sim in circuits(1200, EARLY) {
        assert_eq!(exercise(&sim, spi(&sim, 250_000)), (true, vec![]));
    }
    for sim in circuits(10_000, EARLY) {
        assert_eq!(exercise(&sim, spi(&sim, 40_000).with_timing(Timing::SLOW)), (true, vec![]));
    }
    let sim = Sim::new(Model::TT1629BX);
    assert_eq!(exercise(&sim, spi(&sim, 1_000_000).with_timing(Timing::FAST)), (true, vec![]));
}
