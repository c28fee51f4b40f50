//! A TT1628 with seven digits.

use embedded_hal::delay::DelayNs;
use tm16xx::prelude::{TM16xx, TM1628};
use tm16xx_driver::Timing;
use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
use tm16xx_driver::sim::{Model, Sim};
use tmledkey_hal_drv::{TM1638_BUS_DELAY_US, tm_read_bytes_3wire, tm_send_bytes_3wire};

use crate::old::Old;
use crate::{Contender, Job, NEW_DIGIT, Panel, this_crate};

const PANEL: Panel = Panel {
    model: Model::TT1628,
    digits: 7,
    // In a key read, tWAIT takes the place of a high phase.
    minimum_ns: [
        minimum_ns(18, 4),
        minimum_ns(14, 1),
        minimum_ns(2, 1),
        0,
        minimum_ns(6, 1) + 1500,
    ],
};

const fn minimum_ns(bytes: u64, transfers: u64) -> u64 {
    8000 * bytes + 1500 * transfers
}

pub fn compare() {
    for (name, timing) in [("Timing::FAST", Timing::FAST), ("the default timing", Timing::DEFAULT)]
    {
        PANEL.measure(&format!("tm16xx-driver at {name}"), |sim| {
            this_crate(Tt1628::new(Mode::Grids7), sim.bus().with_timing(timing), PANEL.digits)
        });
    }
    PANEL.measure("tm16xx 0.1.3", tm16xx);
    PANEL.measure("tmledkey-hal-drv 0.1.1 at its 1 µs setting for the TM1638", tmledkey);
}

/// It writes digit by digit, and has no key read.
fn tm16xx(sim: &Sim) -> Contender {
    let mut display = TM1628::new(Old(sim.delay()), Old(sim.dio()), Old(sim.clk()), Old(sim.stb()));
    Box::new(move |job| match job {
        Job::StartUp => display.clear().and_then(|()| display.setup(true, 7)).is_ok(),
        Job::OneDigit => display.set_segments(0, NEW_DIGIT).is_ok(),
        Job::KeyRead => false,
        _ => (0..7).all(|digit| {
            display.set_segments(digit, job.frame(7).as_bytes()[2 * usize::from(digit)]).is_ok()
        }),
    })
}

/// It sends whatever bytes it is given, so it gets the fewest. It reads four key bytes at most.
fn tmledkey(sim: &Sim) -> Contender {
    let (mut dio, mut clk, mut stb, mut delay) =
        (Old(sim.dio()), Old(sim.clk()), Old(sim.stb()), sim.delay());
    let mut wait = move |us: u16| delay.delay_us(us.into());
    Box::new(move |job| {
        let write = |len: usize| [&[0xC0], &job.frame(7).as_bytes()[..len]].concat();
        let transfers = match job {
            Job::StartUp => vec![vec![0x03], vec![0x40], write(14), vec![0x8F]],
            Job::AllDigits | Job::Unchanged => vec![write(13)],
            Job::OneDigit => vec![write(1)],
            Job::KeyRead => {
                return tm_read_bytes_3wire(
                    &mut dio,
                    &mut clk,
                    &mut stb,
                    &mut wait,
                    TM1638_BUS_DELAY_US,
                    4,
                )
                .is_ok();
            }
        };
        transfers.iter().all(|bytes| {
            tm_send_bytes_3wire(&mut dio, &mut clk, &mut stb, &mut wait, TM1638_BUS_DELAY_US, bytes)
                .is_ok()
        })
    })
}
