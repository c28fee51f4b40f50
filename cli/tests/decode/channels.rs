//! Finding the bus among the channels.

use serde_json::json;

use crate::run::decode;
use crate::waveform::{CLK, DIO, Host, STB, TRAFFIC, Waveform};

const NUMBERED: [&str; 8] = ["D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7"];

fn bus() -> Waveform {
    Host::with_phase(1000.0).send(&TRAFFIC)
}

/// Fills the channels from `first` on with ones that are idle, clocks, or noise.
pub fn among_others(mut waveform: Waveform, first: u32, rng: &mut fastrand::Rng) -> Waveform {
    let end = waveform.end();
    for line in (first..8).map(|bit| 1 << bit) {
        let step = f64::from(250 << rng.u8(..8));
        let times: Vec<_> = match rng.u8(..4) {
            0 => vec![0.0; rng.usize(..2)],
            1 => {
                (1..).map(|count| f64::from(count) * step).take_while(|&time| time < end).collect()
            }
            _ => (0..(end / step) as u32)
                .map(|_| (rng.f64() * end / 250.0).round() * 250.0)
                .collect(),
        };
        waveform = waveform.toggled(line, times);
    }
    waveform
}

/// Moves the channels about, and returns the name that each now has.
pub fn shuffled(waveform: &Waveform, rng: &mut fastrand::Rng) -> (String, [&'static str; 8]) {
    let mut places: [usize; 8] = std::array::from_fn(|place| place);
    rng.shuffle(&mut places);
    let moved = waveform.map(|levels| (0..8).map(|bit| (levels >> bit & 1) << places[bit]).sum());
    let file = if rng.bool() { moved.vcd(&NUMBERED, Some(4e6)) } else { moved.csv(&NUMBERED) };
    (file, places.map(|place| NUMBERED[place]))
}

#[test]
fn the_bus_is_found_in_any_order_among_idle_and_busy_channels() {
    let mut rng = fastrand::Rng::with_seed(8);
    for round in 0..100 {
        let (file, names) = shuffled(&among_others(bus(), 3, &mut rng), &mut rng);
        let run = decode(if round % 2 == 0 { "--json" } else { "--json --chip tm1638" }, file);
        assert!(run.code == 0 && run.bytes() == TRAFFIC, "round {round}: {run:?}");
        let expected = json!({"STB": names[0], "CLK": names[1], "DIO": names[2]});
        assert_eq!(run.objects("capture")[0]["channels"], expected, "round {round}");
    }
}

#[test]
fn it_says_which_channels_it_took() {
    let names = ["Chip Select", "Horloge", "Données"];
    let latin_1: Vec<_> = bus().csv(&names).chars().map(|character| character as u8).collect();
    let expected =
        "Channels: STB = Chip Select, CLK = Horloge, DIO = Donn\u{FFFD}es (from the waveform)\n";
    decode("--chip tm1638", latin_1).assert_prints(0, expected);
    let expected = "Channels: STB = cs, CLK = sck, DIO = mosi\n";
    decode("--chip tm1638", bus().csv(&["cs", "sck", "mosi"])).assert_prints(0, expected);
}

#[test]
fn flags_override_the_names() {
    let swapped = bus().csv(&["CLK", "STB", "Channel 2"]);
    let run = decode("--chip tm1638 --json --stb clk --clk stb --dio 2", &swapped);
    assert_eq!(run.bytes(), TRAFFIC);
    decode("--stb D9", &swapped).assert_refused("the capture has CLK, STB, Channel 2");
    decode("--stb clk --clk clk", &swapped).assert_refused("one channel cannot be two");
    decode("--chip tm1637 --stb clk", &swapped).assert_refused("a two-wire chip has no STB");
    decode("--stb CLK --clk STB --dio 2 --chip tm1638", bus().csv(&["STB", "CLK", "D2"]))
        .assert_prints(1, "No byte was sent");
}

#[test]
fn a_flag_may_give_a_part_of_a_name() {
    let file = bus().csv(&["CH3 CS#", "CH2 CLK", "CH12 MOSI"]);
    for flags in ["--stb 3 --clk 2 --dio 12", "--stb cs --clk ch2 --dio MOSI"] {
        decode(flags, &file).assert_prints(0, "STB = CH3 CS#, CLK = CH2 CLK, DIO = CH12 MOSI\n");
    }
    for flags in ["--clk CH", "--clk 1", "--clk #"] {
        decode(flags, &file).assert_refused("not exactly one channel");
    }
}

#[test]
fn usual_names_on_another_bus_do_not_mislead() {
    let file = bus().map(|levels| levels << 2 | 3).csv(&["SCL", "SDA", "D2", "D3", "D4"]);
    decode("", file).assert_prints(0, "STB = D2, CLK = D3, DIO = D4");
    decode("--chip tm1638", bus().csv(&["CLK", "STB", "DIO"]))
        .assert_prints(0, "STB = CLK, CLK = STB, DIO = DIO (from the waveform)");
}

#[test]
fn the_reply_is_read_from_miso_with_or_without_names() {
    let wire = bus();
    let end_of_command = wire.end() - 2000.0 - 64_000.0 - 2000.0;
    for (filler, echoes) in [(DIO, true), (0, true), (DIO, false), (0, false)] {
        let mut four = wire.clone();
        for (time, levels) in &mut four.0 {
            let is_reply = *time > end_of_command;
            let miso = if is_reply || echoes { *levels & DIO } else { DIO };
            *levels = if is_reply { *levels & !DIO | filler } else { *levels } | miso << 1;
        }
        for names in [&["CS", "SCK", "MOSI", "MISO"], &NUMBERED[..4]] {
            let run = decode("--chip tm1638", four.csv(names));
            run.assert_prints(0, &format!("DIO = {}, MISO = {}", names[2], names[3]));
            run.assert_prints(0, "42 01 00 00 00  read keys: K3_KS1");
        }
        let run =
            decode("--chip tm1638 --stb 0 --clk 1 --dio 2 --miso 3", four.csv(&NUMBERED[..4]));
        run.assert_prints(0, "read keys: K3_KS1");
    }
}

#[test]
fn a_second_chip_on_the_bus_is_pointed_out() {
    let mut two = Host::with_phase(1000.0).send(&[TRAFFIC, TRAFFIC].concat());
    let second_starts = bus().end();
    for (time, levels) in &mut two.0 {
        *levels |= if *time > second_starts { (*levels & STB) << 3 | STB } else { 8 };
    }
    let file = two.csv(&NUMBERED[..4]);
    decode("--chip tm1638", &file).assert_prints(
        0,
        "STB = D0, CLK = D1, DIO = D2 (from the waveform); D3 strobes another chip",
    );
    decode("--chip tm1638 --stb D3", &file).assert_prints(0, "STB = D3, CLK = D1, DIO = D2");
}

#[test]
fn it_does_not_guess() {
    let other =
        Host::with_phase(1000.0).send(&[&[0x44][..], &[0xC2, 1, 2, 3], &[0x88], TRAFFIC[3]]);
    let mut both = bus();
    for (change, other) in both.0.iter_mut().zip(&other.0) {
        assert_eq!((change.0, change.1 & CLK), (other.0, other.1 & CLK));
        change.1 |= (other.1 & DIO) << 1;
    }
    decode("", both.csv(&NUMBERED[..4]))
        .assert_refused("fits both STB = D0, CLK = D1, DIO = D2 and");

    let counter = Waveform((0..4096).map(|count| (f64::from(count) * 1000.0, count)).collect());
    decode("", counter.csv(&NUMBERED))
        .assert_refused("cannot find the bus among the channels D0, D1");
}
