//! Counts the cycles of each of a `Reader`'s updates, for `cycles/count.js`.

#![no_std]
#![no_main]

#[path = "../hot_tub.rs"]
mod hot_tub;
#[path = "../../../cycles/src/stopwatch.rs"]
#[expect(dead_code, reason = "every job here has a limit")]
mod stopwatch;

use core::hint::black_box;

use hot_tub::{DIGITS, ERROR, HEATER, ICONS, READOUTS, REMAINING, TARGET, WATER};
use stopwatch::measure;
use tm16xx_driver::Frame;
use tm16xx_driver::chip::{Tm1628, tm1628::Mode};
use tm16xx_driver::listen::{IconState, Listener, Reader, Value};

const STEADY_LIMIT: u32 = 12_800;
const UPDATE_LIMIT: u32 = 257_000;

const STEP_MS: usize = 20;
/// Long enough for any reading to be proven.
const SCENE_MS: usize = 2000;

struct Bench {
    listener: Listener<Tm1628>,
    reader: Reader<'static, 4, 2>,
    now_ms: u32,
}

impl Bench {
    /// Shows the two texts in turn, each for half a second. The heater is lit with the first.
    fn play(&mut self, texts: [&str; 2], job: &str, limit: u32) {
        for ms in (0..SCENE_MS).step_by(STEP_MS) {
            let text = texts[ms / 500 % 2];
            let mut frame = Frame::new();
            DIGITS.text(&mut frame, text).unwrap();
            frame.set(HEATER, text == texts[0]);
            let mut write = [0xC0; 15];
            write[1..].copy_from_slice(&frame.as_bytes()[..14]);
            self.listener.transfer(&write);

            self.now_ms += STEP_MS as u32;
            let Self { listener, reader, now_ms } = black_box(&mut *self);
            measure(job, limit, || reader.update(listener, *now_ms));
        }
    }
}

/// The image starts with this, which tells the emulator where to begin.
#[used]
#[unsafe(link_section = ".entry")]
static ENTRY: extern "C" fn() -> ! = _start;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    const ANY: &str = "Reader, any update";
    let listener = Listener::new(Tm1628::new(Mode::Grids7));
    let mut bench = Bench { listener, reader: Reader::new(&READOUTS, &ICONS), now_ms: 0 };

    bench.play(["34"; 2], ANY, UPDATE_LIMIT);
    bench.play(["34"; 2], "Reader, an update of a steady display", STEADY_LIMIT);
    assert!(bench.reader.value(&WATER) == Some(Value::Number(34, 0)));

    bench.play(["38", ""], ANY, UPDATE_LIMIT);
    assert!(bench.reader.value(&TARGET) == Some(Value::Number(38, 0)));
    assert!(bench.reader.icon(HEATER) == Some(IconState::Blinking));

    bench.play(["10:08", "1008"], ANY, UPDATE_LIMIT);
    assert!(matches!(bench.reader.value(&REMAINING), Some(Value::Time(_))));

    bench.play(["Er05"; 2], ANY, UPDATE_LIMIT);
    assert!(matches!(bench.reader.value(&ERROR), Some(Value::Text(_))));
    stopwatch::finish()
}
