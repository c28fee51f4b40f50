//! The board: clocks, the serial port, and the bus's three pins.

use panic_halt as _;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::gpio::bank0::{Gpio0, Gpio1, Gpio3};
use rp2040_hal::gpio::{FunctionSioInput, FunctionUart, Pin, Pins, PullDown, PullNone, PullUp};
use rp2040_hal::uart::{DataBits, Enabled, StopBits, UartConfig, UartPeripheral};
use rp2040_hal::{Clock, Sio, Timer, Watchdog, clocks, pac};
use tm16xx_driver::chip::Protocol;

use crate::capture::{Capture, Program};
use crate::{panel, vectors};

#[unsafe(link_section = ".boot2")]
#[unsafe(no_mangle)]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_GENERIC_03H;

const CRYSTAL_HZ: u32 = 12_000_000;

type SerialPins = (Pin<Gpio0, FunctionUart, PullDown>, Pin<Gpio1, FunctionUart, PullUp>);
pub type Serial = UartPeripheral<Enabled, pac::UART0, SerialPins>;
pub type Dio = Pin<Gpio3, FunctionSioInput, PullNone>;

pub struct Board {
    pub capture: Capture,
    pub dio: Dio,
    pub serial: Serial,
    pub timer: Timer,
}

impl Board {
    /// Starts the 125 MHz clock, and loads `program` into the PIO. The bus's pins are inputs.
    pub fn start(program: Program) -> Self {
        let mut pac = pac::Peripherals::take().unwrap();
        vectors::move_to_ram(&pac.PPB);
        let mut watchdog = Watchdog::new(pac.WATCHDOG);
        let resets = &mut pac.RESETS;
        let clocks = clocks::init_clocks_and_plls(
            CRYSTAL_HZ,
            pac.XOSC,
            pac.CLOCKS,
            pac.PLL_SYS,
            pac.PLL_USB,
            resets,
            &mut watchdog,
        )
        .unwrap();
        let pins = Pins::new(pac.IO_BANK0, pac.PADS_BANK0, Sio::new(pac.SIO).gpio_bank0, resets);

        let serial_pins = (pins.gpio0.into_function(), pins.gpio1.reconfigure());
        let config = UartConfig::new(115_200.Hz(), DataBits::Eight, None, StopBits::One);
        let serial = UartPeripheral::new(pac.UART0, serial_pins, resets)
            .enable(config, clocks.peripheral_clock.freq())
            .unwrap();

        pins.gpio2.into_floating_input();
        // A pull either way would shift the levels behind a divider. On two wires STB's pin is
        // open, so it keeps the pull-down that it has from reset.
        if panel::protocol() == Protocol::ThreeWire {
            pins.gpio5.into_floating_input();
        }
        Self {
            dio: pins.gpio3.into_floating_input(),
            capture: Capture::new(program, pac.PIO0, resets),
            serial,
            timer: Timer::new(pac.TIMER, resets, &clocks),
        }
    }
}

/// The milliseconds since start-up, wrapping.
pub fn now_ms(timer: &Timer) -> u32 {
    timer.get_counter().duration_since_epoch().to_millis() as u32
}

/// The next character from the serial port, if there is one.
pub fn read_request(serial: &Serial) -> Option<u8> {
    let mut byte = [0];
    serial.read_raw(&mut byte).ok().map(|_| byte[0])
}
