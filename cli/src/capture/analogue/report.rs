//! Reports on analogue channels: which thresholds were used, and whether a chip could read the
//! lines.

use super::Comparator;

/// The datasheets' limits for a high and a low input, as parts of the supply.
const VALID_HIGH: f32 = 0.7;
const VALID_LOW: f32 = 0.3;
/// The lowest supply on which the chips run, and the one that most of them are meant for.
const LOWEST_SUPPLY: f32 = 3.0;
const USUAL_SUPPLY: f32 = 5.0;

/// A sentence on each line's levels and threshold. `supply` is the chip's, if the user gave it.
pub fn notes(lines: &[Comparator], supply: Option<f32>) -> Vec<String> {
    let mut notes: Vec<_> = lines.iter().map(describe).collect();
    let weakest = moving(lines).map(|line| line.levels.high).reduce(f32::min);
    if let (None, Some(high)) = (supply, weakest) {
        let most = high / VALID_HIGH;
        if (assumed_supply(lines)..USUAL_SUPPLY).contains(&most) {
            notes.push(format!(
                "{high:.1} V is a valid high only if the chip's supply is under {most:.1} V; \
                 --supply can give it."
            ));
        }
    }
    notes
}

/// A sentence on each level or edge that a chip may not read.
pub fn faults(lines: &[Comparator], supply: Option<f32>) -> Vec<String> {
    let origin = if supply.is_some() { "" } else { " (assumed; --supply can give it)" };
    let supply = supply.unwrap_or_else(|| assumed_supply(lines));
    let on_supply = format!("on a supply of {supply:.1} V{origin}");
    let (valid_high, valid_low) = (VALID_HIGH * supply, VALID_LOW * supply);
    let clock_period_ns = moving(lines).filter_map(|line| line.shortest_period_ns).min();

    let mut faults = Vec::new();
    for line in moving(lines) {
        let Comparator { name, levels, .. } = line;
        if levels.high < valid_high {
            faults.push(format!(
                "{name} never reaches a valid high: it has {:.1} V, and needs {valid_high:.1} V \
                 {on_supply}. Check its pull-up, and the probe's attenuation.",
                levels.high
            ));
        }
        if levels.low > valid_low {
            faults.push(format!(
                "{name} never reaches a valid low: it has {:.1} V, and needs {valid_low:.1} V \
                 {on_supply}. Check the ground, and any resistor in series.",
                levels.low
            ));
        }
        // An RC edge like this takes over half of a clock phase to become a valid high.
        let times = line.rise_time_ns().zip(clock_period_ns);
        if let Some((rise_ns, period_ns)) = times.filter(|&(rise, period)| rise > period / 5) {
            faults.push(format!(
                "{name} has a slow rise: {rise_ns} ns, with a clock period of {period_ns} ns. Use \
                 a stronger pull-up, less capacitance or a slower clock."
            ));
        }
    }
    faults
}

fn describe(line: &Comparator) -> String {
    let Comparator { name, levels, threshold, hysteresis, .. } = line;
    if !levels.are_distinct() {
        return format!("{name} stays at {:.1} V.", levels.high);
    }
    let rise = line.rise_time_ns().map(|ns| format!(", rise {ns} ns from 30% to 70%"));
    format!(
        "{name}: low {:.1} V, high {:.1} V, threshold {threshold:.2} V ± {hysteresis:.2} V{}.",
        // Adding zero turns -0.0 into 0.0.
        (levels.low * 10.0).round() / 10.0 + 0.0,
        levels.high,
        rise.unwrap_or_default()
    )
}

fn moving(lines: &[Comparator]) -> impl Iterator<Item = &Comparator> {
    lines.iter().filter(|line| line.levels.are_distinct())
}

/// The supply is at least the highest level on the bus, since no input may be above it.
fn assumed_supply(lines: &[Comparator]) -> f32 {
    moving(lines).map(|line| line.levels.high).fold(LOWEST_SUPPLY, f32::max)
}
