//! Counts the cycles of each change of level in a write and a key read, for `cycles/count.js`.

#![no_std]
#![no_main]

#[path = "../../../cycles/src/stopwatch.rs"]
mod stopwatch;

use core::hint::black_box;

use stopwatch::{NO_LIMIT, measure};
use tm16xx_driver::chip::{Chip, Tm1628, Tm1637, Tm1650, tm1628::Mode};
use tm16xx_driver::listen::{Emulator, Listener};

const EDGE_LIMIT: u32 = 110;
const EMULATOR_EDGE_LIMIT: u32 = 176;

/// The names of a chip's four jobs.
macro_rules! jobs {
    ($chip:literal) => {
        [
            concat!($chip, " listener, an edge within a byte"),
            concat!($chip, " listener, the end of a transfer"),
            concat!($chip, " emulator, an edge within a byte"),
            concat!($chip, " emulator, the end of a transfer"),
        ]
    };
}

struct Bench<C> {
    listener: Listener<C>,
    emulator: Emulator<C>,
    jobs: [&'static str; 4],
}

impl<C: Chip> Bench<C> {
    /// As in an interrupt, the state is in memory, and the levels are new.
    #[inline(never)]
    fn sample(&mut self, levels: [bool; 3], is_within_byte: bool) {
        let [stb, clk, dio] = black_box(levels);
        let (job, limits) = if is_within_byte {
            (0, [EDGE_LIMIT, EMULATOR_EDGE_LIMIT])
        } else {
            (1, [NO_LIMIT; 2])
        };
        let listener = black_box(&mut self.listener);
        measure(self.jobs[job], limits[0], move || listen(listener, stb, clk, dio));
        let emulator = black_box(&mut self.emulator);
        measure(self.jobs[job + 2], limits[1], move || emulate(emulator, stb, clk, dio));
    }

    fn transfer(&mut self, chip: &C, bytes: &[u8]) {
        let protocol = chip.address_map().protocol();
        let is_two_wire = protocol.has_ack();
        self.sample([true, true, true], false);
        let mut dio = !is_two_wire;
        self.sample([false, true, dio], false);
        for byte in bytes {
            let byte = if protocol.is_i2c() { byte.reverse_bits() } else { *byte };
            for clock in 0..8 + u8::from(is_two_wire) {
                self.sample([false, false, dio], true);
                dio = u16::from(byte) >> clock & 1 != 0;
                self.sample([false, false, dio], true);
                self.sample([false, true, dio], true);
            }
        }
        if is_two_wire {
            self.sample([false, false, false], false);
            self.sample([false, true, false], false);
        }
        self.sample([true, true, true], false);
    }
}

#[inline(never)]
fn listen<C: Chip>(listener: &mut Listener<C>, stb: bool, clk: bool, dio: bool) {
    listener.sample(stb, clk, dio);
}

#[inline(never)]
fn emulate<C: Chip>(emulator: &mut Emulator<C>, stb: bool, clk: bool, dio: bool) -> bool {
    emulator.sample(stb, clk, dio).into()
}

fn count<C: Chip + Copy>(chip: C, jobs: [&'static str; 4], write: &[u8], read: &[u8]) {
    let mut bench = Bench { listener: Listener::new(chip), emulator: Emulator::new(chip), jobs };
    bench.transfer(&chip, write);
    bench.emulator.set_reply(&read[1..]);
    bench.transfer(&chip, read);
    for listener in [&bench.listener, bench.emulator.listener()] {
        assert!(listener.frame().as_bytes()[0] == write[1] && listener.counts().accepted == 2);
    }
}

/// The image starts with this, which tells the emulator where to begin.
#[used]
#[unsafe(link_section = ".entry")]
static ENTRY: extern "C" fn() -> ! = _start;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    const WRITE: [u8; 15] = [0xC0, 0x5B, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13];
    count(Tm1628::new(Mode::Grids7), jobs!("TM1628"), &WRITE, &[0x42, 1, 0, 0, 0, 0x10]);
    count(Tm1637, jobs!("TM1637"), &WRITE[..7], &[0x42, 0xF5]);
    count(Tm1650, jobs!("TM1650"), &[0x68, 0x5B], &[0x4F, 0x65]);
    stopwatch::finish()
}
