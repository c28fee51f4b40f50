//! The jobs whose polls are counted.

#![no_std]
#![no_main]

mod acking_chip;
mod board;
mod executor;

use core::hint::black_box;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use acking_chip::AckingChip;
use board::{Delay, Dio, Output};
use executor::{NO_LIMIT, measure};
use tm16xx_driver::chip::{KeyScan, Tm1637, Tm1638};
use tm16xx_driver::{Frame, Keys, Timing, asynch, transport};
use tm1637_embedded_hal::TM1637Builder;

const LIMIT: u32 = 2_400;

/// Starts the display, changes every digit and then one, and reads the keys.
async fn exercise(chip: impl KeyScan, bus: impl asynch::ReadTransport) -> bool {
    let mut display = asynch::Driver::new(chip, bus);
    let all_digits = Frame::from_bytes([0x3F; 16]);
    let mut one_digit = [0x3F; 16];
    one_digit[10] = 0x06;
    display.refresh().await.is_ok()
        && display.show(black_box(&all_digits)).await.is_ok()
        && display.show(black_box(&Frame::from_bytes(one_digit))).await.is_ok()
        && display.read_keys().await.is_ok_and(|keys| keys == Keys::empty())
}

fn tm1637(lines: &[AtomicBool; 3]) {
    let [_, clk, dio] = lines;

    // At a fixed timing, only an ACK is read while CLK is low.
    let acknowledge = || clk.load(Relaxed);
    let chip = Dio { line: Output(dio), is_high: &acknowledge };
    let bus = asynch::TwoWire::new(Output(clk), chip, Delay).with_timing(Timing::DEFAULT);
    measure("TM1637, at a fixed timing", LIMIT, exercise(Tm1637, bus));

    let chip = AckingChip::default();
    let bus = asynch::TwoWire::new(chip.clk(), chip.dio(), Delay);
    measure("TM1637, with automatic timing", LIMIT, exercise(Tm1637, bus));

    let blocking = |timing| {
        let chip = Dio { line: Output(dio), is_high: &acknowledge };
        transport::TwoWire::new(Output(clk), chip, Delay).with_timing(black_box(timing))
    };
    let name = "TM1637, blocking, with waits that take no time";
    measure(name, NO_LIMIT, exercise(Tm1637, blocking(Timing::DEFAULT)));
    for (name, timing, byte_limit) in [
        ("the transport alone, for 7 bytes at Timing::DEFAULT", Timing::DEFAULT, 1200),
        ("the same at Timing::FAST", Timing::FAST, 1000),
    ] {
        let mut bus = blocking(timing);
        let packet = transport::Packet::new(0xC0, black_box(&[0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D]));
        let mut write =
            || packet.is_some_and(|it| transport::Transport::write(&mut bus, it).is_ok());
        // The first transfer also brings the lines to idle.
        assert!(write());
        measure(name, 7 * byte_limit, async { write() });
    }

    let builder = TM1637Builder::new(Output(clk), Output(dio), Delay);
    let mut display = builder.build_async::<6>();
    measure("TM1637, by tm1637-embedded-hal 0.5.2, which reads no ACK or keys", NO_LIMIT, async {
        display.init().await.is_ok()
            && display.display_slice(0, black_box(&[0x3F; 6])).await.is_ok()
            && display.display_slice(5, black_box(&[0x06])).await.is_ok()
    });
}

fn tm1638(lines: &[AtomicBool; 3]) {
    let [stb, clk, dio] = lines;
    // The reply is zeros, and the idle line is high.
    let no_keys = || stb.load(Relaxed);
    let chip = Dio { line: Output(dio), is_high: &no_keys };
    let bus = asynch::Tm16xx::new(Output(stb), Output(clk), chip, Delay);
    measure("TM1638", LIMIT, exercise(Tm1638, bus));
}

/// The image starts with this, which tells the emulator where to begin.
#[used]
#[unsafe(link_section = ".entry")]
static ENTRY: extern "C" fn() -> ! = _start;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let lines = [true; 3].map(AtomicBool::new);
    tm1637(black_box(&lines));
    tm1638(black_box(&lines));
    executor::finish()
}
