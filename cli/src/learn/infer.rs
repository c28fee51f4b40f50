//! Works out a panel from a timeline, without I/O.

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use tm16xx_driver::{Frame, Keys};

use super::ambiguity;
use super::blinkers;
use super::check::Check;
use super::clues::{Clues, Part};
use super::marks::Marks;
use super::reading::{self, NoReading, Reading};
use super::report::{Report, list, list_leds};
use super::timeline::{Span, Timeline};
use crate::playback::Shown;
use crate::wiring::glyph::{self, Glyph, OTHER_NUMERALS};
use crate::wiring::{ChipType, Layout, Mode, Panel, key_name};

/// Returns the likeliest panel, which is only a guess if the report has doubts. Fails if the clues
/// cannot be true of this chip.
pub fn infer(
    chip: &ChipType,
    timeline: &Timeline,
    mut clues: Clues,
) -> Result<(Option<Panel>, Report)> {
    for sighting in &mut clues.sightings {
        sighting.look_up(timeline)?;
    }
    let clues = &clues;
    let modes = possible_modes(chip, timeline, clues)?;
    check_clues(chip, &modes, clues)?;
    let layouts = modes.iter().flat_map(|mode| Layout::all(mode.map())).dedup().collect_vec();
    let frames = timeline.without_lamp_tests(modes[0].leds());

    let (mut readings, mut report) = find_and_check(timeline, &frames, &layouts, clues);
    let blinkers = blinkers::find(&frames);
    if !report.is_decided() && !blinkers.is_dark() {
        // A count by fives has segments that seem to blink, so only a clock is trusted here.
        let clues = Clues { blinkers, ..clues.clone() };
        let (clocks, their_report) = find_and_check(timeline, &frames, &layouts, &clues);
        if their_report.is_decided() && clocks.iter().all(Reading::is_whole_clock) {
            readings = clocks;
            report = their_report;
        }
    }

    let lit =
        frames.iter().fold(Frame::new(), |lit, frame| lit | frame.value.lit) & modes[0].leds();
    let panel = readings.first().map(|reading| {
        let mut panel = Panel {
            digits: reading.digits(),
            glyphs: own_numerals(reading),
            ..Panel::new(modes[0])
        };
        if report.is_decided() {
            let spare = lit & !panel.leds() & !clues.named_leds();
            let (digits, pace) = (&mut panel.digits, reading.pace.as_ref());
            Marks { digits, pace, spare, frames: &frames, clues, report: &mut report }
                .add_to_digits();
        }
        panel.digits.reverse();
        let icons = (lit | clues.named_leds()) & !panel.leds();
        panel.icons = icons.leds().map(|led| (clues.name_of(Part::Led(led)), led)).collect();
        let pressed: Keys = timeline.presses.iter().map(|&(_, key)| key).collect();
        let keys = (pressed | clues.named_keys()) & chip.keys;
        panel.keys = keys.iter().map(|key| (clues.name_of(Part::Key(key)), key)).collect();
        panel
    });

    if modes.len() > 1 {
        let grids = list(modes.iter().map(Mode::grids), "or");
        report.doubt(
            format!("the display mode is never set in the capture, and may have {grids} grids"),
            "capture from power-on, or choose with --grids",
        );
    }
    if !(timeline.never_written() & modes[0].leds()).is_dark() {
        report.note("the capture never writes some of the RAM, so the LEDs there are missing");
    }
    Ok((panel, report))
}

fn find_and_check(
    timeline: &Timeline,
    frames: &[Span<Shown>],
    layouts: &[Layout],
    clues: &Clues,
) -> (Vec<Reading>, Report) {
    let mut report = Report::default();
    let readings = reading::find(frames, layouts, clues).unwrap_or_else(|reason| {
        explain(reason, clues, &mut report);
        Vec::new()
    });
    match &readings[..] {
        [] => {}
        [reading] => Check { reading, timeline, frames, layouts, clues }.run(&mut report),
        several => ambiguity::report(several, frames, clues, &mut report),
    }
    (readings, report)
}

fn explain(reason: NoReading, clues: &Clues, report: &mut Report) {
    let capture = "capture while a digit counts through all ten numerals";
    let tell = if clues.sightings.is_empty() {
        "say what it showed at several times with --saw SECONDS=TEXT"
    } else {
        "say what it showed at more times"
    };
    match reason {
        NoReading::NothingCounts => {
            report.doubt("the whole wiring, since no digit counts in this capture", format!("{tell}, or {capture}"));
        }
        NoReading::TooMany => {
            report.doubt("the whole wiring, since too many fit this capture", format!("{tell}, or {capture}"));
        }
        NoReading::ContradictsClues => report.doubt(
            "no wiring shows what you said, unless a digit has its segments in an order of its own",
            "check the times and texts, with _ for each dark digit on the right, or use `tm16xx probe`",
        ),
    }
}

/// The numerals that the appliance draws only in another way than the library.
fn own_numerals(reading: &Reading) -> Vec<(char, Glyph)> {
    let is_shown = |glyph| reading.row.iter().any(|candidate| candidate.glyphs.contains(&glyph));
    let is_own =
        |&(numeral, glyph): &(char, Glyph)| is_shown(glyph) && !is_shown(glyph::of(numeral));
    OTHER_NUMERALS.into_iter().filter(is_own).collect()
}

/// The mode that the user or the capture sets, or else those that have all the LEDs that lit.
fn possible_modes(chip: &ChipType, timeline: &Timeline, clues: &Clues) -> Result<Vec<Mode>> {
    let set = timeline.mode.and_then(|number| chip.modes[0].with_number(number));
    if let Some(grids) = clues.grids {
        let choices = list(chip.modes.iter().map(Mode::grids), "or");
        let chosen = chip.modes.iter().find(|mode| mode.grids() == grids);
        let chosen = chosen.with_context(|| format!("--grids must be {choices} for this chip"))?;
        if let Some(set) = set.filter(|set| set.grids() != grids) {
            bail!("the capture sets the mode with {} grids, not {grids}", set.grids());
        }
        return Ok(vec![*chosen]);
    }
    if let Some(set) = set {
        return Ok(vec![set]);
    }
    let lit = timeline.frames.iter().fold(Frame::new(), |lit, frame| lit | frame.value.lit);
    let fitting =
        chip.modes.iter().filter(|mode| (lit & !mode.leds()).is_dark()).copied().collect_vec();
    Ok(if fitting.is_empty() { chip.modes.clone() } else { fitting })
}

fn check_clues(chip: &ChipType, modes: &[Mode], clues: &Clues) -> Result<()> {
    let leds = modes.iter().fold(clues.named_leds(), |missing, mode| missing & !mode.leds());
    ensure!(leds.is_dark(), "the chip has no {} in this mode", list_leds(leds, "or"));
    let keys = clues.named_keys() - chip.keys;
    ensure!(
        keys.is_empty(),
        "the chip has no pins for the key {}",
        list(keys.iter().map(key_name), "or")
    );
    Ok(())
}
