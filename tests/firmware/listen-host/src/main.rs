//! Plays an appliance, with this crate's driver, to an image of `examples/rp2040-listener`.
//!
//! usage: listen-host IMAGE.bin listener|emulator tm1628|tm1637 HZ

mod bus;

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::process::ExitCode;

use bus::{Bus, Delay, Firmware, NOMINAL_HZ, Pin};
use tm16xx_driver::chip::{KeyScan, Tm1628, Tm1637, tm1628::Mode};
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::sim::{Line, Model, Sim};
use tm16xx_driver::transport::{ReadTransport, TwoWire};
use tm16xx_driver::{Driver, Frame, Grid, Keys, Led, Seg, Timing, Tm16xx};

const DIGITS: Field = Field::row(Digit::common_cathode(Grid::G1), 4);
const FAN: Led = Led::new(Grid::G5, Seg::S1);
const POWER: Keys = Keys::K1_KS1;

/// Longer than a frame takes to settle.
const SHOW_MS: u32 = 80;

struct Appliance<'a, C, T> {
    bus: &'a Bus,
    driver: Driver<C, T>,
    /// The keys that it has read, without repeats.
    keys: Vec<Keys>,
}

impl<C: KeyScan, T: ReadTransport<Error: Debug>> Appliance<'_, C, T> {
    /// `full` and `up` are the icon and the key that differ between the two panels.
    fn run(mut self, full: Led, up: Keys) -> Result<(), String> {
        self.bus.pause_ms(20);
        self.show(" 99", &[])?;
        // These pass too quickly to be readings.
        self.draw(" 199", &[])?;
        self.draw(" 109", &[])?;
        self.show(" 100", &[FAN])?;
        self.show("-21.5", &[FAN, full])?;
        self.press('1', POWER)?;
        self.show(" E01", &[full])?;
        self.press('2', up)?;

        let mut firmware = self.bus.firmware.borrow_mut();
        firmware.tell("type ?");
        firmware.tell("wait 5e6");
        let counts = format!("{} accepted, 0 foreign, 0 damaged", self.bus.chip.transfers().len());
        let lines = [
            "[ 99 ]",
            "[ 100] fan",
            "[-21.5] fan full",
            "[-21.5] fan full key:power",
            "[-21.5] fan full",
            "[ E01] full",
            "[ E01] full key:up",
            "[ E01] full",
            &counts,
        ];
        let printed = firmware.ask("printed?");
        compare("the firmware printed", &Vec::from_iter(printed.split_terminator('|')), &lines)?;
        let none = Keys::empty();
        compare("the appliance read", &self.keys, &[none, POWER, none, up, none])
    }

    fn draw(&mut self, text: &str, icons: &[Led]) -> Result<(), String> {
        let mut frame = Frame::from_iter(icons.iter().copied());
        DIGITS.text(&mut frame, text).unwrap();
        self.driver.show(&frame).map_err(describe)
    }

    fn show(&mut self, text: &str, icons: &[Led]) -> Result<(), String> {
        self.draw(text, icons)?;
        self.poll(SHOW_MS)
    }

    /// Asks the emulator for a press, or presses the simulated chip's key for as long.
    fn press(&mut self, request: char, key: Keys) -> Result<(), String> {
        if self.bus.is_emulated {
            self.bus.firmware.borrow_mut().tell(&format!("type {request}"));
        }
        self.bus.chip.press(key);
        self.poll(150)?;
        self.bus.chip.release(key);
        self.poll(SHOW_MS)
    }

    /// Refreshes and reads the keys in bursts without a pause. Each burst is longer than a round of
    /// the firmware's main loop, so that the two meet.
    fn poll(&mut self, ms: u32) -> Result<(), String> {
        for _ in 0..ms / 25 {
            for _ in 0..3 {
                self.driver.refresh().map_err(describe)?;
                self.keys.push(self.driver.read_keys().map_err(describe)?);
            }
            self.bus.pause_ms(25);
        }
        self.keys.dedup();
        Ok(())
    }
}

fn describe(error: impl Debug) -> String {
    format!("the driver failed with {error:?}")
}

fn compare<T: Debug + PartialEq>(what: &str, found: &[T], expected: &[T]) -> Result<(), String> {
    if found == expected {
        Ok(())
    } else {
        Err(format!("{what} {found:#?}, and not {expected:#?}"))
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [image, role, chip, hz] = &arguments[..] else {
        eprintln!("usage: listen-host IMAGE.bin listener|emulator tm1628|tm1637 HZ");
        return ExitCode::from(2);
    };
    let bus = &Bus {
        firmware: RefCell::new(Firmware::start(image)),
        chip: Sim::new(Model::from_name(chip).expect("a chip's name")),
        is_emulated: role == "emulator",
        host_dio: Cell::new(true),
        hz: hz.parse().expect("a clock in hertz"),
    };

    let timing = Timing::from_hz(NOMINAL_HZ).unwrap();
    let [stb, clk, dio] = [Line::Stb, Line::Clk, Line::Dio].map(|line| Pin(bus, line));
    let verdict = if chip == "tm1637" {
        let driver = Driver::new(Tm1637, TwoWire::new(clk, dio, Delay(bus)).with_timing(timing));
        Appliance { bus, driver, keys: Vec::new() }.run(Led::new(Grid::G6, Seg::S8), Keys::K2_KS8)
    } else {
        let transport = Tm16xx::new(stb, clk, dio, Delay(bus)).with_timing(timing);
        let driver = Driver::new(Tm1628::new(Mode::Grids7), transport);
        Appliance { bus, driver, keys: Vec::new() }.run(Led::new(Grid::G7, Seg::S10), Keys::K2_KS10)
    };
    if let Err(reason) = verdict {
        eprintln!("the {role} of a {chip} at {hz} Hz: {reason}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
