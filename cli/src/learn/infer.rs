//! Works out a panel from a timeline, without I/O.

use anyhow::{Context, bail, ensure};
use tm16xx_driver::{Keys, Led};

use super::clues::{Clues, Part};
use super::marks::Marks;
use super::open_questions;
use super::pin_order::RUN;
use super::reading::{Reading, Readings, readings};
use super::report::{Report, list, list_leds};
use super::timeline::{MS, Span, Timeline};
use crate::wiring::{ChipType, Layout, Leds, Mode, Panel};

pub struct Finding {
    /// The reading, or one of several.
    pub reading: Option<Reading>,
    /// `None` if anything is open.
    pub panel: Option<Panel>,
    pub report: Report,
}

/// Fails if the clues cannot be true of this chip.
pub fn infer(chip: &ChipType, timeline: &Timeline, clues: &Clues) -> anyhow::Result<Finding> {
    let mut report = Report::default();
    let modes = possible_modes(chip, timeline, clues)?;
    check_names(chip, &modes, clues)?;
    let mut layouts: Vec<_> = modes.iter().flat_map(|mode| Layout::all(mode.map)).collect();
    layouts.dedup();
    if modes.len() > 1 {
        let grids = list(modes.iter().map(Mode::grids), "or");
        report.leave_open(
            format!("the display mode is never set in the capture, and may have {grids} grids"),
            "capture from power-on, or choose with --grids",
        );
    }

    let Some(mut reading) = read(timeline, &layouts, clues, &mut report) else {
        return Ok(Finding { reading: None, panel: None, report });
    };
    let mut panel = Panel::new(chip.name, modes[0]);
    let used = used_leds(timeline, &modes[0]) | clues.named_leds();
    panel.digits = reading.digits.clone();
    if report.open.len() == usize::from(modes.len() > 1) {
        let spare = used - panel.leds();
        Marks { reading: &mut reading, spare, timeline, clues, report: &mut report }.find();
    }
    panel.digits = reading.digits.iter().rev().copied().collect();
    let icons = (used - panel.leds()).iter();
    panel.icons = icons.map(|led| (clues.name_of(Part::Led(led)), led)).collect();
    let is_known = |&key: &Keys| {
        timeline.keys.iter().any(|it| it.0 == key) || !clues.name_of(Part::Key(key)).is_empty()
    };
    let keys = chip.keys.iter().filter(is_known);
    panel.keys = keys.map(|key| (clues.name_of(Part::Key(key)), key)).collect();
    let unwritten = timeline.frames.iter().fold(modes[0].leds(), |all, it| all & it.value.unknown);
    if !unwritten.is_empty() {
        report.note("the capture never writes some of the RAM, so the LEDs there are missing");
    }
    report.note("all digits are taken to be one number, and to have their segments in one order");
    Ok(Finding { reading: Some(reading), panel: report.open.is_empty().then_some(panel), report })
}

/// Reports what is open about the digits, and returns a reading if there is any.
fn read(
    timeline: &Timeline,
    layouts: &[Layout],
    clues: &Clues,
    report: &mut Report,
) -> Option<Reading> {
    let count = format!("capture while a digit counts through at least {RUN} numerals");
    match readings(timeline, layouts, clues) {
        Readings::Found(readings) => {
            match &readings[..] {
                [reading] => open_questions::check_width(reading, timeline, clues, report),
                _ => open_questions::compare(&readings, timeline, report),
            }
            return readings.into_iter().next();
        }
        Readings::NothingCounts => report.leave_open(
            "everything, since no digit counts up or down",
            format!("{count}, or say what it showed at several times with --saw"),
        ),
        Readings::TooMany => report.leave_open(
            "too many wirings fit to list them",
            format!("{count}, and say what it showed at more times with --saw"),
        ),
        Readings::Contradiction => report.leave_open(
            "no wiring shows what you said",
            "check --saw, --digits and --name against a run without them, or use `tm16xx probe`",
        ),
    }
    None
}

/// The mode that the user or the capture sets, or else those that have all the LEDs that lit.
fn possible_modes(
    chip: &ChipType,
    timeline: &Timeline,
    clues: &Clues,
) -> anyhow::Result<Vec<Mode>> {
    let mut modes = chip.modes.iter().copied();
    let is_set = |mode: &Mode| mode.variant.is_some_and(|it| Some(it.1) == timeline.mode);
    let set = modes.clone().find(is_set);
    if let Some(grids) = clues.grids {
        let choices = list(modes.clone().map(|mode| mode.grids()), "or");
        let chosen = modes.find(|mode| mode.grids() == grids);
        let chosen = chosen.with_context(|| format!("--grids must be {choices} for this chip"))?;
        if let Some(set) = set.filter(|set| set.grids() != grids) {
            bail!("the capture sets the mode with {} grids, not {grids}", set.grids());
        }
        return Ok(vec![chosen]);
    }
    if let Some(set) = set {
        return Ok(vec![set]);
    }
    let lit = timeline.frames.iter().fold(Leds::default(), |all, frame| all | frame.value.lit);
    let fitting: Vec<_> = modes.filter(|mode| (lit - mode.leds()).is_empty()).collect();
    Ok(if fitting.is_empty() { chip.modes.clone() } else { fitting })
}

fn check_names(chip: &ChipType, modes: &[Mode], clues: &Clues) -> anyhow::Result<()> {
    let missing = modes.iter().fold(clues.named_leds(), |missing, mode| missing - mode.leds());
    ensure!(missing.is_empty(), "the chip has no {} in this mode", list_leds(missing, "or"));
    for (part, name) in &clues.names {
        let is_missing = matches!(part, Part::Key(key) if !chip.keys.contains(*key));
        ensure!(!is_missing, "the chip has no pins for the key \"{name}\"");
    }
    Ok(())
}

/// The LEDs that were lit for long enough to see. A lamp test sets the bits that have no LED too,
/// so it does not count, and nor do the moments in which it is written and cleared.
fn used_leds(timeline: &Timeline, mode: &Mode) -> Leds {
    let all = mode.leds();
    let mut lamp_tests = timeline.settled(0, |shown| shown.lit & all == all);
    lamp_tests.retain(|span| span.value);
    let is_used = |&led: &Led| {
        let states = timeline.settled(0, |shown| shown.lit.contains(led));
        states.iter().filter(|state| state.value).any(|lit| {
            let overlap = |test: &Span<bool>| {
                (lit.end.min(test.end + 250 * MS) - lit.start.max(test.start - 250 * MS)).max(0)
            };
            lit.duration() - lamp_tests.iter().map(overlap).sum::<i64>() >= 20 * MS
        })
    };
    all.iter().filter(is_used).collect()
}
