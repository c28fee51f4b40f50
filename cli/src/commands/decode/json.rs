//! The output for a script: one JSON object on each line.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::{Value, json};
use tm16xx_driver::sim::Damage;

use crate::capture::{Bus, Capture};
use crate::commands::terminal::Listing;
use crate::decode::{self, Entry, Fit, Summary, describe, key_names, names, protocol_name};
use crate::escape::printable;

pub fn print(capture: &mut Capture, fit: &Fit) -> io::Result<Summary> {
    let mut output = Listing::default();
    let mut print = |object: Value| writeln!(output, "{}", printable(&object.to_string()));
    print(capture_object(capture.bus(), fit))?;
    let summary = decode::transfers(capture, fit, |entry| Ok(print(transfer_object(&entry))?));
    print(summary_object(&summary))?;
    output.flush()?;
    Ok(summary)
}

fn capture_object(bus: &Bus, fit: &Fit) -> Value {
    let mut object = json!({
        "type": "capture",
        "channels": BTreeMap::from_iter(bus.lines()),
        "protocol": protocol_name(bus.framing()),
        "chips": names(&fit.models),
    });
    if fit.likeliest != fit.models {
        object["likeliest"] = json!(names(&fit.likeliest));
    }
    object
}

fn transfer_object(entry: &Entry) -> Value {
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
    object
}

fn summary_object(summary: &Summary) -> Value {
    let mut object = json!({
        "type": "summary",
        "transfers": summary.transfers,
        "violations": summary.violation_count(),
        "damaged": summary.damaged_count(),
        "mode": summary.mode,
        "keys": key_names(summary.keys),
        "ram": summary.ram,
        "resolution_ns": summary.resolution_ns,
        "error": summary.error.as_ref().map(|error| format!("{error:#}")),
    });
    if !summary.problems.is_empty() {
        object["problems"] = json!(summary.problems);
    }
    if !summary.notes.is_empty() {
        object["notes"] = json!(summary.notes);
    }
    object
}
