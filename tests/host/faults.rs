//! Recovery from failed pins, interference and unplugged panels.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
use tm16xx_driver::sim::{DelayKind, Line, Model, Sim};
use tm16xx_driver::{Driver, Error, Frame, Keys, Timing, Tm16xx};

use crate::meddler::Meddler;
use crate::support::link::{Link, Via};
use crate::support::parts::Call;
use crate::support::rig::{Rig, Setup};
use crate::support::{FULL, heard, random_frame};

const OLD: Frame = Frame::from_bytes([0x11; 16]);
const NEW: Frame =
    Frame::from_bytes([0x02, 0x11, 0x11, 0x03, 0x04, 0x11, 0x11, 0x11, 0, 0, 0, 0, 0, 0, 0, 0]);

fn write_read_write(rig: &Rig) -> Vec<Call> {
    let read = rig.setup.part.scan.as_ref().map_or(Call::WriteFixed(0, 1), |_| Call::ReadKeys);
    vec![Call::Show(OLD), read, Call::Show(NEW)]
}

#[test]
fn whichever_pin_call_fails_the_next_call_puts_the_chip_right() {
    for setup in Setup::few() {
        for failing in 0.. {
            let mut rig = setup.rig();
            rig.sim.fail_pin_call_after(failing);
            let calls = write_read_write(&rig);
            let Some(error) = calls.into_iter().find_map(|call| rig.call(call).err()) else {
                assert!(
                    rig.sim.pin_calls() <= failing + 1,
                    "{setup}: failure {failing} was swallowed"
                );
                break;
            };
            assert!(matches!(error, Error::Bus(_)), "{setup}: {error}");
            assert_eq!(
                rig.sim.stb().is_high(),
                Ok(true),
                "{setup}: STB is low after failure {failing}"
            );

            rig.sim.clear_history();
            rig.call(Call::Show(OLD)).unwrap();
            assert_eq!(heard(&rig.sim), rig.everything(), "{setup}: failure {failing}");
            rig.assert_right();
        }
    }
}

#[test]
fn recovery_survives_a_second_failure() {
    for setup in Setup::few().filter(|setup| setup.part.model == Model::TT1628) {
        for (first, gap) in (0..60).flat_map(|first| (1..6).map(move |gap| (first, gap))) {
            let mut rig = setup.showing(OLD);
            rig.sim.fail_pin_call_after(first);
            rig.sim.fail_pin_call_after(first + gap);
            let end = rig.sim.pin_calls() + first + gap;
            while rig.sim.pin_calls() <= end {
                let _ = rig.call(Call::Refresh);
            }
            rig.call(Call::Show(NEW)).unwrap();
            rig.assert_right();
        }
    }
}

#[test]
fn the_pins_may_be_handed_over_in_the_middle_of_a_byte() {
    for setup in Setup::few().filter(|setup| setup.via != Via::Spi) {
        for (bits, clk_is_high) in (0..8).flat_map(|bits| [(bits, false), (bits, true)]) {
            let mut rig = setup.rig();
            let (mut clk, mut dio, mut delay) = (rig.sim.clk(), rig.sim.dio(), rig.sim.delay());
            rig.sim.stb().set_low().unwrap();
            // One more rising edge after seven would make this the test-mode command.
            for bit in 0..bits + u8::from(!clk_is_high) {
                delay.delay_us(1);
                clk.set_low().unwrap();
                dio.set_state((0x48 >> bit & 1 == 1).into()).unwrap();
                delay.delay_us(1);
                clk.set_state((bit < bits).into()).unwrap();
            }
            rig.call(Call::Show(OLD)).unwrap();
            let whole: Vec<_> =
                heard(&rig.sim).into_iter().filter(|bytes| !bytes.is_empty()).collect();
            assert_eq!(whole, rig.everything(), "{setup}");
            rig.assert_right();
        }
    }
}

#[test]
fn chip_select_may_be_handed_over_low() {
    for setup in Setup::few().filter(|setup| setup.via == Via::Spi) {
        let sim = Sim::new(setup.part.model);
        let link = Link::new(Via::Spi, &sim);
        sim.stb().set_low().unwrap();
        embedded_hal::spi::SpiBus::write(&mut sim.spi(500_000), &[0xC0u8.reverse_bits()]).unwrap();
        let mut rig = setup.rig_on(sim, link);
        rig.call(Call::Show(OLD)).unwrap();
        assert_eq!(heard(&rig.sim)[1..], rig.everything(), "{setup}");
        rig.assert_right();
    }
}

#[test]
fn one_refresh_undoes_interference() {
    for setup in Setup::all() {
        let mut rig = setup.showing(OLD);
        for _ in 0..4 {
            rig.sim.scramble();
            assert_ne!(rig.sim.ram(), rig.everything()[rig.everything().len() - 2][1..]);
            rig.call(Call::Refresh).unwrap();
            assert_eq!(heard(&rig.sim), rig.everything(), "{setup}");
            rig.assert_right();
        }
    }
}

#[test]
fn an_unplugged_panel_is_an_error_and_any_call_brings_it_back() {
    for setup in Setup::with_keys() {
        for call in setup.showing(OLD).idle_calls() {
            let mut rig = setup.showing(OLD);
            rig.sim.unplug();
            assert_eq!(rig.call(Call::ReadKeys), Err(Error::NoReply), "{setup}");
            rig.call(Call::Show(OLD)).unwrap();
            rig.sim.plug_in();
            rig.call(call).unwrap();
            rig.assert_right();

            // Once a read has been answered, the resending stops.
            rig.call(Call::ReadKeys).unwrap();
            rig.sim.clear_history();
            rig.call(Call::Show(OLD)).unwrap();
            assert_eq!(heard(&rig.sim), [[0u8; 0]; 0], "{setup}");
        }
    }
}

#[test]
fn a_read_lights_a_missing_panel_only_after_it_has_answered() {
    for setup in Setup::with_keys() {
        let mut rig = setup.showing(OLD);
        rig.sim.unplug();
        assert_eq!(rig.call(Call::ReadKeys), Err(Error::NoReply));
        rig.sim.plug_in();
        rig.call(Call::ReadKeys).unwrap();
        let transfers = heard(&rig.sim);
        assert_eq!((transfers[0][0], &transfers[1..]), (0x42, &rig.everything()[..]), "{setup}");
    }
}

fn meddled(
    sim: &Sim,
    countdown: u32,
    action: fn(&Sim),
) -> Driver<Tt1628, impl tm16xx_driver::transport::ReadTransport<Error: PartialEq> + use<>> {
    let delay = Meddler { sim: sim.clone(), countdown, action };
    // At this timing, each wait is one call of the delay.
    let bus = Tm16xx::new(sim.stb(), sim.clk(), sim.dio(), delay).with_timing(Timing::FAST);
    Driver::new(Tt1628::new(Mode::Grids4), bus)
}

/// Delay calls in a start-up: 3 to reach idle, then 16 a byte and 2 a transfer.
const START_UP_DELAYS: u32 = 3 + 18 * 16 + 4 * 2;
/// In a key read, up to its last byte.
const READ_DELAYS: u32 = 5 * 16 + 1;

#[test]
fn a_panel_plugged_in_at_any_moment_comes_back() {
    let frame = Frame::from_bytes([0x3F, 0, 0x06, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    // From the first unanswered read on, through two rounds of the main loop.
    for moment in 1..2 * (START_UP_DELAYS + READ_DELAYS) {
        let sim = Sim::new(Model::TT1628);
        sim.unplug();
        let mut display = meddled(&sim, START_UP_DELAYS + moment, Sim::plug_in);
        for _ in 0..4 {
            let keys = display.read_keys();
            assert!(keys == Ok(Keys::empty()) || keys == Err(Error::NoReply), "{moment}: {keys:?}");
            display.show(&frame).unwrap();
        }
        assert_eq!((sim.lit(), sim.mode()), (frame, Some(0)), "plugged in at {moment}");
    }
}

#[test]
fn a_panel_pulled_out_during_a_read_presses_no_keys() {
    for moment in 1..=READ_DELAYS + 1 {
        let sim = Sim::new(Model::TT1628);
        let mut display = meddled(&sim, START_UP_DELAYS + moment, Sim::unplug);
        assert_eq!(display.read_keys(), Err(Error::NoReply), "pulled out at {moment}");
    }
}

#[test]
fn a_missing_pull_up_is_an_error_and_not_no_keys() {
    for setup in Setup::with_keys() {
        let mut rig = setup.showing(FULL);
        rig.sim.set_pull_up(false);
        assert_eq!(rig.call(Call::ReadKeys), Err(Error::DioLow), "{setup}");
        rig.sim.set_pull_up(true);
        rig.sim.advance_ms(1);
        rig.sim.clear_violations();
        assert_eq!(rig.call(Call::ReadKeys), Ok(Keys::empty()), "{setup}");
        rig.assert_right();
    }
}

#[test]
fn random_calls_and_faults_always_end_right() {
    for (seed, setup) in (0..).zip(Setup::all()) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut rig = setup.rig();
        rig.sim.set_delay_kind(
            rng.choice([DelayKind::Exact, DelayKind::Early { tick_ns: 1000 }]).unwrap(),
        );
        for line in Line::ALL.into_iter().filter(|&line| setup.via != Via::Spi || line == Line::Stb)
        {
            rig.sim.set_rise_time_ns(line, rng.u32(..=1200));
        }
        for _ in 0..150 {
            let mut call = rig.random_call(&mut rng);
            match rng.u8(..12) {
                0 | 1 => rig
                    .sim
                    .fail_pin_call_after(rng.u64(..if setup.via == Via::Spi { 40 } else { 500 })),
                2 => {
                    rig.sim.scramble();
                    call = Call::Refresh;
                }
                3 => call = Call::Show(random_frame(&mut rng)),
                _ => {}
            }
            match rig.call(call) {
                Ok(keys) => {
                    assert_eq!(keys, Keys::empty(), "{setup}");
                    rig.assert_right();
                }
                Err(error) => assert!(matches!(error, Error::Bus(_)), "{setup}: {error}"),
            }
        }
    }
}
