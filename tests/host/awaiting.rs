//! `asynch::Tm16xx`, which awaits every wait. The tests of faults and cancelling run on it too.

use tm16xx_driver::chip::Tm1638;
use tm16xx_driver::sim::{DelayKind, Model, Sim};
use tm16xx_driver::{Driver, Keys, Timing, asynch};

use crate::polling::{edges, finish};
use crate::support::{FOUR, frame_of};

#[test]
fn it_makes_the_edges_of_the_blocking_transport_at_the_same_times() {
    const TICK_NS: u32 = 30_518;
    for (timing, kind) in [
        (Timing::FAST, DelayKind::Exact),
        (Timing::DEFAULT, DelayKind::Early { tick_ns: 1000 }),
        (Timing::DEFAULT.with_tick_ns(TICK_NS), DelayKind::Early { tick_ns: TICK_NS }),
    ] {
        let [blocked, awaited] = [Model::TM1638; 2].map(Sim::new);
        for sim in [&blocked, &awaited] {
            sim.set_delay_kind(kind);
            sim.press(Keys::K3_KS5);
            sim.advance_ms(10);
        }
        let frame = frame_of(&FOUR, "12.34");

        let mut display = Driver::new(Tm1638, blocked.bus().with_timing(timing));
        display.show(&frame).unwrap();
        display.read_keys().unwrap();

        let bus = asynch::Tm16xx::new(awaited.stb(), awaited.clk(), awaited.dio(), awaited.delay());
        let mut display = asynch::Driver::new(Tm1638, bus.with_timing(timing));
        finish(&awaited, display.show(&frame)).unwrap();
        assert_eq!(finish(&awaited, display.read_keys()), Ok(Keys::K3_KS5));

        assert_eq!((awaited.lit(), awaited.violations()), (frame, vec![]));
        assert!(edges(&awaited) == edges(&blocked), "{timing:?}");
    }
}
