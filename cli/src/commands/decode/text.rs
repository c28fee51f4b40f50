//! The output for a person.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use itertools::Itertools;
use tm16xx_driver::Keys;
use tm16xx_driver::sim::Damage;

use crate::capture::{Bus, Capture};
use crate::commands::terminal::{BAD, Listing, NOTABLE};
use crate::decode::fold::{Body, Folder, Run};
use crate::decode::{self, Choice, Entry, Fit, Summary, describe, key_names, names, protocol_name};

const FAINT: Style = Style::new().dimmed();
const BYTES: Style = AnsiColor::Cyan.on_default();
const PRESSED: Style = AnsiColor::Green.on_default().bold();
/// The width of the column of times.
const MARGIN: usize = 13;

pub fn print(capture: &mut Capture, fit: &Fit, folds: bool) -> io::Result<Summary> {
    let mut report = Report { output: Listing::default(), has_times: capture.has_times() };
    report.print_heading(capture.bus(), fit)?;
    let mut folder = Folder::default();
    let summary = decode::transfers(capture, fit, |entry| {
        if !folds {
            return Ok(report.print_entry(&entry, 0, "")?);
        }
        let end_ns = entry.end_ns;
        Ok(folder.push(entry, end_ns).iter().try_for_each(|run| report.print_run(run, 0))?)
    });
    folder.finish().iter().try_for_each(|run| report.print_run(run, 0))?;
    report.print_state(&summary)?;
    report.print_totals(&summary)?;
    report.output.flush()?;
    Ok(summary)
}

struct Report {
    output: Listing,
    has_times: bool,
}

impl Report {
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

    fn print_state(&mut self, summary: &Summary) -> io::Result<()> {
        let mode = summary.mode.map_or("none set".into(), |mode| mode.to_string());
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
        writeln!(self.output, "\n{}\n", summary.ram_table)
    }

    fn print_totals(&mut self, summary: &Summary) -> io::Result<()> {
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
        if let Some(ns) = summary.shortest_phase_ns {
            writeln!(output, "CLK stays high or low for at least {:.1} µs.", ns as f64 / 1e3)?;
        }
        if summary.whole_bytes > 0 {
            writeln!(output, "{}", timing_note(summary.resolution_ns, summary.has_rate))?;
        }
        for problem in &summary.problems {
            writeln!(output, "{BAD}{}{BAD:#}", problem.text)?;
        }
        Ok(())
    }

    fn print_heading(&mut self, bus: &Bus, fit: &Fit) -> io::Result<()> {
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

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).join(" ")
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
