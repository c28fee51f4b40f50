//! `learn` on hundreds of random panels. `--nocapture` shows the tally.

use fastrand::Rng;
use itertools::Itertools;

use crate::appliance::{Capture, Recording, State, Style, TICK_MS};
use crate::number::{Number, Scene};
use crate::truth::{Truth, UPPER};
use crate::{Run, chips, compiled, for_seeds};

const TRIALS: u64 = 300;

/// What an icon does.
#[derive(Clone, Copy)]
enum Icon {
    Steady,
    ComesOn(u32),
    Blinks(u32),
    /// It is lit whenever this segment of the last digit is.
    Follows(u32),
}

struct Appliance {
    truth: Truth,
    number: Number,
    icons: Vec<Icon>,
    how: Recording,
    dims: bool,
    /// Until then, the display is switched off once a second.
    flashes_until: u32,
}

impl Appliance {
    fn random(scene: Scene, seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let is_plain = scene.is_plain();
        let width = if is_plain { 4 } else { [3, 4, 4, 4, 6][rng.usize(..5)] };
        let mut truth = Truth::random(chips::for_seed(seed), width, rng);
        let width = truth.digits.len();
        let number = Number::random(scene, width, rng);
        let colon = truth.spare(rng).pop().filter(|_| scene != Scene::AnyCounter && width <= 4);
        truth.set_colon(width - 3, colon);
        truth.add_icons_and_keys(rng.usize(..7), rng.usize(..3), rng);

        let duration_ms = number.steps * number.step_ms + 700;
        let icon = |_| match rng.u8(..if is_plain { 5 } else { 6 }) {
            0..3 => Icon::Steady,
            3 => Icon::ComesOn(rng.u32(..duration_ms - 1000)),
            // A lone LED that blinks in time with a clock is its colon, as far as anyone can tell.
            4 if colon.is_some() && !is_plain => Icon::Blinks([700, 1000, 2000][rng.usize(..3)]),
            4 => Icon::Blinks([300, 700][rng.usize(..2)]),
            _ => Icon::Follows([0, 1, 2, 3, 5, 6][rng.usize(..6)]),
        };
        let icons = truth.icons.iter().map(icon).collect();
        let styles =
            [Style::Changes, Style::Refresh, Style::ClearFirst, Style::Torn(rng.u32(1..7))];
        let style = if scene == Scene::Clock { Style::Changes } else { styles[rng.usize(..4)] };
        let starts_late = rng.bool() && (style != Style::Changes || !is_plain);
        let how = Recording { style, duration_ms, starts_late };
        let flashes_until = if rng.u8(..4) == 0 && !is_plain { 4000 } else { 0 };
        Self { truth, number, icons, how, dims: rng.bool(), flashes_until }
    }

    fn state_at(&self, now: u32) -> State {
        let glyphs = self.number.glyphs(now);
        let colon = u16::from(now % 1000 < 500) << UPPER;
        let mut frame = self.truth.draw(&glyphs.iter().map(|glyph| glyph | colon).collect_vec());
        for (&led, &icon) in self.truth.icons.iter().zip(&self.icons) {
            let is_lit = match icon {
                Icon::Steady => true,
                Icon::ComesOn(time) => now >= time,
                Icon::Blinks(period) => now % period < period / 2,
                Icon::Follows(segment) => glyphs[glyphs.len() - 1] >> segment & 1 != 0,
            };
            frame.set(led, is_lit);
        }
        let key = self.truth.keys.get(now as usize / 1000 % 4).filter(|_| now % 1000 < 700);
        State {
            frame,
            is_off: now < self.flashes_until && now % 1000 >= 800,
            is_dim: self.dims && now > 2000,
            keys: key.copied().unwrap_or_default(),
        }
    }

    /// The truth, less the icons that the capture never lights. Unless the user gives the number
    /// of digits, the same goes for leading digits.
    fn visible(&self, capture: &Capture, has_clues: bool) -> Truth {
        let mut truth = self.truth.clone();
        truth.icons.retain(|&led| capture.lit.get(led));
        if !has_clues {
            let times = (100..self.how.duration_ms).step_by(TICK_MS as usize);
            let dark = times
                .map(|now| self.number.glyphs(now).iter().take_while(|&&glyph| glyph == 0).count());
            truth.digits.drain(..dark.min().unwrap());
        }
        truth
    }

    /// What the user could add: the mode, the width, and what it showed at two times.
    fn clues(&self) -> Vec<String> {
        let grids = self.truth.chip.map.leds().last().unwrap().grid() as u8 + 1;
        let saw = |now: u32| {
            let mut text = self.number.text(now);
            if let Some(digit) = self.truth.digits.iter().position(|it| it[UPPER].is_some()) {
                text.insert(digit + 1, ':');
            }
            format!("--saw={}={text}", f64::from(now) / 1000.0)
        };
        let (grids, digits) =
            (format!("--grids={grids}"), format!("--digits={}", self.truth.digits.len()));
        vec![grids, digits, saw(1300), saw(self.how.duration_ms / 1000 * 1000 - 700)]
    }
}

struct Trial {
    seed: u64,
    scene: Scene,
    has_clues: bool,
    truth: Truth,
    run: Run,
}

/// A run with no clues and, if that leaves anything open, one with them.
fn trials(seed: u64) -> Vec<Trial> {
    let scenes = [Scene::Countdown, Scene::AnyTimer, Scene::AnyTimer, Scene::AnyCounter];
    let scene = if seed % 20 == 0 { Scene::Clock } else { scenes[seed as usize % 4] };
    let appliance = Appliance::random(scene, seed);
    let capture = Capture::record(&appliance.truth, appliance.how, |now| appliance.state_at(now));
    let trial = |clues: &[String]| {
        let run = capture.learn(&clues.iter().map(String::as_str).collect_vec());
        let is_decided = run.code == 0 && !run.stdout.is_empty();
        let is_open = run.code == 1 && run.stdout.is_empty() && run.stderr.contains("to settle it");
        assert!(is_decided || is_open, "seed {seed}: {}", run.stderr);

        Trial {
            seed,
            scene,
            has_clues: !clues.is_empty(),
            truth: appliance.visible(&capture, !clues.is_empty()),
            run,
        }
    };
    let first = trial(&[]);
    let second = (first.run.code != 0).then(|| trial(&appliance.clues()));
    [first].into_iter().chain(second).collect()
}

#[test]
fn no_random_panel_is_learned_wrongly_and_plain_ones_need_no_clues() {
    let count = std::env::var("LEARN_TRIALS").map_or(TRIALS, |count| count.parse().unwrap());
    let trials = for_seeds(count, 2, trials).into_iter().flatten().collect_vec();
    let decided = trials.iter().filter(|trial| trial.run.code == 0).collect_vec();
    let cases = decided.iter().map(|trial| (&trial.truth, &*trial.run.stdout)).collect_vec();
    let wrong = compiled::wrong("trial", &cases).into_iter().map(|it| decided[it]).collect_vec();

    let row = |trial: &Trial| (trial.has_clues, trial.scene);
    for (key @ (has_clues, scene), all) in trials.iter().counts_by(row).into_iter().sorted() {
        let count = |trials: &[&Trial]| trials.iter().filter(|trial| row(trial) == key).count();
        let (right, undecided) = (count(&decided) - count(&wrong), all - count(&decided));
        let clues = if has_clues { " with clues" } else { "" };
        println!("{scene:?}{clues}: {right} right, {undecided} undecided, {} wrong", count(&wrong));
    }
    // Now and then, icons happen to form a numeral on a digit's pins.
    let plain = trials.iter().filter(|trial| trial.scene.is_plain() && !trial.has_clues);
    let is_decided = plain.counts_by(|trial| trial.run.code == 0);
    assert!(50 * is_decided.get(&false).unwrap_or(&0) <= is_decided[&true], "{is_decided:?}");
    assert!(wrong.is_empty(), "wrong seeds: {:?}", wrong.iter().map(|it| it.seed).collect_vec());
}
