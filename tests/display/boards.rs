//! Each board's `display`, against the RAM that other drivers write.

use std::sync::Mutex;

use embassy_futures::block_on;
use tm16xx_driver::board::*;
use tm16xx_driver::sim::{Delay, DelayKind, Model, Pin, Sim};
use tm16xx_driver::{Brightness, Frame, Timing};

use crate::clock;

#[test]
fn every_board_shows_a_text_blocking_and_awaiting() {
    macro_rules! check {
        ($board:ident, $model:ident, [$($pin:ident),+], $text:literal, $ram:expr) => {
            let (blocking, awaiting) = (Sim::new(Model::$model), Sim::new(Model::$model));
            $board::display($(blocking.$pin(),)+ blocking.delay()).text($text).unwrap();
            let mut display = $board::async_display($(awaiting.$pin(),)+ awaiting.delay());
            block_on(display.text($text)).unwrap();
            for sim in [blocking, awaiting] {
                assert!(sim.ram().starts_with(&$ram), "{}: {:02X?}", stringify!($board), sim.ram());
                assert_eq!(sim.violations(), []);
            }
        };
    }
    check!(tm1637_clock, TM1637, [clk, dio], "12:34", [0x06, 0xDB, 0x4F, 0x66]);
    check!(tm1637_4_digits, TM1637, [clk, dio], "1.234", [0x86, 0x5B, 0x4F, 0x66]);
    check!(tm1637_6_digits, TM1637, [clk, dio], "123456", [0x4F, 0x5B, 0x06, 0x7D, 0x6D, 0x66]);
    check!(tm1640_16_digits, TM1640, [clk, dio], "1234", [0x06, 0x5B, 0x4F, 0x66]);
    check!(tm1650_4_digits, TM1650, [clk, dio], "1234", [0x06, 0x5B, 0x4F, 0x66]);
    check!(led_and_key, TM1638, [stb, clk, dio], "12", [0x06, 0, 0x5B, 0]);
    check!(jy_lkm1638, TM1638, [stb, clk, dio], "12", [0x06, 0, 0x5B, 0]);
    check!(qyf_tm1638, TM1638, [stb, clk, dio], "1", [0, 0, 0x80, 0, 0x80, 0]);
}

/// The time that `job` takes on the simulator's clock.
fn duration_us(sim: &Sim, job: impl FnOnce()) -> u64 {
    let start_ns = sim.now_ns();
    job();
    (sim.now_ns() - start_ns) / 1000
}

#[test]
fn two_wire_boards_are_quick_unless_they_are_given_another_timing() {
    let (sim, mut display) = clock();
    display.number(1).unwrap();
    assert!(duration_us(&sim, || display.number(2).unwrap()) < 450);

    let mut display = display.with_brightness(2).with_timing(Timing::DEFAULT);
    display.number(3).unwrap();
    assert!(duration_us(&sim, || display.number(4).unwrap()) > 5000);
    assert_eq!(sim.brightness(), Brightness::new(2));

    let mut display = display.with_auto_timing();
    display.number(5).unwrap();
    assert!(duration_us(&sim, || display.number(6).unwrap()) < 450);

    let sim = Sim::new(Model::TM1640);
    let mut display = tm1640_16_digits::display(sim.clk(), sim.dio(), sim.delay());
    assert!(duration_us(&sim, || display.text("8888888888888888").unwrap()) < 1100);
}

#[test]
fn a_matrix_takes_a_frame_in_about_a_millisecond_and_is_right_on_any_tick() {
    for (kind, limit_us) in [
        (DelayKind::Exact, 1100),
        (DelayKind::RoundsDown { tick_ns: 1000 }, 1100),
        (DelayKind::Early { tick_ns: 30_518 }, 35_000),
    ] {
        let (sim, frame) = (Sim::new(Model::AIP1640), Frame::from_bytes([0xA5; 16]));
        sim.set_delay_kind(kind);
        let mut matrix = tm1640_matrix_16x8::driver(sim.clk(), sim.dio(), sim.delay());
        assert!(duration_us(&sim, || matrix.show(&frame).unwrap()) < limit_us, "{kind:?}");
        assert_eq!((sim.lit(), sim.violations()), (frame, vec![]));
    }
}

#[test]
fn a_display_can_be_kept_in_a_struct_and_turned_over() {
    struct Appliance {
        panel: Mutex<led_and_key::Display<Pin, Pin, Pin, Delay>>,
    }
    let sim = Sim::new(Model::TM1638);
    let display = led_and_key::display(sim.stb(), sim.clk(), sim.dio(), sim.delay())
        .with_timing(Timing::FAST)
        .with_field(led_and_key::DIGITS.upside_down());
    let appliance = Appliance { panel: Mutex::new(display) };
    appliance.panel.lock().unwrap().text("7").unwrap();
    // D, E and F of the last digit.
    assert_eq!(sim.ram()[14], 0x38);
}

#[test]
fn another_timing_keeps_the_picture() {
    let (sim, mut display) = clock();
    display.text("12:34").unwrap();
    display.with_timing(Timing::SLOW).with_auto_timing().refresh().unwrap();
    assert_eq!(tm1637_clock::DIGITS.read(&sim.lit()), "12:34");

    let mut display = tm1637_clock::async_display(sim.clk(), sim.dio(), sim.delay());
    block_on(display.text("21°C")).unwrap();
    block_on(display.with_timing(Timing::SLOW).set_brightness(1)).unwrap();
    assert_eq!(tm1637_clock::DIGITS.read(&sim.lit()), "21°C");
}
