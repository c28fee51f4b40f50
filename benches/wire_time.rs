//! Bytes, transfers and wire time on a simulated TT1628, beside the other crates that drive it.
//!
//! The clock is virtual, so the figures are exact and leave out the processor's own time.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal_02::blocking::delay::DelayUs;
use embedded_hal_02::digital::v2 as old;
use tm16xx::prelude::{TM16xx, TM1628};
use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
use tm16xx_driver::sim::{Delay, Model, Pin, PinFault, Sim};
use tm16xx_driver::{Driver, Frame, Timing};
use tmledkey_hal_drv::{TM1638_BUS_DELAY_US, tm_read_bytes_3wire, tm_send_bytes_3wire};

const TEXT: [u8; 7] = [0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07];
const NEW_DIGIT: u8 = 0x7F;

#[derive(Clone, Copy)]
enum Job {
    StartUp,
    FullText,
    OneDigit,
    Unchanged,
    KeyRead,
}

/// Each job in the order run, with the least wire time that the datasheets allow for it.
const JOBS: [(Job, &str, u64); 5] = [
    (Job::StartUp, "start-up", floor_ns(18, 4)),
    (Job::FullText, "seven digits", floor_ns(14, 1)),
    (Job::OneDigit, "one digit", floor_ns(2, 1)),
    (Job::Unchanged, "unchanged frame", 0),
    // tWAIT takes the place of a high phase.
    (Job::KeyRead, "key read", floor_ns(6, 1) + 1500),
];

const fn floor_ns(bytes: u64, transfers: u64) -> u64 {
    8000 * bytes + 1500 * transfers
}

/// Does a job, or returns false if it cannot.
type Contender = Box<dyn FnMut(Job) -> bool>;

fn ram_after(job: Job) -> [u8; 16] {
    let mut ram = [0; 16];
    if !matches!(job, Job::StartUp) {
        (0..7).for_each(|digit| ram[2 * digit] = TEXT[digit]);
    }
    if !matches!(job, Job::StartUp | Job::FullText) {
        ram[0] = NEW_DIGIT;
    }
    ram
}

fn this_crate(sim: &Sim, timing: Timing) -> Contender {
    let mut display = Driver::new(Tt1628::new(Mode::Grids7), sim.bus().with_timing(timing));
    Box::new(move |job| match job {
        Job::KeyRead => display.read_keys().is_ok(),
        _ => display.show(&Frame::from_bytes(ram_after(job))).is_ok(),
    })
}

/// It writes digit by digit, and has no key read.
fn tm16xx(sim: &Sim) -> Contender {
    let mut display = TM1628::new(Old(sim.delay()), Old(sim.dio()), Old(sim.clk()), Old(sim.stb()));
    Box::new(move |job| match job {
        Job::StartUp => display.clear().and_then(|()| display.setup(true, 7)).is_ok(),
        Job::OneDigit => display.set_segments(0, NEW_DIGIT).is_ok(),
        Job::KeyRead => false,
        _ => (0..7).all(|digit| {
            display.set_segments(digit, ram_after(job)[2 * usize::from(digit)]).is_ok()
        }),
    })
}

/// It sends whatever bytes it is given, so it gets the fewest. It reads four key bytes at most.
fn tmledkey(sim: &Sim) -> Contender {
    let (mut dio, mut clk, mut stb, mut delay) =
        (Old(sim.dio()), Old(sim.clk()), Old(sim.stb()), sim.delay());
    let mut wait = move |us: u16| delay.delay_us(us.into());
    Box::new(move |job| {
        let write = |len: usize| [&[0xC0], &ram_after(job)[..len]].concat();
        let transfers = match job {
            Job::StartUp => vec![vec![0x03], vec![0x40], write(14), vec![0x8F]],
            Job::FullText | Job::Unchanged => vec![write(13)],
            Job::OneDigit => vec![write(1)],
            Job::KeyRead => {
                return tm_read_bytes_3wire(
                    &mut dio,
                    &mut clk,
                    &mut stb,
                    &mut wait,
                    TM1638_BUS_DELAY_US,
                    4,
                )
                .is_ok();
            }
        };
        transfers.iter().all(|bytes| {
            tm_send_bytes_3wire(&mut dio, &mut clk, &mut stb, &mut wait, TM1638_BUS_DELAY_US, bytes)
                .is_ok()
        })
    })
}

fn measure(name: &str, contender: impl FnOnce(&Sim) -> Contender) {
    let sim = Sim::new(Model::TT1628);
    let mut run = contender(&sim);
    println!(
        "\n{name}\n{:18}{:>6}{:>11}{:>10}{:>10}  rules broken",
        "", "bytes", "transfers", "µs", "floor"
    );
    for (job, label, floor_ns) in JOBS {
        sim.advance_ms(1);
        sim.clear_history();
        let (start_ns, known_violations) = (sim.now_ns(), sim.violations().len());
        if !run(job) {
            println!("{label:18}not supported");
            continue;
        }
        assert_eq!(sim.lit(), Frame::from_bytes(ram_after(job)), "{name} got {label} wrong");

        let transfers = sim.transfers();
        let bytes: usize = transfers.iter().map(|transfer| transfer.bytes().len()).sum();
        let [us, floor_us] = [sim.now_ns() - start_ns, floor_ns].map(|ns| ns as f64 / 1000.0);
        let mut rules: Vec<_> =
            sim.violations()[known_violations..].iter().map(|it| it.rule.to_string()).collect();
        rules.sort();
        rules.dedup();
        let rules = if rules.is_empty() { "none".into() } else { rules.join(", ") };
        println!("{label:18}{bytes:6}{:11}{us:10.1}{floor_us:10.1}  {rules}", transfers.len());
    }
}

fn main() {
    measure("tm16xx-driver, Timing::FAST", |sim| this_crate(sim, Timing::FAST));
    measure("tm16xx-driver, Timing::DEFAULT", |sim| this_crate(sim, Timing::DEFAULT));
    measure("tm16xx 0.1.3", tm16xx);
    measure("tmledkey-hal-drv 0.1.1, at its 1 µs setting for the TM1638", tmledkey);
}

/// A simulated pin or delay with embedded-hal 0.2's traits.
struct Old<T>(T);

impl old::OutputPin for Old<Pin> {
    type Error = PinFault;

    fn set_low(&mut self) -> Result<(), PinFault> {
        self.0.set_low()
    }

    fn set_high(&mut self) -> Result<(), PinFault> {
        self.0.set_high()
    }
}

impl old::InputPin for Old<Pin> {
    type Error = PinFault;

    fn is_high(&self) -> Result<bool, PinFault> {
        self.0.clone().is_high()
    }

    fn is_low(&self) -> Result<bool, PinFault> {
        self.0.clone().is_low()
    }
}

impl DelayUs<u32> for Old<Delay> {
    fn delay_us(&mut self, us: u32) {
        self.0.delay_us(us);
    }
}
