//! A TM1637 with six digits. The benchmark fails if `Timing::FAST` misses its limits.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use tm16xx_driver::Timing;
use tm16xx_driver::chip::Tm1637;
use tm16xx_driver::sim::{Delay, Line, Model, Pin, PinFault, Sim};
use tm1637_embedded_hal::{Brightness, TM1637Builder};

use crate::old::Old;
use crate::{Contender, JOBS, Job, NEW_DIGIT, Panel, this_crate};

const DIGITS: usize = 6;

const PANEL: Panel = Panel {
    model: Model::TM1637,
    digits: DIGITS,
    minimum_ns: [
        minimum_ns(9, 3, 1000),
        minimum_ns(7, 1, 1000),
        minimum_ns(2, 1, 1000),
        0,
        minimum_ns(2, 1, 2000),
    ],
};

/// A byte is nine clocks, and a stop has a low phase of its own. The datasheet gives no time for
/// the start and the stop themselves, so each counts as the shortest pulse, 400 ns.
const fn minimum_ns(bytes: u64, transfers: u64, phase_ns: u64) -> u64 {
    18 * phase_ns * bytes + (phase_ns + 2 * 400) * transfers
}

pub fn compare() {
    let at =
        |timing| move |sim: &Sim| this_crate(Tm1637, sim.two_wire().with_timing(timing), DIGITS);
    let fast = PANEL.measure("tm16xx-driver at Timing::FAST", at(Timing::FAST));
    PANEL.measure("tm16xx-driver at Timing::DEFAULT", at(Timing::DEFAULT));
    let automatic =
        PANEL.measure("tm16xx-driver at its default, on lines that rise in 1.2 µs", |sim| {
            sim.set_rise_time_ns(Line::Clk, 1200);
            sim.set_rise_time_ns(Line::Dio, 1200);
            this_crate(Tm1637, sim.two_wire(), DIGITS)
        });
    let others = [
        PANEL.measure("tm1637-embedded-hal 0.5.2 at 1 µs", |sim| tm1637_embedded_hal(sim, 1)),
        PANEL.measure("tm1637-embedded-hal 0.5.2 at its default", |sim| {
            tm1637_embedded_hal(sim, 100)
        }),
        PANEL.measure("tm1637 0.1.0 on pins that take 200 ns a call", tm1637),
    ];

    assert!(automatic[Job::OneDigit as usize].is_some_and(|it| it.is_legal && it.ns < 450_000));
    for (index, (_, job)) in JOBS.into_iter().enumerate() {
        let ours = fast[index].expect(job);
        assert!(ours.is_legal && 100 * ours.ns <= 115 * PANEL.minimum_ns[index], "{job}");
        let mut legal = others.iter().filter_map(|other| other[index]).filter(|it| it.is_legal);
        assert!(legal.all(|theirs| ours.ns < theirs.ns), "{job}");
    }
}

/// It sends whatever digits it is given, so it gets the fewest. It has no key read.
fn tm1637_embedded_hal(sim: &Sim, delay_us: u32) -> Contender {
    let builder = TM1637Builder::new(sim.clk(), sim.dio(), sim.delay());
    let mut display =
        builder.brightness(Brightness::L7).delay_us(delay_us).build_blocking::<DIGITS>();
    Box::new(move |job| match job {
        Job::StartUp => display.init().is_ok(),
        Job::OneDigit => display.display_slice(0, &[NEW_DIGIT]).is_ok(),
        Job::KeyRead => false,
        _ => display.display_slice(0, &job.glyphs(DIGITS)).is_ok(),
    })
}

/// The same holds for this one, whose speed is fixed. It has no delay while CLK is low, so it
/// works only on pins that take some time.
fn tm1637(sim: &Sim) -> Contender {
    let (mut clk, mut dio, mut delay) =
        (Old(Slow(sim.clk(), sim.delay())), Old(Slow(sim.dio(), sim.delay())), Old(sim.delay()));
    Box::new(move |job| {
        let mut display = ::tm1637::TM1637::new(&mut clk, &mut dio, &mut delay);
        match job {
            Job::StartUp => {
                display.init().is_ok()
                    && display.print_raw(0, &[0; DIGITS]).is_ok()
                    && display.set_brightness(7).is_ok()
            }
            Job::OneDigit => display.print_raw(0, &[NEW_DIGIT]).is_ok(),
            Job::KeyRead => false,
            _ => display.print_raw(0, &job.glyphs(DIGITS)).is_ok(),
        }
    })
}

#[derive(Clone)]
struct Slow(Pin, Delay);

impl Slow {
    fn pin(&mut self) -> &mut Pin {
        self.1.delay_ns(200);
        &mut self.0
    }
}

impl ErrorType for Slow {
    type Error = PinFault;
}

impl OutputPin for Slow {
    fn set_low(&mut self) -> Result<(), PinFault> {
        self.pin().set_low()
    }

    fn set_high(&mut self) -> Result<(), PinFault> {
        self.pin().set_high()
    }
}

impl InputPin for Slow {
    fn is_high(&mut self) -> Result<bool, PinFault> {
        self.pin().is_high()
    }

    fn is_low(&mut self) -> Result<bool, PinFault> {
        self.pin().is_low()
    }
}
