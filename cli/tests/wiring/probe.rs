//! The whole dialogue of `probe`, through a pseudo-terminal.

use std::path::Path;

use fastrand::Rng;
use itertools::Itertools;
use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::*;
use tm16xx_driver::{Keys, Led};

use crate::bench::Bench;
use crate::chips::{self, TestChip};
use crate::compiled::{self, assert_right};
use crate::terminal::Terminal;
use crate::truth::{DOT, LOWER, Truth};
use crate::user::{self, Look};
use crate::{for_seeds, tm16xx};

/// Four digits, a colon on one LED or two, perhaps dots, and some icons and keys.
pub fn usual_panel(chip: TestChip, seed: u64) -> Truth {
    let rng = &mut Rng::with_seed(seed);
    let mut truth = Truth::random(chip, 4, rng);
    // Only an LED on the last GRID tells a mode from the one below it.
    let last_grid = chip.map.leds().last().unwrap().grid();
    truth.icons.extend(truth.spare(rng).into_iter().find(|led| led.grid() == last_grid));
    let mut spare = truth.spare(rng);
    truth.set_colon(1, spare.pop());
    if rng.u8(..3) == 0 && !spare.is_empty() {
        truth.digits[1][LOWER] = spare.pop();
    }
    if rng.bool() {
        truth.digits.iter_mut().for_each(|digit| digit[DOT] = spare.pop());
    }
    truth.add_icons_and_keys(rng.usize(..6), rng.usize(..4), rng);
    truth
}

fn probe(truth: &Truth) -> (String, usize) {
    let mut bench = Bench::new(truth.clone());
    let mut terminal = bench.start();
    (bench.complete(&mut terminal), terminal.answers)
}

#[test]
fn a_usual_panel_takes_at_most_20_answers_and_one_for_each_key() {
    let runs = for_seeds(102, 17, |seed| {
        let truth = usual_panel(chips::for_seed(seed), seed);
        let (module, answers) = probe(&truth);
        (answers - truth.keys.len(), truth, module)
    });
    let answers = runs.iter().map(|run| run.0).collect_vec();
    println!("answers, without the keys: {:?}", answers.iter().minmax());
    assert!(answers.iter().all(|&count| count <= 20), "{answers:?}");
    let cases = runs.iter().map(|(_, truth, module)| (truth, &**module)).collect_vec();
    assert!(compiled::wrong("usual", &cases).is_empty());
}

#[test]
fn panels_that_follow_no_pattern_are_found_too() {
    let runs = for_seeds(28, 14, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut truth = usual_panel(chips::tm1628(), seed);
        match seed % 7 {
            // 18:88
            0 => [0, 3, 4, 5, 6].into_iter().for_each(|slot| truth.digits[0][slot] = None),
            // A third digit that is upside down.
            1 => truth.digits[2][..6].rotate_left(3),
            // Two segments swapped in one digit, which only a 7 shows.
            2 => truth.digits[3].swap(0, 3),
            3 => {
                let mut leds =
                    truth.digits.iter().flat_map(|digit| digit[..7].to_vec()).collect_vec();
                rng.shuffle(&mut leds);
                truth
                    .digits
                    .iter_mut()
                    .zip(leds.chunks(7))
                    .for_each(|(it, leds)| it[..7].copy_from_slice(leds));
            }
            4 => {
                truth.digits.clear();
                truth.icons = vec![Led::new(G7, S1), Led::new(G1, S9)];
            }
            5 => truth = Truth::random(chips::tm1640(), 16, rng),
            // The names run out, so two LEDs have the same.
            _ => {
                truth = Truth::random(chips::tm1637(), 1, rng);
                truth.add_icons_and_keys(7, 0, rng);
            }
        }
        (probe(&truth).0, truth)
    });
    let cases = runs.iter().map(|(module, truth)| (truth, &**module)).collect_vec();
    assert!(compiled::wrong("unusual", &cases).is_empty());
}

#[test]
fn a_ready_made_module_is_recognised_and_names_become_identifiers() {
    let mut truth =
        Truth::on_grids(chips::tm1637(), &[G1, G2, G3, G4], [S1, S2, S3, S4, S5, S6, S7]);
    truth
        .digits
        .iter_mut()
        .zip([G1, G2, G3, G4])
        .for_each(|(it, grid)| it[DOT] = Some(Led::new(grid, S8)));
    truth.icons = [S1, S2, S3, S4, S5, S6].map(|seg| Led::new(G5, seg)).to_vec();
    truth.keys = vec![Keys::K1_KS1, Keys::K2_KS8];
    let (module, _) = probe(&truth);
    assert!(module.contains("= Field::row(Digit::common_cathode(G1), 4);"), "{module}");
    for name in
        ["WI_FI", "KEEP_WARM", "DEG_C", "LED_2_CUPS", "LED_G1", "LED_DIGITS", "STOP", "TEMP_PLUS"]
    {
        assert!(module.contains(&format!("pub const {name}:")), "no {name} in:\n{module}");
    }
    assert_right("ready_made", &truth, &module);
}

/// Runs the demo to its end, from nothing but what it draws.
fn demo(flags: &[&str]) -> (Terminal, String) {
    let mut command = tm16xx();
    command.args(["probe", "--demo"]).args(flags);
    let mut terminal = Terminal::run(command);
    while let Some(question) = terminal.question(|| ()) {
        let answer = if let Some((_, rest)) = question.split_once("the key marked \"") {
            terminal.wait_for(|fresh| fresh.ends_with("What is it called?\n> "), || ()).unwrap();
            rest.split('"').next().unwrap().to_owned()
        } else if question.contains("no more keys") {
            "n".into()
        } else {
            user::answer(&question, &Look::parse_all(&question), &[0x7F; 4])
        };
        terminal.answer(&answer);
    }
    let (code, module) = terminal.finish(|| ());
    assert_eq!(code, 0, "{}", terminal.screen());
    (terminal, module)
}

#[test]
fn the_demo_works_on_every_chip() {
    let names = String::from_utf8(tm16xx().arg("chips").output().unwrap().stdout).unwrap();
    let names = names.lines().filter_map(|line| line.split_whitespace().next()).collect_vec();
    let modules = for_seeds(names.len() as u64, 4, |seed| {
        let (terminal, module) =
            demo(&["--chip", names[seed as usize], "--seed", &seed.to_string()]);
        let keys = module.matches(": Keys =").count();
        assert!(terminal.answers <= 20 + keys, "{}", terminal.screen());
        assert_eq!(keys, terminal.screen().matches("the key marked").count());
        module
    });
    compiled::compile("demo", &modules.iter().map(String::as_str).collect_vec());

    let (terminal, module) = demo(&[]);
    println!("{}{module}", terminal.screen());
    for part in ["Tm1628", "with_colon", "WIFI", "HEAT", "FAN", "POWER", "UP", "DOWN"] {
        assert!(module.contains(part), "no {part} in:\n{module}");
    }
}

#[test]
#[ignore = "tests/firmware/bridge builds the image and runs this"]
fn the_bridge_s_image_serves_every_framing_in_rp2040js() {
    let uf2 = std::env::var_os("BRIDGE_UF2").expect("BRIDGE_UF2 names the image");
    let runs = [chips::tm1628(), chips::tm1637(), chips::tm1640(), chips::tm1650()].map(|chip| {
        let mut truth = usual_panel(chip, 1);
        truth.keys = chip.keys.iter().skip(3).take(1).collect();
        let mut bench = Bench::emulated(truth.clone(), Path::new(&uf2));
        let mut terminal = bench.start();
        let module = bench.complete(&mut terminal);
        println!("{}: {} answers, no violations", chip.model.name(), terminal.answers);
        (truth, module)
    });
    let cases = runs.iter().map(|(truth, module)| (truth, &**module)).collect_vec();
    assert!(compiled::wrong("emulated", &cases).is_empty());
}
