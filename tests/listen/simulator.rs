//! Seeded random traffic for every chip, against the simulator, which shares no table with the
//! listener.

use fastrand::Rng;
use tm16xx_driver::chip::catalogue::Entry;
use tm16xx_driver::chip::{KeyScan, Tm1650};
use tm16xx_driver::listen::Listener;
use tm16xx_driver::sim::{Framing, Model, Sim};
use tm16xx_driver::{Keys, with_any_chip};

use crate::support::*;

/// A few transfers that belong together, such as a data command and its write.
fn random_transfers(rng: &mut Rng, model: Model, entry: Entry, ram_len: usize) -> Vec<Vec<u8>> {
    let has_registers = model.framing() == Framing::Tm1650;
    let address = rng.usize(..ram_len);
    let write = |rng: &mut Rng, len| [vec![write_command(model, address)], random_bytes(rng, len)];
    match rng.u8(..4) {
        0 if has_registers => {
            // The bus does not show the moment at which a key ends a sleep.
            let control = rng.u8(..);
            vec![vec![0x48, if control & 0x05 == 0x05 { control & !0x04 } else { control }]]
        }
        0 => vec![vec![rng.u8(0x80..=0x8F)]],
        1 if entry.reply_len() > 0 => {
            vec![[vec![read_command(model)], vec![0xFF; entry.reply_len()]].concat()]
        }
        _ if has_registers => {
            let len = if model == Model::FD6551 { rng.usize(1..=5) } else { 1 };
            vec![write(rng, len).concat()]
        }
        2 => vec![vec![0x44], write(rng, 1).concat()],
        _ => {
            // This may run past the end of the RAM.
            let len = rng.usize(..=20);
            vec![vec![0x40], write(rng, len).concat()]
        }
    }
}

/// One listener hears levels and the other whole transfers. Both are given `chip`, whose mode may
/// not be the one in `mode_command`.
fn follow<C: KeyScan + Copy>(model: Model, chip: C, mode_command: Option<u8>, is_own_mode: bool) {
    let (sim, entry, mut rng) = (Sim::new(model), Entry::of(model).unwrap(), Rng::with_seed(22));
    let mut listeners = [Listener::new(chip), Listener::new(chip)];
    let (framing, ram_len) = (model.framing(), sim.ram().len());
    let all_keys: Vec<Keys> = entry.keys().iter().collect();
    let (mut keys, mut sent) = (Keys::empty(), 0);

    let mut transfers = Vec::from_iter(mode_command.map(|mode| vec![mode]));
    transfers.extend(writes(model, &random_bytes(&mut rng, ram_len)));
    transfers.push(if framing == Framing::Tm1650 { vec![0x48, 0x01] } else { vec![0x8F] });
    for _ in 0..150 {
        for bytes in &transfers {
            feed(&mut listeners[0], &play(&sim, &waveform(framing, bytes)));
            let heard = sim.transfers().pop().unwrap();
            listeners[1].transfer(heard.bytes());
            keys = heard.keys().unwrap_or(keys);
            sent += 1;
            sim.clear_history();
        }
        for listener in &listeners {
            let context = format!("{} after {transfers:02X?}", model.name());
            assert_eq!(*listener.frame(), frame_of(framing, &sim.ram()), "{context}");
            assert_eq!(listener.brightness(), sim.brightness(), "{context}");
            assert_eq!(listener.is_off(), sim.brightness().is_none(), "{context}");
            assert_eq!(listener.mode(), sim.mode(), "{context}");
            assert_eq!(listener.keys(), keys, "{context}");
            assert_eq!(counts(listener), [sent, 0, 0], "{context}");
            assert!(listener.unknown().is_dark(), "{context}");
            assert_eq!(listener.lit() & sim.lit(), sim.lit(), "{context}");
            assert!(!is_own_mode || listener.lit() == sim.lit(), "{context}");
        }
        sim.release(Keys::all());
        sim.press((0..rng.u8(..3)).filter_map(|_| rng.choice(&all_keys).copied()).collect());
        sim.advance_ms(100);
        transfers = random_transfers(&mut rng, model, entry, ram_len);
    }
}

#[test]
fn every_chip_is_followed_in_every_mode_whichever_it_was_given_in() {
    for model in Model::ALL.iter().copied() {
        let entry = Entry::of(model).unwrap();
        for given in entry.modes {
            for sent in entry.modes.iter().map(|mode| mode.number()) {
                let is_own_mode = sent == given.number();
                with_any_chip!(entry, *given, |chip| follow(model, chip, sent, is_own_mode));
            }
        }
    }
}

#[test]
fn a_tm1650_that_a_key_has_woken_is_lit_from_the_next_key_read() {
    let sim = Sim::new(Model::TM1650);
    let mut listener = Listener::new(Tm1650);
    let mut send = |bytes: &[u8]| {
        feed(&mut listener, &play(&sim, &waveform(Framing::Tm1650, bytes)));
        assert_eq!(listener.brightness(), sim.brightness());
        listener.is_off()
    };
    assert!(send(&[0x48, 0x35]));
    for (key, is_off) in [(Keys::K1_KS5, true), (Keys::K1_KS4, false)] {
        sim.release(Keys::all());
        sim.press(key);
        sim.advance_ms(100);
        assert_eq!(send(&[0x4F, 0xFF]), is_off);
    }
}

#[test]
fn grids_that_the_appliances_mode_does_not_scan_are_dark() {
    for (model, chip) in chips() {
        for mode in chip.entry.modes.iter().filter_map(|mode| mode.number()) {
            let (sim, mut listener) = (Sim::new(model), Listener::new(chip));
            // SEG2 is on every chip.
            let ram = [0x02, 0x00].repeat(sim.ram().len() / 2);
            for bytes in [vec![vec![mode]], writes(model, &ram), vec![vec![0x88]]].concat() {
                feed(&mut listener, &play(&sim, &waveform(model.framing(), &bytes)));
            }
            assert_eq!(listener.lit(), sim.lit(), "{} in mode {mode}", model.name());
        }
    }
}

#[test]
fn only_a_change_of_mode_turns_the_display_off_and_loses_the_ram() {
    let (model, chip) = chips().find(|&(model, _)| model == Model::TT1628).unwrap();
    let mut listener = Listener::new(chip);
    for bytes in [vec![vec![0x03]], writes(model, &[1; 14]), vec![vec![0x8F], vec![0x03]]].concat()
    {
        listener.transfer(&bytes);
    }
    assert!(!listener.is_off() && listener.unknown().is_dark());

    listener.transfer(&[0x02]);
    assert!(listener.is_off() && listener.lit().is_dark());
    assert_eq!(listener.unknown(), frame_of(Framing::ThreeWire, &[0xFF; 14]));
}
