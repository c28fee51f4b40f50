//! Two 8 × 8 TM1640 boards scroll one text, in the terminal: the real driver on simulated chips.
//!
//! ```text
//! cargo run --example matrix_sign --features embedded-graphics,sim [-- TEXT]
//! ```

use std::io::{IsTerminal, stdout};
use std::thread::sleep;
use std::time::Duration;

use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_1::FONT_5X8};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use tm16xx_driver::board::tm1640_matrix_8x8::{MATRIX, driver};
use tm16xx_driver::panel::MatrixSpan;
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::{Frame, Grid, Led, Seg};

/// The board on the right is mounted upside down, so that its pins are at the far end.
const SIGN: MatrixSpan<2> = MatrixSpan::new([MATRIX, MATRIX.rotated().rotated()]);
const STYLE: MonoTextStyle<BinaryColor> = MonoTextStyle::new(&FONT_5X8, BinaryColor::On);
const STEP: Duration = Duration::from_millis(60);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::env::args().nth(1).unwrap_or("Door open".into());
    let chips = [Sim::new(Model::TM1640), Sim::new(Model::TM1640)];
    let mut drivers = chips.each_ref().map(|chip| driver(chip.clk(), chip.dio(), chip.delay()));

    let right_edge = SIGN.size().width as i32;
    let mut longest_step_ns = 0;
    for x in (i32::MIN..right_edge).rev() {
        let mut frames = [Frame::new(); 2];
        let line = Text::with_baseline(&text, Point::new(x, 0), STYLE, Baseline::Top);
        let Ok(end) = line.draw(&mut SIGN.target(&mut frames));

        let before_ns = chips[0].now_ns();
        for (driver, frame) in drivers.iter_mut().zip(&frames) {
            driver.show(frame)?;
        }
        longest_step_ns = longest_step_ns.max(chips[0].now_ns() - before_ns);

        print_boards(chips[0].lit(), chips[1].lit());
        if end.x <= 0 {
            break;
        }
        if stdout().is_terminal() {
            sleep(STEP);
            // Back to the top of the picture.
            print!("\x1B[9A");
        }
    }
    println!("The longest step took {} µs for a chip.", longest_step_ns / 1000);
    Ok(())
}

/// Prints the LEDs where they are on the boards, which have GRID1 at the bottom and SEG1 at the left.
fn print_boards(left: Frame, right: Frame) {
    let pixel = |frame: Frame, grid: usize, seg: usize| {
        if frame.get(Led::new(Grid::ALL[grid], Seg::ALL[seg])) { "# " } else { ". " }
    };
    for y in 0..8 {
        let left: String = (0..8).map(|x| pixel(left, 7 - y, x)).collect();
        let right: String = (0..8).map(|x| pixel(right, y, 7 - x)).collect();
        println!("{left}{}", right.trim_end());
    }
    println!();
}
