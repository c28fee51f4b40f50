//! An Embassy application. One task owns an LED&KEY board on SPI; the rest of the program sends
//! it numbers and gets key events. The wiring is in `README.md`.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::peripherals::{DMA_CH0, DMA_CH1, SPI0};
use embassy_rp::{bind_interrupts, dma, spi};
use embassy_sync::blocking_mutex::raw::ThreadModeRawMutex;
use embassy_sync::{channel::Channel, signal::Signal};
use embassy_time::{Delay, Duration, Instant, Ticker, Timer};
use embedded_hal_bus::spi::ExclusiveDevice;
use tm16xx_driver::board::led_and_key::{CHIP, DIGITS, S1, S2};
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::panel::Number;
use tm16xx_driver::transport::Spi;
use tm16xx_driver::{Frame, assert_wiring, asynch};
use {defmt_rtt as _, panic_probe as _};

assert_wiring!(CHIP, field(DIGITS));

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>, dma::InterruptHandler<DMA_CH1>;
});

static READING: Signal<ThreadModeRawMutex, Number> = Signal::new();
static EVENTS: Channel<ThreadModeRawMutex, Event, 8> = Channel::new();

type Device = ExclusiveDevice<spi::Spi<'static, SPI0, spi::Async>, Output<'static>, Delay>;

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let mut config = spi::Config::default();
    config.frequency = 250_000;
    config.polarity = spi::Polarity::IdleHigh;
    config.phase = spi::Phase::CaptureOnSecondTransition;
    let bus = spi::Spi::new(p.SPI0, p.PIN_2, p.PIN_3, p.PIN_4, p.DMA_CH0, p.DMA_CH1, Irqs, config);
    let Ok(device) = ExclusiveDevice::new(bus, Output::new(p.PIN_5, Level::High), Delay);
    spawner.spawn(front_panel(device).unwrap());

    let mut count = 0;
    loop {
        READING.signal(Number::int(count));
        match EVENTS.receive().await {
            Event::Press(S1) | Event::Repeat(S1) => count += 1,
            Event::Press(S2) | Event::Repeat(S2) => count -= 1,
            _ => {}
        }
    }
}

#[embassy_executor::task]
async fn front_panel(device: Device) {
    // The chip's time to power up.
    Timer::after_millis(200).await;
    let mut display = asynch::Driver::new(CHIP, Spi::new(device, Delay));
    let mut keypad = Keypad::for_chip(&CHIP);
    let mut frame = Frame::new();
    let mut ticker = Ticker::every(Duration::from_millis(10));

    for tick in (0..100).cycle() {
        if let Some(Err(error)) = READING.try_take().map(|number| DIGITS.number(&mut frame, number))
        {
            defmt::warn!("{}", error);
        }
        // Once a second, a refresh undoes whatever interference has done to the chip.
        let shown = if tick == 99 { display.refresh().await } else { Ok(()) };
        if shown.and(display.show(&frame).await).is_err() {
            defmt::warn!("SPI failed; the next call sends everything again");
        }

        let keys = display.read_keys().await;
        let now_ms = Instant::now().as_millis() as u32;
        for event in keypad.update(keys, now_ms) {
            defmt::info!("{}", event);
            EVENTS.send(event).await;
        }
        ticker.next().await;
    }
}
