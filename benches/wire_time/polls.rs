//! How long the async driver holds up an executor. `tests/firmware/polls` counts the cycles.

use std::cell::Cell;
use std::pin::pin;
use std::task::{Context, Waker};

use embedded_hal::delay::DelayNs as _;
use tm16xx_driver::chip::{KeyScan, Tm1637, Tm1638};
use tm16xx_driver::sim::{DelayKind, Model, Sim};
use tm16xx_driver::{Timing, asynch};
use tm1637_embedded_hal::TM1637Builder;

use crate::Job;

const MOST_PIN_CALLS: u64 = 8;
const TICK_NS: u32 = 30_518;

/// Asks the executor for a wait, as a timer does, so that the time passes between two polls.
struct Timer<'a>(&'a Cell<Option<u32>>);

impl embedded_hal_async::delay::DelayNs for Timer<'_> {
    async fn delay_ns(&mut self, ns: u32) {
        self.0.set(Some(ns));
        embassy_futures::yield_now().await;
    }
}

/// The most time and the most pin calls in any poll.
#[derive(Default)]
struct LongestPoll {
    ns: u64,
    pin_calls: u64,
}

fn measure(name: &str, sim: &Sim, wait: &Cell<Option<u32>>, job: impl Future) -> LongestPoll {
    let mut job = pin!(job);
    let mut longest = LongestPoll::default();
    loop {
        let (start_ns, start_calls) = (sim.now_ns(), sim.pin_calls());
        let poll = job.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        longest.ns = longest.ns.max(sim.now_ns() - start_ns);
        longest.pin_calls = longest.pin_calls.max(sim.pin_calls() - start_calls);
        if poll.is_ready() {
            println!("{name:52}{:10.1}{:11}", longest.ns as f64 / 1000.0, longest.pin_calls);
            return longest;
        }
        if let Some(ns) = wait.take() {
            sim.delay().delay_ns(ns);
        }
    }
}

async fn this_crate(chip: impl KeyScan, bus: impl asynch::ReadTransport) {
    let mut display = asynch::Driver::new(chip, bus);
    display.refresh().await.unwrap();
    embassy_futures::yield_now().await;
    display.show(&Job::AllDigits.frame(6)).await.unwrap();
    embassy_futures::yield_now().await;
    display.read_keys().await.unwrap();
}

pub fn compare() {
    println!("\n{:52}{:>10}{:>11}", "The longest poll", "µs", "pin calls");
    let wait = Cell::new(None);

    let sim = Sim::new(Model::TM1637);
    let bus = sim.two_wire().with_timing(Timing::DEFAULT);
    measure("TM1637: transport::TwoWire", &sim, &wait, this_crate(Tm1637, bus));
    let bus = asynch::TwoWire::new(sim.clk(), sim.dio(), Timer(&wait));
    let two_wire = measure("TM1637: asynch::TwoWire", &sim, &wait, this_crate(Tm1637, bus));
    let mut other = TM1637Builder::new(sim.clk(), sim.dio(), Timer(&wait)).build_async::<6>();
    measure("TM1637: tm1637-embedded-hal 0.5.2", &sim, &wait, async {
        other.init().await.unwrap();
        other.display_slice(0, &Job::AllDigits.glyphs(6)).await.unwrap();
    });

    let sim = Sim::new(Model::TM1638);
    sim.set_delay_kind(DelayKind::Coarse { tick_ns: TICK_NS });
    let timing = Timing::DEFAULT.with_tick_ns(TICK_NS);
    let bus = sim.bus().with_timing(timing);
    measure("TM1638 on a 32,768 Hz tick: Tm16xx", &sim, &wait, this_crate(Tm1638, bus));
    let bus = asynch::Tm16xx::new(sim.stb(), sim.clk(), sim.dio(), Timer(&wait));
    let job = this_crate(Tm1638, bus.with_timing(timing));
    let three_wire = measure("TM1638 on a 32,768 Hz tick: asynch::Tm16xx", &sim, &wait, job);

    for longest in [two_wire, three_wire] {
        assert!(longest.ns == 0 && longest.pin_calls <= MOST_PIN_CALLS);
    }
}
