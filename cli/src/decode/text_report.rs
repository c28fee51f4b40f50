//! The output for a person.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use tm16xx_driver::Keys;
use tm16xx_driver::sim::{Damage, Decoder};

use super::entry::{Entry, describe, hex, key_names};
use super::fit::{Choice, Fit, names, protocol_name};
use super::fold::{Body, Folder, Run};
use super::output::Output;
use super::report::{Report, smallest};
use super::summary::Summary;
use crate::capture::Bus;
use crate::terminal::{BAD, NOTABLE};

const FAINT: Style = Style::new().dimmed();
const BYTES: Style = AnsiColor::Cyan.on_default();
const PRESSED: Style = AnsiColor::Green.on_default().bold();
/// The width of the column of times.
const MARGIN: usize = 13;

pub struct TextReport {
    output: Output,
    /// Whether the times are in a known unit. If not, they count samples or ticks.
    has_times: bool,
    folder: Option<Folder<Entry>>,
}

impl TextReport {
    pub fn new(output: Output, has_times: bool, folds: bool) -> Self {
        Self { output, has_times, folder: folds.then(Folder::new) }
    }

    fn time(&self, ns: i128) -> String {
        let (sign, us) = (if ns < 0 { "-" } else { "" }, ns.unsigned_abs() / 1000);
        if self.has_times {
            format!("{sign}{}.{:06} s", us / 1_000_000, us % 1_000_000)
        } else {
            format!("#{ns}")
        }
    }

    /// Prints the first repeat of a run, `depth` groups deep.
    fn print_run(&mut self, run: &Run<Entry>, depth: usize) -> io::Result<()> {
        let count = if run.fewest == run.most {
            format!("{} times", run.most)
        } else {
            format!("{} to {} times", run.fewest, run.most)
        };
        let until =
            if depth == 0 { format!(", until {}", self.time(run.until)) } else { String::new() };
        match &run.body {
            Body::Item(entry) if run.most == 1 => self.print_entry(entry, depth, ""),
            Body::Item(entry) => {
                self.print_entry(entry, depth, &format!("  {NOTABLE}({count}{until}){NOTABLE:#}"))
            }
            Body::Group(parts) => {
                let bars = bars(depth);
                writeln!(self.output, "{:MARGIN$}  {bars}{NOTABLE}{count}{until}:{NOTABLE:#}", "")?;
                parts.iter().try_for_each(|part| self.print_run(part, depth + 1))
            }
        }
    }

    fn print_entry(&mut self, entry: &Entry, depth: usize, suffix: &str) -> io::Result<()> {
        let (time, bars, bytes) = (self.time(entry.start_ns), bars(depth), hex(&entry.bytes));
        let gap = if bytes.is_empty() { "" } else { "  " };
        let style =
            if entry.keys.is_some_and(|keys| !keys.is_empty()) { PRESSED } else { Style::new() };
        write!(self.output, "{FAINT}{time:>MARGIN$}{FAINT:#}  {bars}{BYTES}{bytes}{BYTES:#}{gap}")?;
        writeln!(self.output, "{style}{}{style:#}{suffix}", entry.meaning)?;
        let damage = entry.damage.map(|damage| format!("damaged: {damage}"));
        let violations =
            entry.violations.iter().map(|violation| format!("violation: {}", describe(violation)));
        for problem in damage.into_iter().chain(violations) {
            writeln!(self.output, "{:MARGIN$}  {bars}  {BAD}{problem}{BAD:#}", "")?;
        }
        Ok(())
    }

    fn print_state(&mut self, summary: &Summary, chip: &Decoder) -> io::Result<()> {
        let mode = chip.mode().map_or("none set".into(), |mode| mode.to_string());
        writeln!(self.output, "\nDisplay mode: {mode}")?;
        if summary.disputed_replies.is_empty() || !summary.keys.is_empty() {
            writeln!(self.output, "Keys pressed: {}", keys(Some(summary.keys)))?;
        }
        for (reply, readings) in &summary.disputed_replies {
            writeln!(self.output, "Keys in the reply {}:", hex(reply))?;
            for (pressed, chips) in readings {
                writeln!(self.output, "  {} on {}", keys(*pressed), chips.join(", "))?;
            }
        }
        writeln!(self.output, "\n{}\n", chip.ram_table())
    }

    fn print_totals(&mut self, summary: &Summary, resolution_ns: Option<u64>) -> io::Result<()> {
        let output = &mut self.output;
        let (violations, damaged) = (summary.violation_count(), summary.damaged_count());
        writeln!(
            output,
            "transfers: {}, violations: {violations}, damaged: {damaged}",
            summary.transfers
        )?;
        for (first, count) in &summary.violations {
            writeln!(output, "  {BAD}{count} × {}{BAD:#}", first.rule)?;
        }
        for (damage, count) in &summary.damage {
            writeln!(output, "  {BAD}{count} × damaged: {damage}{BAD:#}")?;
        }
        if summary.ignored > 0 {
            writeln!(output, "  {} × not for this chip", summary.ignored)?;
        }
        for advice in summary.damage.iter().filter_map(|&(damage, _)| advice_on(damage)) {
            writeln!(output, "Other transfers may be wrong too. {advice}")?;
        }
        for note in &summary.notes {
            writeln!(output, "{note}")?;
        }
        if summary.whole_bytes > 0 {
            writeln!(output, "{}", timing_note(resolution_ns, summary.has_rate))?;
        }
        for problem in &summary.problems {
            writeln!(output, "{BAD}{}{BAD:#}", problem.text)?;
        }
        Ok(())
    }
}

impl Report for TextReport {
    fn begin(&mut self, bus: &Bus, fit: &Fit) -> io::Result<()> {
        writeln!(self.output, "Channels: {bus}")?;
        let label = match fit.choice {
            Choice::Given => "Chip",
            Choice::Fitting => "Chips that fit",
            Choice::Closest => "No chip fits all of the traffic. The closest",
        };
        if fit.choice != Choice::Given {
            writeln!(self.output, "Protocol: {}", protocol_name(bus.framing()))?;
        }
        writeln!(self.output, "{label}: {}", names(&fit.models).join(", "))?;
        if fit.likeliest != fit.models {
            writeln!(
                self.output,
                "Decoded for the likeliest: {}",
                names(&fit.likeliest).join(", ")
            )?;
        }
        writeln!(self.output)?;
        self.output.flush()
    }

    fn transfer(&mut self, entry: Entry) -> io::Result<()> {
        let Some(folder) = &mut self.folder else { return self.print_entry(&entry, 0, "") };
        let end_ns = entry.end_ns;
        folder.push(entry, end_ns).iter().try_for_each(|run| self.print_run(run, 0))
    }

    fn end(
        &mut self,
        summary: &Summary,
        chips: &[Decoder],
        _: Option<&anyhow::Error>,
    ) -> io::Result<()> {
        let rest = self.folder.as_mut().map(Folder::finish).unwrap_or_default();
        rest.iter().try_for_each(|run| self.print_run(run, 0))?;
        let chip = smallest(chips);
        self.print_state(summary, chip)?;
        self.print_totals(summary, chip.resolution_ns())?;
        self.output.flush()
    }
}

fn advice_on(damage: Damage) -> Option<&'static str> {
    match damage {
        Damage::Undersampled => Some(
            "Capture again at four or more samples per clock period, and one in the shortest STB pulse.",
        ),
        Damage::Merged => Some(
            "Capture again at 24 MHz or more. If they are still merged, the host does not raise STB.",
        ),
        _ => None,
    }
}

fn timing_note(resolution_ns: Option<u64>, has_rate: bool) -> String {
    match resolution_ns {
        Some(ns) if has_rate => format!("Timing was checked to within {ns} ns."),
        Some(ns) => format!(
            "Timing was checked to within {ns} ns. The file states no sample rate; --rate can give it."
        ),
        None => "The file has no unit of time, so timing was not checked. If it counts samples, \
                 give --rate."
            .into(),
    }
}

fn bars(depth: usize) -> String {
    "│ ".repeat(depth)
}

fn keys(keys: Option<Keys>) -> String {
    match keys {
        None => "no reply".into(),
        Some(keys) if keys.is_empty() => "none".into(),
        Some(keys) => key_names(keys).join(" "),
    }
}
