//! Several async tasks on the simulator's one clock.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::task::Poll;

use embassy_futures::{block_on, join::join, select::select, select::select3};
use embedded_hal_async::delay::DelayNs;
use futures_executor::LocalPool;
use futures_task::LocalSpawn;
use tm16xx_driver::board::tm1637_clock::{CHIP, DIGITS};
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::{Keys, asynch, chip::Tm1650, transport::I2c};

const UP: Keys = Keys::K1_KS3;
const MS: u64 = 1_000_000;

/// The `control_loop` of the Embassy example `tm1637_counter`.
async fn control_loop(sim: &Sim, worst_lateness_ns: &Cell<u64>) {
    for due_ns in (1..).map(|round| round * MS) {
        sim.delay().delay_ns(due_ns.saturating_sub(sim.now_ns()) as u32).await;
        worst_lateness_ns.set(worst_lateness_ns.get().max(sim.now_ns() - due_ns));
    }
}

/// Its `counter`.
async fn counter(sim: &Sim, bus: impl asynch::ReadTransport<Error: std::fmt::Debug>) {
    sim.delay().delay_ms(200).await;
    let mut display = asynch::Display::new(asynch::Driver::new(CHIP, bus), DIGITS);
    let (mut keypad, mut count) = (Keypad::for_chip(&CHIP).with_fitted(UP), 0);
    loop {
        display.number(count).await.unwrap();
        display.refresh_if_due(sim.now_ms()).await.unwrap();
        let events = keypad.update(display.read_keys().await, sim.now_ms());
        count += events.filter(|it| matches!(it, Event::Press(UP) | Event::Repeat(UP))).count();
        sim.delay().delay_ms(2).await;
    }
}

/// Two taps, and a hold that is long enough for two repeats.
async fn finger(sim: &Sim) {
    sim.delay().delay_ms(400).await;
    for down_ms in [100, 100, 1300] {
        sim.press(UP);
        sim.delay().delay_ms(down_ms).await;
        sim.release(UP);
        sim.delay().delay_ms(100).await;
    }
}

/// Runs the three, checks the display, and returns the control task's worst lateness.
fn run_example(sim: &Sim, bus: impl asynch::ReadTransport<Error: std::fmt::Debug>) -> u64 {
    let lateness_ns = Cell::new(0);
    block_on(select3(control_loop(sim, &lateness_ns), counter(sim, bus), finger(sim)));
    assert_eq!(DIGITS.read(&sim.lit()), "   5");
    assert_eq!(sim.violations(), []);
    lateness_ns.get()
}

#[test]
fn only_a_blocking_bus_holds_up_the_control_task_of_the_embassy_example() {
    let sim = Sim::new(Model::TM1637);
    assert_eq!(run_example(&sim, asynch::TwoWire::new(sim.clk(), sim.dio(), sim.delay())), 0);
    assert_eq!(sim.now_ms(), 2200);

    let sim = Sim::new(Model::TM1637);
    assert!(run_example(&sim, sim.two_wire()) > MS / 2);
}

#[test]
fn joined_delays_take_as_long_as_the_longest() {
    let sim = Sim::new(Model::TM1638);
    block_on(join(sim.delay().delay_ms(10), sim.delay().delay_ms(10)));
    assert_eq!(sim.now_ns(), 10 * MS);
    block_on(select(sim.delay().delay_ms(50), sim.delay().delay_ms(3)));
    assert_eq!(sim.now_ns(), 13 * MS);
    block_on(sim.delay().delay_ms(100));
    assert_eq!(sim.now_ns(), 113 * MS, "the delay that was dropped is forgotten");
}

async fn tick(sim: Sim, period_ms: u32) {
    for round in 1..=10_000 / period_ms {
        sim.delay().delay_ms(period_ms).await;
        assert_eq!(sim.now_ns(), u64::from(round * period_ms) * MS);
    }
}

#[test]
fn each_task_keeps_its_period_on_an_executor_that_polls_only_what_is_woken() {
    let (sim, mut pool) = (Sim::new(Model::TM1638), LocalPool::new());
    for period_ms in [10, 1, 25] {
        pool.spawner().spawn_local_obj(Box::pin(tick(sim.clone(), period_ms)).into()).unwrap();
    }
    pool.run();
    assert_eq!(sim.now_ms(), 10_000);
}

#[test]
fn the_order_of_polling_does_not_matter() {
    let (sim, mut rng) = (Sim::new(Model::TM1638), fastrand::Rng::with_seed(30));
    let mut tasks = Vec::from([10, 1, 25].map(|ms| Box::pin(tick(sim.clone(), ms))));
    block_on(poll_fn(|context| {
        rng.shuffle(&mut tasks);
        tasks.retain_mut(|task| task.as_mut().poll(context).is_pending());
        if tasks.is_empty() { Poll::Ready(()) } else { Poll::Pending }
    }));
    assert_eq!(sim.now_ms(), 10_000);
}

#[test]
fn a_delay_that_is_put_aside_does_not_stop_the_clock() {
    let sim = Sim::new(Model::TM1638);
    let mut delay = sim.delay();
    let mut aside: Pin<&mut _> = pin!(delay.delay_ms(5));
    block_on(select(&mut aside, sim.delay().delay_ms(1)));
    block_on(sim.delay().delay_ms(10));
    block_on(aside);
    assert_eq!(sim.now_ns(), 11 * MS);
}

#[test]
fn a_bus_is_no_slower_beside_a_task_that_sleeps() {
    let refresh_ns = |has_sleeper| {
        let sim = Sim::new(Model::TM1650);
        let mut driver = asynch::Driver::new(Tm1650, I2c::new(sim.i2c(100_000)));
        let sleeper = async {
            if has_sleeper {
                sim.delay().delay_ms(1000).await
            } else {
                std::future::pending().await
            }
        };
        block_on(select(sleeper, driver.refresh()));
        sim.now_ns()
    };
    assert_eq!(refresh_ns(true), refresh_ns(false));
}
