//! The memory and the time that a long test takes on the simulator.
//!
//! It polls the keys and shows a counter every 10 ms, much as the loop in `docs/testing.md` does.

use std::fs;
use std::time::Instant;

use tm16xx_driver::board::led_and_key::{CHIP, DIGITS};
use tm16xx_driver::panel::Number;
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::{Driver, Frame};

const MOST_MEGABYTES: u64 = 100;

fn run(minutes: u32, keeps_history: bool, has_faults: bool) {
    let started = Instant::now();
    let sim = Sim::new(Model::TM1638);
    sim.set_history(keeps_history);
    let mut display = Driver::new(CHIP, sim.bus());
    let mut frame = Frame::new();
    for second in 0..minutes * 60 {
        DIGITS.number(&mut frame, Number::int(second as i32)).unwrap();
        if has_faults {
            sim.fail_pin_call_after(50);
        }
        let mut failures = 0;
        for _ in 0..100 {
            failures +=
                u32::from(display.read_keys().is_err()) + u32::from(display.show(&frame).is_err());
            sim.advance_ms(10);
        }
        assert_eq!((failures, sim.lit()), (u32::from(has_faults), frame));
    }

    let seconds = started.elapsed().as_secs_f64();
    let history = if keeps_history { "on" } else { "off" };
    let faults = if has_faults { "a pin fault each second" } else { "no faults" };
    print!("{minutes} minutes, history {history}, {faults}: {seconds:.2} s");
    if let Some(megabytes) = peak_megabytes() {
        print!(", {megabytes} MB at the peak so far");
        assert!(megabytes < MOST_MEGABYTES);
    }
    println!();
}

/// Only Linux tells.
fn peak_megabytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some((kibibytes * 1024).div_ceil(1_000_000))
}

fn main() {
    run(6, false, true);
    run(60, false, true);
    run(60, true, false);
}
