//! The output for a script: one JSON object on each line.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::{Value, json};
use tm16xx_driver::sim::{Damage, Decoder};

use super::entry::{Entry, describe, key_names};
use super::fit::{Fit, names, protocol_name};
use super::output::Output;
use super::report::{Report, smallest};
use super::summary::Summary;
use crate::capture::Bus;

pub struct JsonReport {
    output: Output,
}

impl JsonReport {
    pub fn new(output: Output) -> Self {
        Self { output }
    }

    fn print(&mut self, object: &Value) -> io::Result<()> {
        writeln!(self.output, "{object}")
    }
}

impl Report for JsonReport {
    fn begin(&mut self, bus: &Bus, fit: &Fit) -> io::Result<()> {
        let mut object = json!({
            "type": "capture",
            "channels": BTreeMap::from_iter(bus.lines()),
            "protocol": protocol_name(bus.framing()),
            "chips": names(&fit.models),
        });
        if fit.likeliest != fit.models {
            object["likeliest"] = json!(names(&fit.likeliest));
        }
        self.print(&object)
    }

    fn transfer(&mut self, entry: Entry) -> io::Result<()> {
        let violations = entry.violations.iter().map(|violation| {
            json!({
                "rule": violation.rule.name(),
                "measured": violation.measured,
                "limit": violation.limit,
                "text": describe(violation),
            })
        });
        let mut object = json!({
            "type": "transfer",
            "start_ns": entry.start_ns,
            "end_ns": entry.end_ns,
            "bytes": entry.bytes,
            "text": entry.meaning,
            "keys": entry.keys.map(key_names),
            "violations": Vec::from_iter(violations),
            "damage": entry.damage.map(Damage::name),
        });
        if entry.is_ignored {
            object["ignored"] = json!(true);
        }
        self.print(&object)
    }

    fn end(
        &mut self,
        summary: &Summary,
        chips: &[Decoder],
        error: Option<&anyhow::Error>,
    ) -> io::Result<()> {
        let chip = smallest(chips);
        let mut object = json!({
            "type": "summary",
            "transfers": summary.transfers,
            "violations": summary.violation_count(),
            "damaged": summary.damaged_count(),
            "mode": chip.mode(),
            "keys": key_names(summary.keys),
            "ram": chip.ram(),
            "resolution_ns": chip.resolution_ns(),
            "error": error.map(|error| format!("{error:#}")),
        });
        if !summary.problems.is_empty() {
            object["problems"] = json!(summary.problems);
        }
        if !summary.notes.is_empty() {
            object["notes"] = json!(summary.notes);
        }
        self.print(&object)?;
        self.output.flush()
    }
}
