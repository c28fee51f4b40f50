//! What the drivers send when nothing goes wrong, on every chip, mode and transport.

use embassy_futures::block_on;
use tm16xx_driver::chip::{self, Tt1628, Tt1629bx, tt1628::Mode};
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::{Brightness, Driver, Error, Frame, Grid, Led, Seg, asynch};

use crate::support::parts::Call;
use crate::support::rig::Setup;
use crate::support::{FULL, heard, lit_leds};

#[test]
fn constructors_do_no_io() {
    let sim = Sim::new(Model::TT1629BX);
    let _display =
        Driver::new(Tt1629bx, sim.bus()).with_brightness(Brightness::MIN).with_enabled(false);
    assert_eq!((sim.pin_calls(), sim.now_ns()), (0, 0));
}

#[test]
fn the_first_call_of_any_kind_starts_the_chip() {
    for setup in Setup::all() {
        for call in setup.rig().idle_calls() {
            let mut rig = setup.rig();
            rig.call(call.clone()).unwrap();
            let mut transfers = heard(&rig.sim);
            if matches!(call, Call::ReadKeys) {
                assert_eq!(transfers.pop().unwrap()[0], 0x42);
            }
            assert_eq!(transfers, rig.everything(), "{setup}: {call:?}");
            rig.assert_right();
        }
    }
}

#[test]
fn a_product_can_start_dim_or_dark() {
    let sim = Sim::new(Model::TT1629BX);
    let dim = Brightness::new(2).unwrap();
    Driver::new(Tt1629bx, sim.bus()).with_brightness(dim).show(&FULL).unwrap();
    Driver::new(Tt1629bx, sim.bus()).with_enabled(false).show(&FULL).unwrap();
    block_on(
        asynch::Driver::new(Tt1629bx, sim.bus())
            .with_brightness(dim)
            .with_enabled(false)
            .show(&FULL),
    )
    .unwrap();
    let controls: Vec<_> = heard(&sim).into_iter().filter(|bytes| bytes[0] >> 6 == 2).collect();
    assert_eq!(controls, [[0x8A], [0x87], [0x82]]);
}

#[test]
fn bits_without_pins_are_written_as_zero() {
    for setup in Setup::all() {
        let mut rig = setup.showing(FULL);
        rig.assert_right();
        rig.call(Call::Write(0, vec![0xFF; setup.part.ram_len])).unwrap();
        rig.assert_right();
    }
}

#[test]
fn only_changes_are_sent() {
    let frame = |changed: &[usize]| {
        Frame::from_bytes(std::array::from_fn(|at| u8::from(changed.contains(&at))))
    };
    for setup in Setup::few() {
        for (changed, transfers) in [
            (&[][..], vec![]),
            (&[4], vec![vec![0xC4, 1]]),
            (&[0, 2], vec![vec![0xC0, 1, 0, 1]]),
            (&[0, 3], vec![vec![0xC0, 1], vec![0xC3, 1]]),
        ] {
            let mut rig = setup.showing(Frame::new());
            rig.call(Call::Show(frame(changed))).unwrap();
            assert_eq!(heard(&rig.sim), transfers, "{setup}");
        }
    }
}

#[test]
fn brightness_and_on_off_are_one_byte_when_they_change() {
    for setup in Setup::all() {
        let mut rig = setup.showing(FULL);
        let mut calls: Vec<_> = (0..8).map(Call::SetBrightness).collect();
        calls.extend([Call::SetEnabled(false), Call::SetBrightness(3), Call::SetEnabled(true)]);
        for call in calls {
            rig.call(call.clone()).unwrap();
            rig.call(call).unwrap();
            rig.assert_right();
        }
        let controls = [0x88, 0x89, 0x8A, 0x8B, 0x8C, 0x8D, 0x8E, 0x8F, 0x87, 0x83, 0x8B];
        assert_eq!(heard(&rig.sim), controls.map(|byte| [byte]), "{setup}");
    }
    assert_eq!(Brightness::new(8), None);
    assert_eq!(
        [Brightness::MIN, Brightness::MAX].map(|it| (it.dimmer().level(), it.brighter().level())),
        [(0, 1), (6, 7)]
    );
    assert_eq!(
        [Brightness::MIN, Brightness::MAX, Brightness::default()].map(Brightness::level),
        [0, 7, 7]
    );
}

#[test]
fn a_change_of_mode_resends_the_frame_and_the_same_mode_sends_nothing() {
    for setup in Setup::all().filter(|setup| setup.part.layouts.len() > 1) {
        for layout in 0..setup.part.layouts.len() {
            let mut rig = setup.showing(FULL);
            rig.call(Call::SetMode(layout)).unwrap();
            let expected = if layout == setup.layout { vec![] } else { rig.everything() };
            assert_eq!(heard(&rig.sim), expected, "{setup}");
            rig.assert_right();
        }
    }
}

#[test]
fn raw_writes_use_their_addressing_and_keep_the_frame_true() {
    for setup in Setup::all() {
        let mut rig = setup.showing(Frame::new());
        for call in [
            Call::WriteFixed(2, 6),
            Call::WriteFixed(2, 6),
            Call::Write(0, vec![0, 0]),
            Call::Show(Frame::new()),
        ] {
            rig.call(call).unwrap();
            rig.assert_right();
        }
        let expected = [&[0x44][..], &[0xC2, 6], &[0xC2, 6], &[0x40], &[0xC0, 0, 0], &[0xC2, 0]];
        assert_eq!(heard(&rig.sim), expected, "{setup}");
    }
}

#[test]
fn a_write_outside_the_ram_names_the_cause_and_sends_nothing() {
    for setup in Setup::all() {
        let mut rig = setup.rig();
        let (ram_len, calls) = (setup.part.ram_len as u8, rig.sim.pin_calls());
        for (address, len) in
            [(ram_len, 1), (ram_len, 0), (ram_len - 1, 2), (0, 17), (255, 1), (1, 256)]
        {
            let error = Err(Error::OutsideRam { address, len, ram_len });
            assert_eq!(rig.call(Call::Write(address, vec![1; len])), error, "{setup}");
            assert!(len != 1 || rig.call(Call::WriteFixed(address, 1)) == error, "{setup}");
        }
        assert_eq!(rig.sim.pin_calls(), calls);
        rig.call(Call::Write(ram_len - 2, vec![1, 0])).unwrap();
        rig.assert_right();
    }
}

#[test]
fn the_driver_tells_its_mode_and_gives_its_transport_back() {
    let sim = Sim::new(Model::TT1628);
    let mut bus = sim.bus();
    let mut display = Driver::new(Tt1628::new(Mode::Grids7), &mut bus);
    display.set_mode(Mode::Grids5).unwrap();
    assert_eq!((display.chip().mode(), sim.mode()), (Mode::Grids5, Some(1)));

    let mut display = asynch::Driver::new(*display.chip(), display.release());
    block_on(display.set_mode(Mode::Grids6)).unwrap();
    block_on(display.read_keys()).unwrap();
    assert_eq!((display.chip().mode(), sim.mode()), (Mode::Grids6, Some(2)));

    sim.unplug();
    assert_eq!(
        Driver::new(Tt1628::new(Mode::Grids6), display.release()).read_keys(),
        Err(Error::NoReply)
    );
}

#[test]
fn the_address_map_lists_the_leds_that_light() {
    for mode in [Mode::Grids4, Mode::Grids5, Mode::Grids6, Mode::Grids7] {
        let sim = Sim::new(Model::TT1628);
        Driver::new(Tt1628::new(mode), sim.bus()).show(&FULL).unwrap();
        assert_eq!(
            Tt1628::new(mode).address_map().leds().collect::<Vec<_>>(),
            lit_leds(&sim.lit())
        );
    }
}

#[test]
fn an_led_is_one_bit_of_the_ram() {
    for (g, grid) in Grid::ALL.into_iter().enumerate() {
        for (s, seg) in Seg::ALL.into_iter().enumerate() {
            let (led, mut frame) = (Led::new(grid, seg), Frame::new());
            frame.set(led, true);
            frame.set(led, true);
            assert_eq!(u128::from_le_bytes(*frame.as_bytes()), 1 << (16 * g + s));
            assert_eq!((led.grid(), led.seg(), lit_leds(&frame)), (grid, seg, vec![led]));
            frame.set(led, false);
            assert_eq!(frame, Frame::new());
        }
    }
}

#[test]
fn compatible_parts_are_the_same_chip() {
    let names = [chip::Tt1668::new, chip::Tm1628::new, chip::Tm1668::new, chip::Pt6964::new];
    for new in names.into_iter().chain([chip::Aip1628::new, chip::Sm1628c::new]) {
        assert_eq!(new(chip::tm1668::Mode::Grids5), Tt1628::new(Mode::Grids5));
    }
    assert_eq!((chip::Tm1629a, chip::Tm1629b), (chip::Tt1629a, Tt1629bx));
    assert_eq!(
        chip::Aip1618::new(chip::aip1618::Mode::Grids4),
        chip::Tm1618::new(chip::tm1618::Mode::Grids4)
    );
}
