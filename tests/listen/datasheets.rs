//! The datasheets' own waveforms, bit by bit, and what real chips and hosts make of them.

use tm16xx_driver::chip::{Chip, Tm1637, Tm1638, Tm1640, Tm1650, Tm1651};
use tm16xx_driver::listen::Listener;
use tm16xx_driver::sim::Framing;
use tm16xx_driver::{Brightness, Keys};

use crate::support::*;

/// When a chip lets go of DIO after an ACK.
#[derive(Clone, Copy, Debug, PartialEq)]
enum AckEnd {
    WithRisingEdge,
    AfterRisingEdge,
    WithFallingEdge,
    /// Half a clock after the falling edge, just in time for the next bit.
    Late,
    /// There is no chip on the bus.
    NoAck,
}

const ACK_ENDS: [AckEnd; 5] = [
    AckEnd::WithRisingEdge,
    AckEnd::AfterRisingEdge,
    AckEnd::WithFallingEdge,
    AckEnd::Late,
    AckEnd::NoAck,
];

/// A start, a clock for each `0`, `1` and `A` (for ACK), and then DIO's rise for the stop.
fn two_wire(levels: &str, ack_end: AckEnd) -> Vec<Levels> {
    let mut wave = Waveform::idle();
    wave.dio(false);
    for level in levels.chars().filter(|&level| level != ' ') {
        if level != 'A' {
            wave.bit(level == '1');
            continue;
        }
        wave.clk(false).dio(ack_end == AckEnd::NoAck);
        match ack_end {
            AckEnd::WithRisingEdge => wave.0.push(IDLE),
            AckEnd::AfterRisingEdge => _ = wave.clk(true).dio(true),
            AckEnd::WithFallingEdge => wave.clk(true).0.push(Levels { clk: false, ..IDLE }),
            AckEnd::Late | AckEnd::NoAck => _ = wave.clk(true),
        }
    }
    wave.dio(true);
    wave.0
}

fn hear<C: Chip>(chip: C, transfers: &[&str], ack_end: AckEnd) -> Listener<C> {
    let mut listener = Listener::new(chip);
    for levels in transfers {
        feed(&mut listener, &two_wire(levels, ack_end));
    }
    assert_eq!(counts(&listener), [transfers.len() as u32, 0, 0], "{ack_end:?}");
    listener
}

/// (40) (C0 06 5B) (8A) (42 <F5)
const TM1637: [&str; 4] = [
    "00000010 A 0",
    "00000011 A 01100000 A 11011010 A 0",
    "01010001 A 0",
    "01000010 A 10101111 A 0",
];

#[test]
fn a_tm1637_and_a_tm1651_are_followed_whenever_their_ack_ends() {
    for ack_end in ACK_ENDS {
        let (tm1637, tm1651) = (hear(Tm1637, &TM1637, ack_end), hear(Tm1651, &TM1637, ack_end));
        assert_eq!(tm1637.frame().as_bytes()[..4], [0x06, 0, 0x5B, 0]);
        assert_eq!(tm1637.brightness(), Brightness::new(2));
        assert_eq!((tm1637.keys(), tm1651.keys()), (Keys::K1_KS3, Keys::K1_KS3));
        assert_eq!(tm1651.frame(), tm1637.frame());
    }
}

#[test]
fn a_tm1650_is_followed_whenever_its_ack_ends() {
    // (6A 5B) (48 01) (4F <65)
    let transfers =
        ["01101010 A 01011011 A 0", "01001000 A 00000001 A 0", "01001111 A 01100101 1 0"];
    for ack_end in ACK_ENDS {
        let listener = hear(Tm1650, &transfers, ack_end);
        assert_eq!(listener.frame().as_bytes()[..4], [0, 0, 0x5B, 0]);
        assert_eq!(listener.brightness(), Some(Brightness::MAX));
        assert_eq!(listener.keys(), Keys::K2_KS5);
    }
}

#[test]
fn an_extra_clock_is_noticed_even_if_it_makes_an_early_ack_look_like_the_stop() {
    for ack_end in ACK_ENDS {
        let mut listener = hear(Tm1650, &["01101010 A 01011011 A 0"], ack_end);
        // (6A 06), with its second byte's first bit heard twice.
        feed(&mut listener, &two_wire("01101010 A 000000110 A 0", ack_end));
        assert_eq!(listener.counts().damaged, 1, "{ack_end:?}");
        assert_eq!(listener.unknown().as_bytes()[2], 0xFF, "{ack_end:?}");
        // In this one case, only the true stop shows the fault.
        if ack_end != AckEnd::AfterRisingEdge {
            assert_eq!(listener.frame().as_bytes()[2], 0x5B, "{ack_end:?}");
        }
    }
}

#[test]
fn a_spare_stop_is_no_fault_even_after_a_missed_clock() {
    let mut listener = Listener::new(Tm1637);
    feed(&mut listener, &two_wire("0000010 A 0", AckEnd::Late));
    feed(&mut listener, &two_wire(TM1637[0], AckEnd::Late));
    feed(&mut listener, &Waveform::idle().bit(false).dio(true).0);
    assert_eq!(counts(&listener), [1, 0, 1]);
}

#[test]
fn a_tm1640_has_no_ninth_clock_and_sixteen_grids() {
    // (C0 06) (CF 5B)
    let listener = hear(Tm1640, &["00000011 01100000 0", "11110011 11011010 0"], AckEnd::NoAck);
    let bytes = listener.frame().as_bytes();
    assert_eq!((bytes[0], bytes[15]), (0x06, 0x5B));
}

#[test]
fn three_wires_are_followed_whichever_way_the_clock_rests() {
    for clk_rests_high in [true, false] {
        let mut wave = Waveform::idle();
        // (C2 3F) (42 <04 00 00 10)
        for levels in ["0100001111111100", "0100001000100000000000000000000000001000"] {
            wave.clk(clk_rests_high).stb(false);
            for level in levels.chars() {
                wave.bit(level == '1');
            }
            wave.clk(clk_rests_high).stb(true);
        }
        let mut listener = Listener::new(Tm1638);
        feed(&mut listener, &wave.0);
        assert_eq!(listener.frame().as_bytes()[..4], [0, 0, 0x3F, 0]);
        assert_eq!(listener.keys(), Keys::K1_KS1 | Keys::K3_KS8);
    }
}

/// Leaves out each state that `is_brief` picks, given those before and after it.
fn without(wave: &[Levels], is_brief: impl Fn(&[Levels]) -> bool) -> Vec<Levels> {
    let seen = wave.windows(3).filter(|states| !is_brief(states)).map(|states| states[1]);
    [IDLE].into_iter().chain(seen).chain([IDLE]).collect()
}

#[test]
fn two_lines_may_change_in_one_sample() {
    let brief_states: [fn(&[Levels]) -> bool; 5] = [
        // DIO moves as CLK falls.
        |s| s[0].clk && !s[1].clk && s[1].dio != s[2].dio,
        // CLK rises as DIO moves.
        |s| s[0].dio != s[1].dio && !s[1].clk && s[2].clk,
        // CLK falls as the transfer begins.
        |s| s[0] == IDLE && s[1].clk && !s[2].clk && s[1] != IDLE,
        // DIO rises for a stop as CLK does.
        |s| !s[0].clk && s[1].clk && !s[1].dio && s[2] == IDLE,
        // STB rises as CLK does.
        |s| !s[1].stb && s[2].stb,
    ];
    for (model, chip) in chips() {
        let ram = [0x0F, 0xA5, 0x7F, 0x80];
        let mut transfers = writes(model, &ram);
        transfers.push(if model.framing() == Framing::Tm1650 { vec![0x48, 0] } else { vec![0x80] });
        for (case, is_brief) in brief_states.iter().enumerate() {
            let mut listener = Listener::new(chip);
            // A first transfer brings it into step.
            feed(&mut listener, &waveform(model.framing(), &[]));
            for bytes in &transfers {
                feed(&mut listener, &without(&waveform(model.framing(), bytes), is_brief));
            }
            let context = format!("{}, case {case}", model.name());
            assert_eq!(*listener.frame(), frame_of(model.framing(), &ram), "{context}");
            assert!(listener.is_off(), "{context}");
            assert_eq!(counts(&listener), [transfers.len() as u32, 0, 0], "{context}");
        }
    }
}

#[test]
fn repeated_samples_and_stb_on_two_wires_change_nothing() {
    let mut listener = Listener::new(Tm1637);
    for levels in waveform(Framing::Tm1637, &[0xC0, 0x06]) {
        for stb in [true, false, false] {
            listener.sample(stb, levels.clk, levels.dio);
        }
    }
    assert_eq!((listener.frame().as_bytes()[0], counts(&listener)), (0x06, [1, 0, 0]));
}
