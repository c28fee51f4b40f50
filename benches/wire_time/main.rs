//! Bytes, transfers and wire time on simulated chips, beside the other crates that drive them.
//!
//! The clock is virtual, so the figures are exact and leave out the processor's own time.

mod old;
mod polls;
mod tm1637;
mod tt1628;

use std::collections::BTreeSet;

use tm16xx_driver::chip::KeyScan;
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::transport::ReadTransport;
use tm16xx_driver::{Driver, Frame};

const TEXT: [u8; 7] = [0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07];
const NEW_DIGIT: u8 = 0x7F;

#[derive(Clone, Copy)]
enum Job {
    StartUp,
    AllDigits,
    OneDigit,
    Unchanged,
    KeyRead,
}

/// In the order in which they are run.
const JOBS: [(Job, &str); 5] = [
    (Job::StartUp, "start-up"),
    (Job::AllDigits, "all digits"),
    (Job::OneDigit, "one digit"),
    (Job::Unchanged, "unchanged frame"),
    (Job::KeyRead, "key read"),
];

impl Job {
    /// What each digit shows afterwards.
    fn glyphs(self, digits: usize) -> Vec<u8> {
        match self {
            Self::StartUp => vec![0; digits],
            Self::AllDigits => TEXT[..digits].to_vec(),
            _ => [&[NEW_DIGIT], &TEXT[1..digits]].concat(),
        }
    }

    fn frame(self, digits: usize) -> Frame {
        let mut bytes = [0; 16];
        (0..).zip(self.glyphs(digits)).for_each(|(digit, glyph)| bytes[2 * digit] = glyph);
        Frame::from_bytes(bytes)
    }
}

/// Does a job, or returns false if it cannot.
type Contender = Box<dyn FnMut(Job) -> bool>;

fn this_crate(
    chip: impl KeyScan + 'static,
    bus: impl ReadTransport + 'static,
    digits: usize,
) -> Contender {
    let mut display = Driver::new(chip, bus);
    Box::new(move |job| match job {
        Job::KeyRead => display.read_keys().is_ok(),
        _ => display.show(&job.frame(digits)).is_ok(),
    })
}

struct Panel {
    model: Model,
    digits: usize,
    /// The least wire time that the datasheets allow for each job.
    minimum_ns: [u64; JOBS.len()],
}

#[derive(Clone, Copy)]
struct Outcome {
    ns: u64,
    /// Whether the display is right, with no violation.
    is_legal: bool,
}

impl Panel {
    /// Prints a table, and returns the outcome of each job that the contender can do.
    fn measure(
        &self,
        name: &str,
        contender: impl FnOnce(&Sim) -> Contender,
    ) -> [Option<Outcome>; JOBS.len()] {
        let sim = Sim::new(self.model);
        let mut run = contender(&sim);
        println!("\n{}: {name}", self.model.name());
        println!(
            "{:18}{:>6}{:>11}{:>10}{:>10}  violations",
            "", "bytes", "transfers", "µs", "minimum"
        );
        std::array::from_fn(|index| {
            let (job, label) = JOBS[index];
            sim.advance_ms(1);
            sim.clear_history();
            sim.clear_violations();
            let start_ns = sim.now_ns();
            if !run(job) {
                println!("{label:18}not supported");
                return None;
            }
            let ns = sim.now_ns() - start_ns;
            let mut faults: BTreeSet<_> =
                sim.violations().iter().map(|it| it.rule.to_string()).collect();
            if sim.lit().as_bytes()[..2 * self.digits]
                != job.frame(self.digits).as_bytes()[..2 * self.digits]
            {
                faults.insert("a wrong display".into());
            }

            let transfers = sim.transfers();
            let bytes: usize = transfers.iter().map(|transfer| transfer.bytes().len()).sum();
            let [us, minimum_us] = [ns, self.minimum_ns[index]].map(|ns| ns as f64 / 1000.0);
            let is_legal = faults.is_empty();
            let faults = if is_legal { "none".into() } else { Vec::from_iter(faults).join(", ") };
            println!(
                "{label:18}{bytes:6}{:11}{us:10.1}{minimum_us:10.1}  {faults}",
                transfers.len()
            );
            Some(Outcome { ns, is_legal })
        })
    }
}

fn main() {
    tt1628::compare();
    tm1637::compare();
    polls::compare();
}
