//! The async display does what the blocking one does.

use std::pin::pin;
use std::task::{Context, Waker};

use embassy_futures::block_on;
use tm16xx_driver::board::tm1637_clock::{self, DIGITS};
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::{Grid, Keys, Led, Seg, Timing};

#[test]
fn both_displays_give_the_same_results_and_transfers() {
    macro_rules! script {
        ($make:ident $(, $await:tt)?) => {{
            let sim = Sim::new(Model::TM1637);
            let mut display = tm1637_clock::$make(sim.clk(), sim.dio(), sim.delay())
                .with_field(DIGITS.slice(0..3))
                .with_brightness(1)
                .with_timing(Timing::SLOW);
            sim.press(Keys::K1_KS3);
            let mut results = vec![
                display.text("1234")$(.$await)?,
                display.number(-7)$(.$await)?,
                display.number_with_unit(21, "°")$(.$await)?,
                display.scroll("012345", 500, 250)$(.$await)?,
                display.set_led(Led::new(Grid::G4, Seg::S1), true)$(.$await)?,
                display.set_led(Led::new(Grid::G7, Seg::S1), true)$(.$await)?,
                display.set_brightness(5)$(.$await)?,
                display.refresh_if_due(0)$(.$await)?,
                display.refresh_if_due(1000)$(.$await)?,
                display.clear()$(.$await)?,
                display.set_enabled(false)$(.$await)?,
            ];
            sim.advance_ms(10);
            assert_eq!(display.read_keys()$(.$await)?, Ok(Keys::K1_KS3));
            sim.unplug();
            results.push(display.refresh()$(.$await)?);
            let transfers: Vec<_> = sim.transfers().iter().map(|it| it.bytes().to_vec()).collect();
            (results, transfers)
        }};
    }
    assert_eq!(script!(display), block_on(async { script!(async_display, await) }));
}

#[test]
fn a_text_whose_future_is_dropped_appears_at_the_next_call() {
    let sim = Sim::new(Model::TM1637);
    let mut display = tm1637_clock::async_display(sim.clk(), sim.dio(), sim.delay());
    assert!(pin!(display.text("12:34")).poll(&mut Context::from_waker(Waker::noop())).is_pending());
    block_on(display.read_keys()).unwrap();
    assert_eq!(DIGITS.read(&sim.lit()), "12:34");
}
