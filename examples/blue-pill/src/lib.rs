//! The board: clocks, the bus on PB12, PB13 and PB15, and a tick.

#![no_std]

use embedded_hal::delay::DelayNs;
use stm32f1xx_hal::gpio::{OpenDrain, Output, PB12, PB13, PB15, PinState::High};
use stm32f1xx_hal::prelude::*;
use stm32f1xx_hal::timer::{CounterUs, SysDelay};
use stm32f1xx_hal::{pac, rcc};
use tm16xx_driver::Tm16xx;
use {defmt_rtt as _, panic_probe as _};

const TICK_MS: u32 = 10;

/// Open-drain pins that tolerate 5 V, so that pull-ups give a 5 V chip its logic levels.
pub type Bus =
    Tm16xx<PB12<Output<OpenDrain>>, PB13<Output<OpenDrain>>, PB15<Output<OpenDrain>>, SysDelay>;

/// Starts the 72 MHz clock, and gives the chip its 200 ms to power up.
pub fn start() -> (Bus, Ticker) {
    let (core, device) =
        (cortex_m::Peripherals::take().unwrap(), pac::Peripherals::take().unwrap());
    let speeds = rcc::Config::hse(8.MHz()).sysclk(72.MHz()).pclk1(36.MHz());
    let mut rcc = device.RCC.freeze(speeds, &mut device.FLASH.constrain().acr);

    let mut port = device.GPIOB.split(&mut rcc);
    let stb = port.pb12.into_open_drain_output_with_state(&mut port.crh, High);
    let clk = port.pb13.into_open_drain_output_with_state(&mut port.crh, High);
    let dio = port.pb15.into_open_drain_output_with_state(&mut port.crh, High);

    // Not the HAL's timer `Delay`, whose `delay_ns` waits that many microseconds.
    let mut delay = core.SYST.delay(&rcc.clocks);
    DelayNs::delay_ms(&mut delay, 200);

    let mut timer = device.TIM2.counter_us(&mut rcc);
    timer.start(TICK_MS.millis()).unwrap();
    (Tm16xx::new(stb, clk, dio, delay), Ticker { timer, now_ms: 0 })
}

/// Paces the main loop.
pub struct Ticker {
    timer: CounterUs<pac::TIM2>,
    now_ms: u32,
}

impl Ticker {
    /// Waits for the next 10 ms tick, and returns the time.
    pub fn wait(&mut self) -> u32 {
        nb::block!(self.timer.wait()).unwrap();
        self.now_ms = self.now_ms.wrapping_add(TICK_MS);
        self.now_ms
    }
}
