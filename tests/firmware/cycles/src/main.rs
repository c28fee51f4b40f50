//! The jobs whose cycles are counted. The optimiser can see neither their arguments nor their
//! wiring, and each result is checked.

#![no_std]
#![no_main]

mod baseline;
mod stopwatch;

use core::convert::Infallible;
use core::hint::black_box;

use embedded_hal::{delay::DelayNs, digital};
use stopwatch::{NO_LIMIT, measure};
use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::*;
use tm16xx_driver::keypad::Keypad;
use tm16xx_driver::panel::{Digit, DrawError, Field, Number, Segments};
use tm16xx_driver::{
    Driver, Frame, Grid, Keys, Led, Seg, Tm16xx,
    chip::{Chip, Tt1628, tt1628},
};
use tm1637_embedded_hal::{formatters, str::StrParser};

const FOUR: Field = Field::row(Digit::common_cathode(G1), 4);
const EIGHT: Field = Field::row(Digit::common_cathode(G1), 8);
const ANODE: Field = Field::row(Digit::common_anode(S1), 4);
const SCATTERED: Field = Field::new(&[scattered(0), scattered(1), scattered(2), scattered(3)]);
const SIXTEEN: Field =
    Field::row(Digit::sixteen_segment(G1).with(Segments::DOT, Led::new(G5, S1)), 4);
const UPSIDE_DOWN: Field = SCATTERED.upside_down();

/// "-18.5" in the usual seven-segment code.
const READING: [u8; 4] = [0x40, 0x06, 0xFF, 0x6D];
const LONG_TEXT: &str = "The door is open. Close it and press START to go on, or hold STOP for three seconds to cancel it all";
const _: () = assert!(LONG_TEXT.len() == 100);

/// A digit whose LEDs follow no pattern of pins.
const fn scattered(digit: usize) -> Digit {
    let (mut leds, mut segment) = ([Led::new(G1, S1); 8], 0);
    while segment < leds.len() {
        let bit = ((8 * digit + segment) * 37 + 11) % 128;
        leds[segment] = Led::new(Grid::ALL[bit / 16], Seg::ALL[bit % 16]);
        segment += 1;
    }
    Digit::from_leds(leds)
}

/// Counts one drawing call, and checks the segments that it leaves in each digit.
fn draw(
    name: &str,
    limit: u32,
    field: &Field,
    expected: &[u8],
    job: impl FnOnce(&Field, &mut Frame) -> Result<(), DrawError>,
) {
    let mut frame = Frame::from_bytes([0xFF; 16]);
    assert!(measure(name, limit, || job(black_box(field), black_box(&mut frame))).is_ok());
    let shown = (0..field.width()).filter_map(|position| field.get_digit(&frame, position));
    assert!(shown.map(|segments| segments.bits() as u8).eq(expected.iter().copied()));
}

fn numbers() {
    for (name, field) in [
        ("fixed(-185, 1) on 4 digits, common cathode", &FOUR),
        ("the same, common anode", &ANODE),
        ("the same, any LED for any segment", &SCATTERED),
        ("the same, and upside down", &UPSIDE_DOWN),
    ] {
        draw(name, 7200, field, &READING, |field, frame| {
            field.number(frame, Number::fixed(black_box(-185), black_box(1)))
        });
    }
    // The same characters in the sixteen-segment font, of which the low byte is checked.
    let name = "the same, on sixteen segments";
    draw(name, 7200, &SIXTEEN, &[0x40, 0x09, 0xFF, 0x6D], |field, frame| {
        field.number(frame, Number::fixed(black_box(-185), black_box(1)))
    });
    let one_to_eight = [0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F];
    draw("int(12345678) on 8 digits", 11_500, &EIGHT, &one_to_eight, |field, frame| {
        field.number(frame, Number::int(black_box(12_345_678)))
    });
    draw("float(-18.5, 1) on 4 digits", 6400, &FOUR, &READING, |field, frame| {
        field.number(frame, Number::float(black_box(-18.5), black_box(1)))
    });
}

fn texts() {
    draw("\"Err1\" on 4 digits", 4900, &FOUR, &[0x79, 0x50, 0x50, 0x06], |field, frame| {
        field.text(frame, black_box("Err1"))
    });
    let hello = [0x76, 0x79, 0x38, 0x38, 0x3F, 0x00, 0x86, 0x5B];
    draw("\"HELLO 1.2\" on 8 digits", 9600, &EIGHT, &hello, |field, frame| {
        field.text(frame, black_box("HELLO 1.2"))
    });

    // " or hold", 50 digits in: the two marks before it take none.
    let in_view = [0x00, 0x5C, 0x50, 0x00, 0x74, 0x5C, 0x30, 0x5E];
    let name = "scroll, halfway through 100 characters, on 8 digits";
    draw(name, 50_600, &EIGHT, &in_view, |field, frame| {
        field.scroll(frame, black_box(LONG_TEXT), black_box(50 * 250), black_box(250_u32))
    });
}

/// A pin or a delay that does nothing.
struct Unconnected;

impl digital::ErrorType for Unconnected {
    type Error = Infallible;
}

impl digital::OutputPin for Unconnected {
    fn set_low(&mut self) -> Result<(), Infallible> {
        black_box(Ok(()))
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        black_box(Ok(()))
    }
}

impl DelayNs for Unconnected {
    fn delay_ns(&mut self, ns: u32) {
        black_box(ns);
    }
}

fn show() {
    fn again(name: &str, chip: impl Chip, frame: Frame) {
        let bus = Tm16xx::new(Unconnected, Unconnected, Unconnected, Unconnected);
        let mut display = Driver::new(chip, bus);
        assert!(display.show(&frame).is_ok());
        assert!(measure(name, 820, || black_box(&mut display).show(black_box(&frame))).is_ok());
    }
    let (tt1628, all_on) = (Tt1628::new(tt1628::Mode::Grids7), Frame::from_bytes([0xFF; 16]));
    let digits = Frame::from_bytes([0x06, 0, 0x5B, 0, 0x4F, 0, 0x66, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    again("show of an unchanged frame", tt1628, digits);
    again("the same, with LEDs that the chip lacks", tt1628, all_on);
}

fn keys() {
    for (name, limit, keys) in [
        ("Keypad::update and its events, no key down", 3300, Keys::empty()),
        ("the same, one key held", 3300, Keys::K3_KS10),
    ] {
        let mut keypad = Keypad::for_chip(&Tt1628::new(tt1628::Mode::Grids7)).with_start_up_ms(0);
        let mut poll = |keys, now_ms| {
            let mut count = 0;
            for event in black_box(&mut keypad).update(black_box(keys), black_box(now_ms)) {
                black_box(event);
                count += 1;
            }
            count
        };
        let presses = poll(Keys::empty(), 0) + poll(keys, 100) + poll(keys, 200);
        assert!(presses == keys.bits().count_ones());
        assert!(measure(name, limit, || poll(keys, 210)) == 0);
    }
}

fn others() {
    let mut ram = [0; 16];
    measure("baseline: -18.5 from a lookup table, for one board", NO_LIMIT, || {
        baseline::fixed(black_box(&mut ram), black_box(-185), black_box(1));
    });
    assert!(ram.iter().step_by(2).take(4).eq(&READING));

    let digits = measure("tm1637-embedded-hal: i16_to_4digits(-185)", NO_LIMIT, || {
        formatters::i16_to_4digits(black_box(-185))
    });
    assert!(digits == READING.map(|digit| digit & 0x7F));
    let digits = measure("tm1637-embedded-hal: f32_to_6digits(-18.5, 1)", NO_LIMIT, || {
        formatters::f32_to_6digits(black_box(-18.5), black_box(1))
    });
    assert!(READING.iter().all(|digit| digits.contains(digit)));
    let digits = measure("tm1637-embedded-hal: StrParser on \"Err1\"", NO_LIMIT, || {
        let mut parser = StrParser::new(black_box("Err1"));
        core::array::from_fn(|_| parser.next().unwrap_or(0))
    });
    assert!(digits == [0x79, 0x50, 0x50, 0x06]);
}

/// The image starts with this, which tells the emulator where to begin.
#[used]
#[unsafe(link_section = ".entry")]
static ENTRY: extern "C" fn() -> ! = _start;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    numbers();
    texts();
    show();
    keys();
    others();
    stopwatch::finish()
}
