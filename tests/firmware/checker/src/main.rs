//! Checks one firmware's run, in which a key was down from 400 to 500 ms.
//!
//! usage: checker DIRECTORY NAME

mod recording;

use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::sim::Model;
use tm16xx_driver::{Frame, Grid, Seg, board};

use recording::{MS, Recording};

/// Fifteen bytes and tCLK-STB.
const WHOLE_RAM_MINIMUM_NS: u64 = 120_500;

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [directory, name] = &arguments[..] else { panic!("usage: checker DIRECTORY NAME") };
    let run = |model| {
        let recording = Recording::read(&format!("{directory}/{name}"), model);
        check_conduct(&recording);
        recording
    };
    let cathodes = |count| Field::row(Digit::common_cathode(Grid::G1), count);

    match name.as_str() {
        "rp2040-front_panel" => {
            let recording = run(Model::TT1628);
            check_key_press(&recording, cathodes(4), ["  4.0", "  4.5"], "K1_KS1");
            check_speed(&recording);
        }
        "rp2040-tm1637_clock" => {
            let recording = run(Model::TM1637);
            check_key_press(&recording, board::tm1637_clock::DIGITS, ["12:34", "12:35"], "K1_KS3");
            // These lines rise at once, so measuring them must have left the slow default.
            let mut durations = recording.transfers().map(|it| it.end_ns() - it.start_ns());
            assert!(durations.all(|ns| ns < 2 * MS), "a slow transfer");
        }
        "embassy-rp2040-front_panel" => {
            check_key_press(&run(Model::TM1638), cathodes(8), ["       0", "       1"], "K3_KS1");
        }
        "embassy-rp2040-tm1637_counter" => {
            let lateness_us = check_counter(run(Model::TM1637));
            assert!(lateness_us <= 200, "the display held up the other task");
        }
        "embassy-rp2040-blocking-tm1637_counter" => {
            // A refresh and a key read are eleven bytes of nine clocks, at under 100 kHz.
            let lateness_us = check_counter(run(Model::TM1637));
            assert!(lateness_us >= 11 * 9 * 10, "the lateness is not measured");
        }
        "blue-pill-front_panel" => {
            let digits = Field::row(Digit::common_anode(Seg::S1), 6);
            check_key_press(&run(Model::TT1629BX), digits, [" -18°C", " -17°C"], "K1_KS1");
        }
        "blue-pill-marquee" => {
            let (recording, field) =
                (run(Model::TT1629A), Field::row(Digit::sixteen_segment(Grid::G1), 8));
            // It starts after 200 ms, and pauses for a second.
            let shown =
                [1400, 1650, 2550].map(|ms| field.read(&recording.lit_at_ms(ms)).to_string());
            assert_eq!(shown, ["Freezer ", "reezer a", "zer at -"]);
        }
        _ => panic!("no expectations for {name}"),
    }
    println!("{name}: ok");
}

/// What every example has to do.
fn check_conduct(recording: &Recording) {
    if let Some(violation) = recording.transfers().flat_map(|transfer| transfer.violations()).next()
    {
        panic!("violation: {violation}");
    }
    let first = recording.transfers().next().expect("a transfer");
    assert!(first.start_ns() >= 200 * MS, "no wait for the chip to power up");
    assert_ne!(recording.lit_at_ms(300), Frame::new(), "dark at 300 ms");
    let controls = recording.transfers().filter(|transfer| transfer.bytes() == [0x8F]);
    assert!(controls.count() >= 2, "no refresh");
}

fn check_key_press(recording: &Recording, field: Field, before_and_after: [&str; 2], key: &str) {
    let first_read =
        recording.transfers().find(|transfer| transfer.keys().is_some()).expect("a key read");
    assert!(first_read.end_ns() <= 300 * MS, "no key read by 300 ms");
    assert_eq!(
        [300, 1500].map(|ms| field.read(&recording.lit_at_ms(ms)).to_string()),
        before_and_after
    );
    assert_eq!(
        recording.log,
        ["Press", "Release", "Click"].map(|event| format!("{event}(Keys({key}))"))
    );
}

/// Returns the worst lateness of the 1 kHz task, in microseconds.
fn check_counter(mut recording: Recording) -> u64 {
    const REPORT: &str = "worst lateness in us: ";
    let last_report = recording.log.iter().rev().find_map(|line| line.strip_prefix(REPORT));
    let lateness_us = last_report.expect("a report of the lateness").parse().unwrap();
    println!("the 1 kHz task is at worst {lateness_us} µs late");

    recording.log.retain(|line| !line.starts_with(REPORT));
    check_key_press(&recording, board::tm1637_clock::DIGITS, ["   0", "   1"], "K1_KS3");
    lateness_us
}

fn check_speed(recording: &Recording) {
    let whole_ram = recording.transfers().filter(|transfer| transfer.bytes().len() == 15);
    let ns = whole_ram
        .map(|transfer| transfer.end_ns() - transfer.start_ns())
        .max()
        .expect("a whole RAM");
    let ratio = ns as f64 / WHOLE_RAM_MINIMUM_NS as f64;
    println!(
        "the whole RAM takes {:.1} µs, {ratio:.2} × the datasheet minimum",
        ns as f64 / 1000.0
    );
    assert!(ratio <= 1.48);
}
