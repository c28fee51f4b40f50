//! Traffic as the owners of real appliances describe it.

use tm16xx_driver::chip::{Aip650, Chip, Fd650, Tm1620, Tm1637, tm1620};
use tm16xx_driver::listen::{Listener, Settler};
use tm16xx_driver::sim::Framing;
use tm16xx_driver::{Brightness, Frame, Keys};

use crate::support::*;

const ZERO: u8 = 0x3F;
const ONE: u8 = 0x06;
const EIGHT: u8 = 0x7F;
const NINE: u8 = 0x6F;

/// A listener on a two-wire bus, whose first three digits are looked at each millisecond.
struct Watch<C> {
    listener: Listener<C>,
    framing: Framing,
    settler: Settler,
    now_ms: u32,
    readings: Vec<[u8; 3]>,
}

impl<C: Chip> Watch<C> {
    fn new(chip: C, framing: Framing) -> Self {
        let settler = Settler::new(frame_of(framing, &[0xFF; 3]));
        Self { listener: Listener::new(chip), framing, settler, now_ms: 0, readings: Vec::new() }
    }

    fn send(&mut self, bytes: &[u8], then_ms: u32) {
        feed(&mut self.listener, &waveform(self.framing, bytes));
        self.wait(then_ms);
    }

    fn wait(&mut self, ms: u32) {
        for _ in 0..ms {
            let settled = self.settler.update(&self.listener, self.now_ms);
            self.readings.extend(settled.map(|frame| [0, 2, 4].map(|at| frame.as_bytes()[at])));
            self.now_ms += 1;
        }
    }

    /// One round of a standing desk's controller.
    fn desk_round(&mut self, digits: [u8; 3], key_code: u8) {
        for (register, digit) in [0x68, 0x6A, 0x6C].into_iter().zip(digits) {
            self.send(&[register, digit], 2);
        }
        self.send(&[0x6E, 0x00], 2);
        self.send(&[0x4F, key_code], 192);
    }
}

fn desk() -> Watch<Aip650> {
    Watch::new(Aip650, Framing::Tm1650)
}

#[test]
fn a_desk_gives_each_height_and_each_blink_but_nothing_between() {
    let shown = [[ZERO, EIGHT, ZERO], [0; 3], [ZERO, NINE, NINE], [ONE, ZERO, ZERO]];
    let mut desk = desk();
    for digits in shown {
        desk.desk_round(digits, 0x07);
        desk.desk_round(digits, 0x07);
    }
    assert_eq!(desk.readings, shown);
    assert_eq!((desk.listener.brightness(), desk.listener.is_off()), (None, false));
    desk.send(&[0x48, 0x21], 0);
    assert_eq!(desk.listener.brightness(), Brightness::new(1));
}

#[test]
fn a_desks_key_codes_are_read_and_those_at_rest_are_no_fault() {
    let pressed =
        [(0x47, Keys::K0_KS1), (0x57, Keys::K0_KS3), (0x67, Keys::K0_KS5), (0x6F, Keys::K0_KS6)];
    let at_rest = [0x07, 0x17, 0x21, 0x27, 0x2F].map(|code| (code, Keys::empty()));
    let mut desk = desk();
    for (code, keys) in pressed.into_iter().chain(at_rest) {
        desk.send(&[0x4F, code], 0);
        assert_eq!(desk.listener.keys(), keys, "{code:02X}");
    }
    assert_eq!(counts(&desk.listener), [9, 0, 0]);
}

#[test]
fn a_desk_that_is_joined_in_the_middle_of_a_round_gives_no_part_of_a_height() {
    let mut desk = desk();
    desk.send(&[0x6A, ZERO], 2);
    desk.send(&[0x6C, EIGHT], 200);
    desk.desk_round([ONE, ZERO, EIGHT], 0x07);
    assert_eq!(desk.readings, [[ONE, ZERO, EIGHT]]);
}

#[test]
fn a_missed_edge_in_any_digit_gives_no_mix_of_two_heights() {
    for damaged in [0x68, 0x6A, 0x6C] {
        let mut desk = desk();
        desk.desk_round([ZERO, NINE, NINE], 0x07);
        for bytes in [[0x68, ONE], [0x6A, ZERO], [0x6C, ZERO]] {
            let mut wave = waveform(Framing::Tm1650, &bytes);
            if bytes[0] == damaged {
                // The first rising edge.
                wave.remove(3);
            }
            feed(&mut desk.listener, &wave);
        }
        desk.wait(200);
        desk.desk_round([ONE, ZERO, ZERO], 0x07);
        assert_eq!(desk.readings, [[ZERO, NINE, NINE], [ONE, ZERO, ZERO]], "{damaged:02X}");
        assert_eq!(desk.listener.counts().damaged, 1);
    }
}

#[test]
fn a_control_byte_that_is_shifted_by_one_bit_changes_nothing() {
    let mut listener = Listener::new(Aip650);
    listener.transfer(&[0x48, 0x21]);
    listener.transfer(&[0x90, 0x42]);
    assert_eq!(listener.brightness(), Brightness::new(1));
    assert_eq!((*listener.frame(), counts(&listener)), (Frame::new(), [1, 1, 0]));
}

#[test]
fn a_real_time_clock_on_the_bus_and_a_register_that_the_chip_lacks_do_no_harm() {
    let mut clock = Watch::new(Fd650, Framing::Tm1650);
    for register in [0x66, 0x68, 0x6A, 0x6C] {
        clock.send(&[register, if register == 0x66 { 0xFF } else { ONE }], 0);
    }
    for _ in 0..10 {
        // A DS3231 is given a register, and is read after a repeated start.
        let mut wave = waveform(Framing::Tm1650, &[0xD0, 0x00]);
        wave.truncate(wave.len() - 2);
        wave.push(Levels { clk: false, ..IDLE });
        feed(&mut clock.listener, &wave);
        clock.send(&[0xD1, 0x68, 0x48, 0x12], 10);
    }
    assert_eq!(clock.readings, [[ONE; 3]]);
    assert_eq!(counts(&clock.listener), [3, 21, 0]);
}

#[test]
fn an_appliance_that_clears_before_each_refresh_gives_no_blank() {
    let shown = [[ZERO, NINE, NINE], [ONE, ZERO, ZERO]];
    let mut watch = Watch::new(Tm1637, Framing::Tm1637);
    for [first, second, third] in shown {
        for _ in 0..20 {
            watch.send(&[0xC0, 0, 0, 0], 3);
            watch.send(&[0xC0, first, second, third], 12);
        }
    }
    assert_eq!(watch.readings, shown);
}

#[test]
fn a_display_that_is_switched_off_settles_as_dark() {
    let mut watch = Watch::new(Tm1637, Framing::Tm1637);
    watch.send(&[0xC0, ONE, ONE, ONE], 100);
    watch.send(&[0x80], 100);
    watch.send(&[0x88], 100);
    assert_eq!(watch.readings, [[ONE; 3], [0; 3], [ONE; 3]]);
}

#[test]
fn a_hot_tub_is_read_through_an_spi_peripheral_that_has_only_msb_first() {
    let mut listener = Listener::new(Tm1620::new(tm1620::Mode::Grids4));
    // (02) (40) (C0 4F 00 7F) (8F), each byte as such a peripheral has it.
    for received in [&[0x40][..], &[0x02], &[0x03, 0xF2, 0x00, 0xFE], &[0xF1]] {
        listener.transfer(&Vec::from_iter(received.iter().map(|byte: &u8| byte.reverse_bits())));
    }
    assert_eq!(listener.lit().as_bytes()[..4], [0x4F, 0, 0x7F, 0]);
    assert_eq!(listener.mode(), Some(tm1620::Mode::Grids6 as u8));
}
