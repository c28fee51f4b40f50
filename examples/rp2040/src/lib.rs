//! The board: clocks, the three pins, and a delay that can time a 1 MHz bus.

#![no_std]

use embedded_hal::delay::DelayNs;
use rp2040_hal::gpio::bank0::{Gpio2, Gpio3, Gpio5};
use rp2040_hal::gpio::{
    FunctionNull, FunctionSioOutput, InOutPin, Pin, PinState, Pins, PullDown, PullUp,
};
use rp2040_hal::{Sio, Timer, Watchdog, clocks, pac};
use {defmt_rtt as _, panic_probe as _};

#[unsafe(link_section = ".boot2")]
#[unsafe(no_mangle)]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_GENERIC_03H;

const CRYSTAL_HZ: u32 = 12_000_000;

pub struct Board {
    pub stb: Pin<Gpio5, FunctionSioOutput, PullDown>,
    pub clk: Pin<Gpio2, FunctionSioOutput, PullDown>,
    /// The RP2040 has no open-drain mode; `InOutPin` makes one by switching the output off.
    pub dio: InOutPin<Pin<Gpio3, FunctionNull, PullUp>>,
    pub timer: Timer,
}

impl Board {
    /// Starts the 125 MHz clock, and gives the chip its 200 ms to power up.
    pub fn start() -> Self {
        let mut pac = pac::Peripherals::take().unwrap();
        let mut watchdog = Watchdog::new(pac.WATCHDOG);
        let (resets, pll_sys, pll_usb) = (&mut pac.RESETS, pac.PLL_SYS, pac.PLL_USB);
        let clocks = clocks::init_clocks_and_plls(
            CRYSTAL_HZ,
            pac.XOSC,
            pac.CLOCKS,
            pll_sys,
            pll_usb,
            resets,
            &mut watchdog,
        )
        .unwrap();
        let pins = Pins::new(pac.IO_BANK0, pac.PADS_BANK0, Sio::new(pac.SIO).gpio_bank0, resets);

        let mut board = Self {
            stb: pins.gpio5.into_push_pull_output_in_state(PinState::High),
            clk: pins.gpio2.into_push_pull_output_in_state(PinState::High),
            dio: InOutPin::new(pins.gpio3.into_pull_type()),
            timer: Timer::new(pac.TIMER, resets, &clocks),
        };
        board.timer.delay_ms(200);
        board
    }
}

/// The milliseconds since start-up, wrapping.
pub fn now_ms(timer: &Timer) -> u32 {
    timer.get_counter().duration_since_epoch().to_millis() as u32
}

/// Counts cycles. The HAL's `Timer` can return a microsecond early, which `Timing::FAST` does
/// not allow for.
pub struct CycleDelay;

/// A round of the loop is three cycles of 8 ns.
const NS_PER_ROUND: u32 = 24;

impl DelayNs for CycleDelay {
    #[inline(always)]
    fn delay_ns(&mut self, ns: u32) {
        // SAFETY: the loop touches only its own register and the flags.
        unsafe {
            core::arch::asm!(
                "2: subs {ns}, #{round}",
                "bhi 2b",
                // The last round does not branch, which would leave it a cycle short.
                "nop",
                ns = inout(reg) ns => _,
                round = const NS_PER_ROUND,
                options(nomem, nostack),
            );
        }
    }
}
