//! A TM1637 module on two GPIO pins, beside a task that must run every millisecond. A key on
//! K1 × SG3 counts up. The wiring is in `README.md`.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output, OutputOpenDrain};
use embassy_time::{Delay, Duration, Instant, Timer};
use tm16xx_driver::board::tm1637_clock::{CHIP, DIGITS};
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::panel::Number;
use tm16xx_driver::{Frame, Keys, asynch};
use {defmt_rtt as _, panic_probe as _};

#[cfg(not(feature = "blocking"))]
use tm16xx_driver::asynch::TwoWire;
// To compare: this one holds up the executor for the whole of each call.
#[cfg(feature = "blocking")]
use tm16xx_driver::transport::TwoWire;

const UP: Keys = Keys::K1_KS3;
const REFRESH_PERIOD: Duration = Duration::from_secs(1);

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let clk = Output::new(p.PIN_2, Level::High);
    let dio = OutputOpenDrain::new(p.PIN_3, Level::High);
    spawner.spawn(control_loop().unwrap());
    spawner.spawn(counter(TwoWire::new(clk, dio, Delay)).unwrap());
}

/// Stands for a motor's or a heater's control loop, and logs how late it has ever been.
#[embassy_executor::task]
async fn control_loop() {
    let mut due = Instant::now();
    let mut worst = Duration::MIN;
    loop {
        for _ in 0..500 {
            due += Duration::from_millis(1);
            Timer::at(due).await;
            worst = worst.max(due.elapsed());
        }
        defmt::info!("worst lateness in us: {}", worst.as_micros());
    }
}

#[embassy_executor::task]
async fn counter(bus: TwoWire<Output<'static>, OutputOpenDrain<'static>, Delay>) {
    // The chip's time to power up.
    Timer::after_millis(200).await;
    let mut display = asynch::Driver::new(CHIP, bus);
    let mut keypad = Keypad::for_chip(&CHIP).with_fitted(UP);
    let mut frame = Frame::new();
    let mut count = 0;
    let mut refreshed_at = Instant::now();

    loop {
        if let Err(error) = DIGITS.number(&mut frame, Number::int(count)) {
            defmt::warn!("{}", error);
        }
        if let Err(error) = display.show(&frame).await {
            defmt::warn!("{}", error);
        }
        // A refresh undoes whatever interference has done to the chip.
        if refreshed_at.elapsed() >= REFRESH_PERIOD {
            refreshed_at = Instant::now();
            if let Err(error) = display.refresh().await {
                defmt::warn!("{}", error);
            }
        }

        let keys = display.read_keys().await;
        let now_ms = Instant::now().as_millis() as u32;
        for event in keypad.update(keys, now_ms) {
            defmt::info!("{}", event);
            if let Event::Press(UP) | Event::Repeat(UP) = event {
                count += 1;
            }
        }
        Timer::after_millis(2).await;
    }
}
