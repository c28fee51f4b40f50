//! Works out a panel from a timeline, without I/O.

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use tm16xx_driver::Frame;

use super::check::{changes_like_a_digit, is_ever_large};
use super::clues::Clues;
use super::marks::Marks;
use super::part::Part;
use super::reading::Reading;
use super::report::{Report, list};
use super::sighting::Sighting;
use super::timeline::{Span, Timeline, ever_lit};
use super::{keys, number};
use crate::playback::Shown;
use crate::read::Evidence;
use crate::wiring::{ChipType, Layout, Mode, Panel};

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
    let modes = possible_modes(chip, timeline, &clues)?;
    check_names(chip, &modes, &clues)?;
    let refused_names = clues.keep_known_names();
    let clues = &clues;
    let layouts = modes.iter().flat_map(|mode| Layout::all(mode.map())).dedup().collect_vec();
    let frames = timeline.without_lamp_tests(modes[0].leds());

    let mut panel = clues.known.clone().unwrap_or(Panel::new(modes[0]));
    let (reading, mut report) = if has_new_number(&panel, &frames, &layouts, clues) {
        number::find(timeline, &frames, &layouts, clues)
    } else {
        Default::default()
    };
    if let Some(cause) = misfit(&panel, &frames) {
        let what = format!("the old wiring seems to be another panel's: {cause}");
        report.doubt(what, "leave out --wiring");
    }
    add_number(&mut panel, reading.as_ref(), &frames, clues, &mut report);
    panel.idle_reply =
        panel.idle_reply.or_else(|| keys::idle_reply(&panel, timeline, clues, &mut report));
    add_icons_and_keys(&mut panel, timeline, &frames, clues);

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
    if !refused_names.is_empty() {
        let parts = list(refused_names, "and");
        report.note(format!(
            "the old wiring's name or use of {parts} is kept; change it in the file"
        ));
    }
    Ok(((reading.is_some() || clues.known.is_some()).then_some(panel), report))
}

/// Whether there is a number to look for, and not only icons and keys to add to known digits.
fn has_new_number(
    known: &Panel,
    frames: &[Span<Shown>],
    layouts: &[Layout],
    clues: &Clues,
) -> bool {
    let acts_like_a_digit = |line: Frame| {
        let free = line & !clues.taken();
        changes_like_a_digit(free, frames) || is_ever_large(free & !known.leds(), frames)
    };
    let digits = known.digits.iter().rev().copied().collect_vec();
    let is_known =
        |it: &Sighting| it.width() <= digits.len() && it.matches(&digits).next().is_some();
    clues.known.is_none()
        || clues.digits.is_some_and(|count| usize::from(count) != digits.len())
        || !clues.sightings.iter().all(is_known)
        || layouts.iter().flat_map(Layout::line_leds).any(acts_like_a_digit)
}

/// The reason to think that the known digits belong to another panel, if there is one. Dark digits
/// are no reason, since the capture may show only another number.
fn misfit(known: &Panel, frames: &[Span<Shown>]) -> Option<String> {
    let mut evidence = Evidence::new(known);
    frames.iter().for_each(|frame| evidence.add(frame.value, known));
    evidence.misreading(known)
}

/// Adds the reading's digits with their dots and colons. If there is no reading, looks for dots and
/// colons of the known digits. New digits come last, so that each known field keeps its digits.
fn add_number(
    panel: &mut Panel,
    reading: Option<&Reading>,
    frames: &[Span<Shown>],
    clues: &Clues,
    report: &mut Report,
) {
    let first = if reading.is_some() { panel.digits.len() } else { 0 };
    if let Some(reading) = reading {
        panel.digits.extend(reading.digits().into_iter().rev());
        let glyphs = panel.glyphs.drain(..).chain(reading.own_numerals());
        let unique = glyphs.unique_by(|&(character, _)| character).unique_by(|&(_, glyph)| glyph);
        panel.glyphs = unique.sorted().collect();
    }
    if first > 0 {
        let places = (first..panel.digits.len()).collect_vec();
        report.note(format!(
            "the new number is after the known digits: its field has \"digits\": {places:?}"
        ));
        report.note("its segments are taken to be in the known digits' order, if that fits");
    }

    let spare = ever_lit(frames) & panel.mode.leds() & !panel.digit_leds() & !clues.taken();
    // If the digits are only a guess, discard the doubts and notes about their dots and colons.
    let report = if report.is_decided() { report } else { &mut Report::default() };
    let (digits, pace) = (&mut panel.digits[first..], reading.and_then(|it| it.pace.as_ref()));
    digits.reverse();
    Marks { digits, are_one_number: reading.is_some(), pace, spare, frames, clues, report }
        .add_to_digits();
    panel.digits[first..].reverse();
}

/// Adds the other LEDs and keys that the capture shows or that the user has named.
fn add_icons_and_keys(
    panel: &mut Panel,
    timeline: &Timeline,
    frames: &[Span<Shown>],
    clues: &Clues,
) {
    let named = clues.names.iter().map(|&(part, _)| part);
    // A named code may be only the start of a reply, which is then no code of its own.
    for code in named.clone().filter(|part| matches!(part, Part::Code(_))) {
        add_part(panel, code, clues);
    }
    let lit = (ever_lit(frames) & panel.mode.leds() & !panel.leds()).leds().map(Part::Led);
    let pressed = keys::presses(panel, timeline).into_iter().map(|(_, key)| key);
    let parts = lit.chain(pressed).chain(named).unique();
    for part in parts.sorted_by_key(|part| part.rank()) {
        add_part(panel, part, clues);
    }
    let in_digits = panel.digit_leds();
    panel.icons.retain(|&(_, led)| !in_digits.get(led));
}

fn add_part(panel: &mut Panel, part: Part, clues: &Clues) {
    let name = clues.name_of(part);
    match part {
        Part::Led(led) => set_name(&mut panel.icons, led, name),
        Part::Key(key) => set_name(&mut panel.keys, key, name),
        Part::Code(code) if Some(code) == panel.idle_reply => {}
        Part::Code(code) => set_name(&mut panel.key_codes, code, name),
    }
}

fn set_name<T: PartialEq>(parts: &mut Vec<(String, T)>, part: T, name: String) {
    match parts.iter_mut().find(|(_, listed)| *listed == part) {
        Some(listed) => listed.0 = name,
        None => parts.push((name, part)),
    }
}

/// The display mode that the old wiring, the user or the capture sets. If none does, the modes that
/// have every LED that was lit.
fn possible_modes(chip: &ChipType, timeline: &Timeline, clues: &Clues) -> Result<Vec<Mode>> {
    let set = timeline.mode.and_then(|number| chip.modes[0].with_number(number));
    if let Some(known) = clues.known.as_ref().map(|panel| panel.mode) {
        let (name, grids) = (known.model.name(), known.grids());
        let is_same =
            known.model == chip.modes[0].model && set.is_none_or(|set| set.grids() == grids);
        ensure!(
            is_same,
            "the old wiring is for a {name} with {grids} grids, and this capture is not"
        );
        return Ok(vec![known]);
    }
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
    let lit = ever_lit(&timeline.frames);
    let fitting =
        chip.modes.iter().filter(|mode| (lit & !mode.leds()).is_dark()).copied().collect_vec();
    Ok(if fitting.is_empty() { chip.modes.clone() } else { fitting })
}

fn check_names(chip: &ChipType, modes: &[Mode], clues: &Clues) -> Result<()> {
    for (part, _) in &clues.names {
        match *part {
            Part::Led(led) => ensure!(
                modes.iter().any(|mode| mode.map().contains(led)),
                "the chip has no {part} in this mode"
            ),
            Part::Key(key) => {
                ensure!(chip.keys.contains(key), "the chip has no pins for the key {part}")
            }
            Part::Code(code) => ensure!(
                code.bytes().len() <= modes[0].chip.reply_len(),
                "the chip has no key reply as long as {part}"
            ),
        }
    }
    Ok(())
}
