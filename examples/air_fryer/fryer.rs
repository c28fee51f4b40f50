//! The firmware of an air fryer's panel. Nothing here knows of the simulator.

use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::*;
use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
use tm16xx_driver::keypad::{Event, Keypad};
use tm16xx_driver::panel::{Blink, Digit, DrawError, Field, Number, Segments, Spinner};
use tm16xx_driver::transport::ReadTransport;
use tm16xx_driver::{Brightness, Driver, Error, Frame, Keys, Led, assert_wiring};

const CHIP: Tt1628 = Tt1628::new(Mode::Grids7);
/// "18:88": the first digit can only be a 1.
pub const DIGITS: Field = Field::new(&[
    Digit::EMPTY.with(Segments::B, Led::new(G1, S2)).with(Segments::C, Led::new(G1, S3)),
    Digit::common_cathode(G2).without_dot().with_colon(Led::new(G2, S8)),
    Digit::common_cathode(G3).without_dot(),
    Digit::common_cathode(G4).without_dot(),
]);
pub const FAN: [Led; 4] = [Led::new(G5, S1), Led::new(G5, S2), Led::new(G5, S3), Led::new(G5, S4)];
pub const HEAT_ICON: Led = Led::new(G6, S1);
pub const CELSIUS_ICON: Led = Led::new(G6, S2);
pub const LOCK_ICON: Led = Led::new(G6, S3);

pub const START: Keys = Keys::K1_KS1;
pub const SET: Keys = Keys::K1_KS2;
pub const UP: Keys = Keys::K1_KS3;
pub const DOWN: Keys = Keys::K2_KS3;
pub const CHILD_LOCK: Keys = UP.union(DOWN);
assert_wiring!(
    CHIP,
    field(DIGITS),
    leds(&FAN),
    leds(&[HEAT_ICON, CELSIUS_ICON, LOCK_ICON]),
    keys(&[START, SET, UP, DOWN])
);

const HOLDS: &[(Keys, u32)] = &[(UP, 400), (DOWN, 400), (CHILD_LOCK, 3000)];
const DIM_AFTER_MS: u32 = 20_000;
const EDITING: Blink = Blink::new(600);
const SECONDS: Blink = Blink::new(1000);
const SPIN: Spinner = Spinner::new(120).with_length(2);

#[derive(Clone, Copy, PartialEq)]
enum Screen {
    Minutes,
    Temperature,
    Cooking { since_ms: u32 },
    Done,
}

pub struct Fryer<T> {
    display: Driver<Tt1628, T>,
    keypad: Keypad,
    screen: Screen,
    minutes: u32,
    celsius: u32,
    locked: bool,
}

impl<T: ReadTransport> Fryer<T> {
    pub fn new(bus: T) -> Self {
        let display = Driver::new(CHIP, bus);
        let keypad = Keypad::for_chip(&CHIP)
            .with_long_press_for(HOLDS)
            .with_fastest_repeat_ms(40)
            .with_double_click_keys(START);
        Self { display, keypad, screen: Screen::Minutes, minutes: 10, celsius: 180, locked: false }
    }

    /// One round of the main loop.
    pub fn poll(&mut self, now_ms: u32) -> Result<(), Error<T::Error>> {
        let was_dim = self.is_dim();
        for event in self.keypad.update(self.display.read_keys(), now_ms) {
            match event {
                Event::Press(_) if was_dim => self.keypad.swallow(),
                Event::LongPress(CHILD_LOCK) => self.locked = !self.locked,
                _ if self.locked => {}
                _ => self.handle(event, now_ms),
            }
        }
        if self.seconds_left(now_ms) == 0 {
            self.screen = Screen::Done;
        }

        let mut frame = Frame::new();
        let drawn = self.draw(&mut frame, now_ms);
        self.display.set_brightness(if self.is_dim() {
            Brightness::MIN
        } else {
            Brightness::MAX
        })?;
        self.display.show(&frame)?;
        Ok(drawn?)
    }

    fn handle(&mut self, event: Event, now_ms: u32) {
        use Event::{Click, DoubleClick, LongPress, Repeat};
        match (self.screen, event) {
            (_, DoubleClick(START)) | (Screen::Done, Click(_)) => self.screen = Screen::Minutes,
            (Screen::Cooking { .. }, _) => {}
            (_, Click(START)) => self.screen = Screen::Cooking { since_ms: now_ms },
            (Screen::Minutes, Click(SET)) => self.screen = Screen::Temperature,
            (Screen::Temperature, Click(SET)) => self.screen = Screen::Minutes,
            (_, Click(UP) | LongPress(UP) | Repeat(UP)) => self.adjust(1),
            (_, Click(DOWN) | LongPress(DOWN) | Repeat(DOWN)) => self.adjust(-1),
            _ => {}
        }
    }

    fn adjust(&mut self, step: i32) {
        match self.screen {
            Screen::Minutes => self.minutes = self.minutes.saturating_add_signed(step).clamp(1, 19),
            Screen::Temperature => {
                self.celsius = self.celsius.saturating_add_signed(step).clamp(80, 230)
            }
            _ => {}
        }
    }

    fn draw(&self, frame: &mut Frame, now_ms: u32) -> Result<(), DrawError> {
        frame.set(LOCK_ICON, self.locked);
        let seconds = self.seconds_left(now_ms);
        let time = Number::time(seconds / 60, seconds % 60);
        // Blinking by the idle time keeps a setting lit while its keys are pressed.
        let idle_ms = self.keypad.idle_ms();
        match self.screen {
            Screen::Minutes => {
                DIGITS.number(frame, time)?;
                EDITING.digits(frame, &DIGITS, 0..2, idle_ms);
            }
            Screen::Temperature => {
                DIGITS.number(frame, self.celsius)?;
                EDITING.digits(frame, &DIGITS, 3..4, idle_ms);
                frame.set(CELSIUS_ICON, true);
            }
            Screen::Cooking { since_ms } => {
                DIGITS.number(frame, time)?;
                SECONDS.colon(frame, &DIGITS, now_ms.wrapping_sub(since_ms));
                SPIN.leds(frame, &FAN, now_ms);
                frame.set(HEAT_ICON, true);
            }
            Screen::Done => DIGITS.text(frame, "End")?,
        }
        Ok(())
    }

    fn seconds_left(&self, now_ms: u32) -> u32 {
        let Screen::Cooking { since_ms } = self.screen else { return self.minutes * 60 };
        (self.minutes * 60).saturating_sub(now_ms.wrapping_sub(since_ms) / 1000)
    }

    fn is_dim(&self) -> bool {
        self.keypad.idle_ms() >= DIM_AFTER_MS
    }
}
