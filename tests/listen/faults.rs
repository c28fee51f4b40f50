//! Late starts, missed edges, glitches, other devices and noise.

use fastrand::Rng;
use tm16xx_driver::Frame;
use tm16xx_driver::chip::catalogue::AnyChip;
use tm16xx_driver::chip::{Tm1637, Tm1638};
use tm16xx_driver::listen::{Emulator, Listener, Settler};
use tm16xx_driver::sim::{Framing, Model};

use crate::support::*;

/// Read as commands, these bytes are writes, and display control.
const TRAPS: [u8; 4] = [0xC0, 0xC1, 0x68, 0x80];

fn ram_len(chip: AnyChip) -> usize {
    chip.mode.map.ram_len().into()
}

/// A listener that has seen all of the RAM being written with `0x11`.
fn in_step(model: Model, chip: AnyChip) -> Listener<AnyChip> {
    let mut listener = Listener::new(chip);
    for bytes in writes(model, &vec![0x11; ram_len(chip)]) {
        feed(&mut listener, &waveform(model.framing(), &bytes));
    }
    listener
}

fn trap_write(model: Model) -> Vec<Levels> {
    waveform(model.framing(), writes(model, &TRAPS).iter().find(|bytes| bytes.len() > 1).unwrap())
}

/// Checks that `damaged` is counted and leaves no wrong frame, and that the next transfer is heard.
fn assert_rejected(model: Model, chip: AnyChip, damaged: &[Levels], context: &str) {
    let context = format!("{}, {context}", model.name());
    let mut listener = in_step(model, chip);
    let mut expected = *listener.frame().as_bytes();
    feed(&mut listener, damaged);
    assert_eq!(*listener.frame().as_bytes(), expected, "{context}");

    // The chip may have heard it, so the old frame is in doubt too.
    let mut settler = Settler::new(frame_of(model.framing(), &[0xFF]));
    assert_eq!([0, 100].map(|ms| settler.update(&listener, ms)), [None; 2], "{context}");

    feed(&mut listener, &waveform(model.framing(), &[write_command(model, 0), 0x22]));
    expected[0] = 0x22;
    assert_eq!(*listener.frame().as_bytes(), expected, "{context}");
    assert!(listener.counts().damaged > 0, "{context}");
    let mut unknown = vec![0xFF; ram_len(chip)];
    unknown[0] = 0;
    assert_eq!(listener.unknown(), frame_of(model.framing(), &unknown), "{context}");
}

fn rising_edges(wave: &[Levels]) -> Vec<usize> {
    (1..wave.len()).filter(|&index| wave[index].clk && !wave[index - 1].clk).collect()
}

#[test]
fn any_missed_clock_drops_the_transfer() {
    for (model, chip) in chips() {
        let wave = trap_write(model);
        let edges = rising_edges(&wave);
        for &edge in &edges[..edges.len() - 1] {
            let mut damaged = wave.clone();
            damaged.remove(edge);
            assert_rejected(model, chip, &damaged, &format!("without state {edge}"));
        }
    }
}

#[test]
fn any_extra_clock_drops_the_transfer() {
    for (model, chip) in chips() {
        let wave = trap_write(model);
        for edge in rising_edges(&wave) {
            let damaged = [&wave[..=edge], &wave[edge - 1..]].concat();
            assert_rejected(model, chip, &damaged, &format!("ringing at state {edge}"));
        }
    }
}

#[test]
fn a_false_end_within_a_byte_drops_both_halves() {
    for (model, chip) in chips() {
        let wave = trap_write(model);
        let clocks =
            if matches!(model.framing(), Framing::Tm1637 | Framing::Tm1650) { 9 } else { 8 };
        for (clock, edge) in rising_edges(&wave).into_iter().enumerate() {
            let glitch = match model.framing() {
                Framing::ThreeWire => Levels { stb: true, ..wave[edge] },
                _ => Levels { dio: !wave[edge].dio, ..wave[edge] },
            };
            if (1..7).contains(&(clock % clocks)) {
                let damaged = [&wave[..=edge], &[glitch], &wave[edge..]].concat();
                assert_rejected(model, chip, &damaged, &format!("glitch at state {edge}"));
            }
        }
    }
}

#[test]
fn a_missed_start_is_counted() {
    for (model, chip) in chips().filter(|(model, _)| model.framing() != Framing::ThreeWire) {
        let wave = trap_write(model);
        let damaged = [&[Levels { clk: false, ..IDLE }], &wave[2..]].concat();
        assert_rejected(model, chip, &damaged, "no start");
    }
}

#[test]
fn it_may_start_anywhere_in_a_transfer() {
    for (model, chip) in chips() {
        let wave = trap_write(model);
        for first in 1..wave.len() {
            let context = format!("{} from state {first}", model.name());
            let mut listener = Listener::new(chip);
            feed(&mut listener, &wave[first..]);
            assert!(listener.frame().is_dark() && !listener.is_off(), "{context}");
            assert_eq!(counts(&listener), [0; 3], "{context}");

            feed(&mut listener, &waveform(model.framing(), &[write_command(model, 1), 0x22]));
            assert_eq!(*listener.frame(), frame_of(model.framing(), &[0, 0x22]), "{context}");
            let mut unknown = vec![0xFF; ram_len(chip)];
            unknown[1] = 0;
            assert_eq!(listener.unknown(), frame_of(model.framing(), &unknown), "{context}");
        }
    }
}

#[test]
fn lost_levels_drop_the_transfer_under_way() {
    for (model, chip) in chips() {
        let wave = trap_write(model);
        for gap in 1..wave.len() - 3 {
            let mut listener = in_step(model, chip);
            let before = *listener.frame();
            feed(&mut listener, &wave[..gap]);
            listener.mark_lost();
            feed(&mut listener, &wave[gap..]);
            assert_eq!((*listener.frame(), listener.counts().damaged), (before, 1));
            assert!(!listener.unknown().is_dark());
        }
    }
}

#[test]
fn a_command_with_too_many_bytes_is_damaged() {
    // Each is two transfers with the strobe between them missed.
    for bytes in [&[0x40, 0xC0, 0x3F][..], &[0x8F, 0x40]] {
        let mut listener = Listener::new(Tm1638);
        listener.transfer(bytes);
        assert_eq!((*listener.frame(), counts(&listener)), (Frame::new(), [0, 0, 1]));
        assert_eq!(listener.brightness(), None);
    }
}

#[test]
fn several_bytes_for_a_fixed_address_are_not_trusted() {
    let mut listener = Listener::new(Tm1638);
    listener.transfer(&[0x44]);
    listener.transfer(&[0xC0, 0x06, 0xC2, 0x5B]);
    assert_eq!(listener.frame().as_bytes()[..3], [0x5B, 0, 0]);
    assert_eq!((listener.unknown(), counts(&listener)), (!Frame::new(), [1, 0, 1]));
}

#[test]
fn a_glitch_on_stb_that_splits_a_write_leaves_no_mix_of_two_values() {
    // 5678 and 5648 over 1234. The code of a 4 is a key read but for its spare bits.
    for third in [0x07, 0x66] {
        let mut listener = Listener::new(Tm1638);
        listener.transfer(&[0xC0, 0x06, 0, 0x5B, 0, 0x4F, 0, 0x66, 0]);
        for half in [&[0xC0, 0x6D, 0, 0x7D, 0][..], &[third, 0, 0x7F, 0]] {
            feed(&mut listener, &waveform(Framing::ThreeWire, half));
        }
        assert_eq!((listener.unknown(), counts(&listener)), (!Frame::new(), [2, 0, 1]));
        assert!(listener.keys().is_empty());
    }
}

#[test]
fn a_key_read_with_a_damaged_reply_leaves_the_ram_known() {
    for (model, chip) in chips().filter(|(_, chip)| chip.entry.reply_len() > 0) {
        let wave = waveform(model.framing(), &[read_command(model), 0x55]);
        for &edge in &rising_edges(&wave)[9..15] {
            let ringing = [&wave[..=edge], &wave[edge - 1..]].concat();
            let missed = [&wave[..edge], &wave[edge + 1..]].concat();
            for damaged in [ringing, missed] {
                let mut listener = in_step(model, chip);
                feed(&mut listener, &damaged);
                // On two wires, only the next start may show that the transfer has ended.
                feed(&mut listener, &waveform(model.framing(), &[write_command(model, 0), 0x22]));
                assert!(listener.unknown().is_dark(), "{} at {edge}", model.name());
                assert_eq!((listener.counts().damaged, listener.reply()), (1, &[][..]));
            }
        }
    }
}

#[test]
fn a_write_that_passes_for_a_key_read_does_not() {
    // A write to address 4 without its first clock, and a read that has run into the next write.
    for bytes in [&[0x62, 0x1F][..], &[0x42, 0, 0, 0, 0, 0xC0, 0x3F]] {
        let mut listener = Listener::new(Tm1638);
        listener.transfer(&[0xC0, 0x06]);
        listener.damaged_transfer(bytes);
        assert_eq!(listener.unknown(), !Frame::new());
    }
}

#[test]
fn a_lost_data_command_does_not_pile_a_frame_on_one_address() {
    let mut listener = Listener::new(Tm1638);
    listener.transfer(&[0x44]);
    listener.mark_lost();
    listener.transfer(&[0xC0, 1, 2, 3]);
    assert_eq!(listener.frame().as_bytes()[..3], [1, 2, 3]);
}

#[test]
fn traffic_for_a_chip_that_shares_some_lines_is_no_fault() {
    let mut three_wire = Listener::new(Tm1638);
    let wave = waveform(Framing::ThreeWire, &[0xC0, 0x3F]);
    feed(&mut three_wire, &Vec::from_iter(wave.iter().map(|&now| Levels { stb: true, ..now })));
    assert_eq!(counts(&three_wire), [0; 3]);

    let mut two_wire = Listener::new(Tm1637);
    let wave = waveform(Framing::Tm1637, &[0xC0, 0x3F]);
    feed(&mut two_wire, &wave);
    feed(&mut two_wire, &Vec::from_iter(wave.iter().map(|&now| Levels { dio: true, ..now })));
    feed(&mut two_wire, &Vec::from_iter(wave.iter().map(|&now| Levels { clk: true, ..now })));
    assert_eq!(counts(&two_wire), [1, 0, 0]);
}

#[test]
fn after_any_noise_the_next_frame_is_heard() {
    let mut rng = Rng::with_seed(1628);
    for (model, chip) in chips() {
        let (mut listener, mut emulator) = (Listener::new(chip), Emulator::new(chip));
        for _ in 0..200 {
            // Calm noise gets far into a transfer, and wild noise changes every line at once.
            let (calm, mut now) = (rng.u8(1..=250), IDLE);
            for _ in 0..rng.usize(..800) {
                now.stb ^= rng.u8(..=calm) == 0;
                now.dio ^= if now.clk { rng.u8(..=calm) == 0 } else { rng.bool() };
                now.clk = rng.bool();
                listener.sample(now.stb, now.clk, now.dio);
                emulator.sample(now.stb, now.clk, now.dio);
            }
            assert_eq!(emulator.frame(), listener.frame());
            let len = rng.usize(..24);
            listener.clone().transfer(&random_bytes(&mut rng, len));

            let ram = random_bytes(&mut rng, ram_len(chip));
            for levels in
                writes(model, &ram).iter().flat_map(|bytes| waveform(model.framing(), bytes))
            {
                listener.sample(levels.stb, levels.clk, levels.dio);
                emulator.sample(levels.stb, levels.clk, levels.dio);
            }
            assert_eq!(*listener.frame(), frame_of(model.framing(), &ram), "{}", model.name());
            assert!(listener.unknown().is_dark(), "{}", model.name());
        }
    }
}
