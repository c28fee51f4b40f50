//! Models of what real HALs do, read from their sources.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Waker};

use embassy_futures::{block_on, yield_now};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::spi::{ErrorType, SpiBus};
use embedded_hal_bus::spi::ExclusiveDevice;
use tm16xx_driver::chip::Tm1638;
use tm16xx_driver::sim::{self, DelayKind, Line, Model, PinFault, Sim};
use tm16xx_driver::transport::{SharedBus, Spi};
use tm16xx_driver::{Driver, Error, Frame, Keys, Timing, Tm16xx, asynch};

use crate::embassy_time::{EmbassyTime, TICK_NS};

const OLD: Frame = Frame::from_bytes([1; 16]);
/// Its bytes are test mode and other commands, should one of them ever start a transfer.
const NEW: Frame =
    Frame::from_bytes([0x48, 2, 0x41, 3, 0xC9, 0, 0x80, 2, 0x4C, 3, 0x42, 0, 0x48, 2, 0x84, 0]);

/// The RP2040's SPI under embassy-rp. DMA feeds an eight-byte FIFO, and dropping a future stops
/// only the DMA: the FIFO goes on shifting, and what it receives waits for the next read.
struct Rp2040 {
    sim: Sim,
    phase_ns: u32,
    to_send: VecDeque<u8>,
    received: VecDeque<u8>,
    /// The byte being shifted, and the phases that it has left.
    shifting: (u8, u8),
    rest_of_phase_ns: u32,
}

impl Rp2040 {
    const FIFO: usize = 8;

    fn is_busy(&self) -> bool {
        !self.to_send.is_empty() || self.shifting.1 > 0 || self.rest_of_phase_ns > 0
    }

    fn run_for(&mut self, mut ns: u32) {
        while ns > 0 {
            if self.rest_of_phase_ns == 0 && self.is_busy() {
                self.edge();
            }
            let step_ns = if self.is_busy() { ns.min(self.rest_of_phase_ns) } else { ns };
            self.sim.delay().delay_ns(step_ns);
            self.rest_of_phase_ns = self.rest_of_phase_ns.saturating_sub(step_ns);
            ns -= step_ns;
        }
    }

    fn edge(&mut self) {
        if self.shifting.1 == 0 {
            self.shifting = (self.to_send.pop_front().unwrap(), 16);
        }
        let (byte, phases) = &mut self.shifting;
        self.sim.clk().set_state((*phases % 2 == 1).into()).unwrap();
        if *phases % 2 == 0 {
            self.sim.dio().set_state((*byte & 0x80 != 0).into()).unwrap();
        } else {
            *byte = *byte << 1 | u8::from(self.sim.dio().is_high().unwrap());
        }
        *phases -= 1;
        if *phases == 0 && self.received.len() < Self::FIFO {
            self.received.push_back(*byte);
        }
        self.rest_of_phase_ns = self.phase_ns;
    }
}

/// Its SPI bus, and a delay during which the peripheral runs on.
#[derive(Clone)]
struct EmbassyRp(Rc<RefCell<Rp2040>>);

impl EmbassyRp {
    async fn wait_until(&self, is_done: impl Fn(&Rp2040) -> bool) {
        while !is_done(&self.0.borrow()) {
            yield_now().await;
            let mut chip = self.0.borrow_mut();
            let phase_ns = chip.phase_ns;
            chip.run_for(phase_ns);
        }
    }
}

impl ErrorType for EmbassyRp {
    type Error = PinFault;
}

impl embedded_hal_async::spi::SpiBus for EmbassyRp {
    async fn write(&mut self, words: &[u8]) -> Result<(), PinFault> {
        for &byte in words {
            self.wait_until(|chip| chip.to_send.len() < Rp2040::FIFO).await;
            self.0.borrow_mut().to_send.push_back(byte);
        }
        self.wait_until(|chip| !chip.is_busy()).await;
        self.0.borrow_mut().received.clear();
        Ok(())
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), PinFault> {
        self.0.borrow_mut().to_send.extend(&*words);
        for word in words {
            self.wait_until(|chip| !chip.received.is_empty()).await;
            *word = self.0.borrow_mut().received.pop_front().unwrap();
        }
        Ok(())
    }

    async fn flush(&mut self) -> Result<(), PinFault> {
        Ok(())
    }

    async fn read(&mut self, _: &mut [u8]) -> Result<(), PinFault> {
        unreachable!("the transport reads in place")
    }

    async fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), PinFault> {
        unreachable!("the transport reads in place")
    }
}

impl embedded_hal_async::delay::DelayNs for EmbassyRp {
    async fn delay_ns(&mut self, ns: u32) {
        yield_now().await;
        self.0.borrow_mut().run_for(ns);
    }
}

type OnRp2040 =
    asynch::Driver<Tm1638, Spi<ExclusiveDevice<EmbassyRp, sim::Pin, EmbassyRp>, EmbassyRp>>;

fn on_rp2040(sim: &Sim, hz: u32, timing: Timing) -> OnRp2040 {
    let hal = EmbassyRp(Rc::new(RefCell::new(Rp2040 {
        sim: sim.clone(),
        phase_ns: 500_000_000 / hz,
        to_send: VecDeque::new(),
        received: VecDeque::new(),
        shifting: (0, 0),
        rest_of_phase_ns: 0,
    })));
    let device = ExclusiveDevice::new(hal.clone(), sim.stb(), hal.clone()).unwrap();
    let mut display = asynch::Driver::new(Tm1638, Spi::new(device, hal).with_timing(timing));
    block_on(display.show(&OLD)).unwrap();
    display
}

/// Polls a future so many times and drops it. Tells whether it had finished.
fn finishes_within(polls: usize, future: impl Future) -> bool {
    let mut future = pin!(future);
    (0..polls).any(|_| future.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_ready())
}

/// How many cancel points of a `show` end wrong after a `refresh`, and how many there are.
fn bad_cancel_points(hz: u32, timing: Timing) -> (usize, usize) {
    let outcomes = (1..).map_while(|polls| {
        let sim = Sim::new(Model::TM1638);
        let mut display = on_rp2040(&sim, hz, timing);
        if finishes_within(polls, display.show(&NEW)) {
            return None;
        }
        // The wait for the FIFO can be dropped too.
        finishes_within(polls % 3, display.refresh());
        block_on(display.refresh()).unwrap();
        Some(sim.lit() != NEW || !sim.violations().is_empty())
    });
    outcomes.fold((0, 0), |(bad, all), is_bad| (bad + usize::from(is_bad), all + 1))
}

#[test]
fn embassy_rp_recovers_from_every_cancel_point() {
    for (hz, timing) in [
        (250_000, Timing::DEFAULT),
        (100_000, Timing::DEFAULT),
        (250_000, Timing::FAST),
        (20_000, Timing::from_hz(20_000).unwrap()),
    ] {
        let (bad, all) = bad_cancel_points(hz, timing);
        assert!(bad == 0 && all > 270, "{bad} of {all} at {hz} Hz");
    }
    // A slower clock needs a timing to match, which also shows that the model has the fault.
    assert!(bad_cancel_points(20_000, Timing::DEFAULT).0 > 200);
}

#[test]
fn embassy_rp_takes_no_stale_byte_for_a_key() {
    for (polls, was_unplugged) in (1..300).flat_map(|polls| [(polls, false), (polls, true)]) {
        let sim = Sim::new(Model::TM1638);
        let mut display = on_rp2040(&sim, 250_000, Timing::DEFAULT);
        if was_unplugged {
            sim.unplug();
            assert_eq!(block_on(display.read_keys()), Err(Error::NoReply));
            sim.plug_in();
        }
        finishes_within(polls, async {
            display.read_keys().await.unwrap();
            display.show(&NEW).await.unwrap();
        });
        assert_eq!(block_on(display.read_keys()), Ok(Keys::empty()), "{polls}");
        assert_eq!((sim.lit(), sim.violations()), (*display.frame(), vec![]), "{polls}");
    }
}

/// Writes and reads over each three-wire transport, and tells on how many of them all was right.
fn transports_that_work(timing: Timing, rise_ns: u32, tick_ns: u32) -> usize {
    fn works(sim: &Sim, bus: impl asynch::ReadTransport) -> bool {
        sim.press(Keys::K3_KS1);
        sim.advance_ms(5);
        let mut display = asynch::Driver::new(Tm1638, bus);
        let all_right = [OLD, NEW].repeat(4).iter().all(|frame| {
            block_on(display.show(frame)).is_ok()
                && block_on(display.read_keys()).ok() == Some(Keys::K3_KS1)
                && sim.lit() == *frame
        });
        all_right && sim.violations().is_empty()
    }

    let works_over = |transport: &u64| {
        let sim = Sim::new(Model::TM1638);
        Line::ALL.into_iter().for_each(|line| sim.set_rise_time_ns(line, rise_ns));
        let (stb, clk, dio) = (sim.stb(), sim.clk(), sim.dio());
        let delay = EmbassyTime::new(&sim, tick_ns, *transport);
        let device = ExclusiveDevice::new(sim.spi(30_000), sim.stb(), delay.clone()).unwrap();
        match transport {
            0 => works(&sim, Tm16xx::new(stb, clk, dio, delay).with_timing(timing)),
            1 => works(&sim, asynch::Tm16xx::new(stb, clk, dio, delay).with_timing(timing)),
            2 => works(&sim, Spi::new(device, delay).with_timing(timing)),
            3 => works(&sim, asynch::Blocking(Spi::new(device, delay).with_timing(timing))),
            _ => {
                let bus = SharedBus::new([stb], clk, dio, delay).with_timing(timing);
                bus.ports().into_iter().all(|port| works(&sim, port))
            }
        }
    };
    (0..5).filter(works_over).count()
}

#[test]
fn the_default_and_slow_are_right_on_embassy_time_at_any_tick() {
    for tick_ns in [125, 700, 1000, 1500, 2000, 4000, 7500, 15_000, TICK_NS, 1_000_000] {
        assert_eq!(transports_that_work(Timing::DEFAULT, 1200, tick_ns), 5, "{tick_ns}");
        assert_eq!(transports_that_work(Timing::SLOW, 13_000, tick_ns), 5, "{tick_ns}");
        assert_eq!(transports_that_work(Timing::FAST.with_tick_ns(tick_ns), 0, tick_ns), 5);
    }
    // This shows that the model has the fault.
    assert_eq!(transports_that_work(Timing::FAST, 0, TICK_NS), 0);
}

#[test]
fn a_known_tick_makes_any_timing_safe_on_both_kinds_of_delay() {
    let is_safe = |timing, kind, over_spi| {
        let sim = Sim::new(Model::TM1638);
        sim.set_delay_kind(kind);
        let device = ExclusiveDevice::new(sim.spi(1_000_000), sim.stb(), sim.delay()).unwrap();
        let answered = if over_spi {
            Driver::new(Tm1638, Spi::new(device, sim.delay()).with_timing(timing))
                .read_keys()
                .is_ok()
        } else {
            Driver::new(Tm1638, sim.bus().with_timing(timing)).read_keys().is_ok()
        };
        // A zero delay hangs nrf-hal's timer for 71 minutes.
        answered && sim.violations().is_empty() && sim.now_ns() < 10_000_000_000
    };
    for tick_ns in [700, 1000, 4000, TICK_NS, 1_000_000] {
        for kind in [DelayKind::Early { tick_ns }, DelayKind::RoundsDown { tick_ns }] {
            assert!(tick_ns < 1000 || !is_safe(Timing::FAST, kind, false), "{kind:?}");
            for timing in
                [Timing::FAST, Timing::DEFAULT, Timing::SLOW, Timing::from_hz(400_000).unwrap()]
            {
                let timing = timing.with_tick_ns(tick_ns);
                assert!(
                    is_safe(timing, kind, false) && is_safe(timing, kind, true),
                    "{timing:?} {kind:?}"
                );
            }
        }
    }
}

/// The nRF52832's SPIM, which clocks an extra byte when it receives one byte (anomaly 58).
struct Nrf52832(sim::SpiBus);

impl ErrorType for Nrf52832 {
    type Error = PinFault;
}

impl SpiBus for Nrf52832 {
    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), PinFault> {
        self.0.transfer_in_place(words)?;
        if words.len() == 1 { self.0.write(&[0xFF]) } else { Ok(()) }
    }

    fn write(&mut self, words: &[u8]) -> Result<(), PinFault> {
        self.0.write(words)
    }

    fn flush(&mut self) -> Result<(), PinFault> {
        Ok(())
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), PinFault> {
        unreachable!("the transport reads in place")
    }

    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), PinFault> {
        unreachable!("the transport reads in place")
    }
}

#[test]
fn the_nrf52832_reads_keys_without_the_echo() {
    let spi = |sim: &Sim| {
        let device = ExclusiveDevice::new(Nrf52832(sim.spi(250_000)), sim.stb(), sim.delay());
        Spi::new(device.unwrap(), sim.delay())
    };
    let sim = Sim::new(Model::TM1638);
    assert_eq!(Driver::new(Tm1638, spi(&sim)).read_keys(), Err(Error::NoReply));

    let sim = Sim::new(Model::TM1638);
    let mut display = Driver::new(Tm1638, spi(&sim).without_echo());
    sim.press(Keys::K3_KS1 | Keys::K1_KS8);
    sim.advance_ms(5);
    assert_eq!((display.read_keys(), sim.violations()), (Ok(Keys::K3_KS1 | Keys::K1_KS8), vec![]));
    sim.unplug();
    assert_eq!(display.read_keys(), Err(Error::NoReply));
    // What it gives up.
    sim.set_pull_up(false);
    assert_eq!(display.read_keys(), Ok(Keys::empty()));
}
