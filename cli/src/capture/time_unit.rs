//! Units of time, however a heading or a flag writes them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeUnit {
    /// 10 to this power of nanoseconds.
    Power(i32),
    Samples,
}

const PREFIXES: [(&[&str], i32); 5] = [
    (&[""], 9),
    (&["m", "milli", "mili"], 6),
    (&["u", "micro", "mikro"], 3),
    (&["n", "nano"], 0),
    (&["p", "pico", "piko"], -3),
];
const SECONDS: [&str; 12] = [
    "s", "sec", "secs", "sek", "second", "seconds", "seconde", "secondes", "secondi", "sekunde",
    "sekunden", "segundos",
];
const SAMPLES: [&str; 4] = ["sample", "samples", "index", "sequence"];
/// Units that are not understood, but that are recognised as units even without brackets.
const OTHER_UNITS: [&str; 9] =
    ["min", "mins", "minute", "minutes", "h", "hour", "hours", "days", "fs"];
const TIME: [&str; 8] = ["timestamp", "times", "time", "zeit", "temps", "tiempo", "tempo", "时间"];

impl TimeUnit {
    pub const SECONDS: Self = Self::Power(9);

    /// A `value_parser` for `--time-unit`.
    pub fn parse(text: &str) -> Result<Self, String> {
        Self::of_word(&text.to_lowercase())
            .ok_or_else(|| "give s, ms, us, ns, ps or samples".into())
    }

    /// Finds the unit in `t_us`, `Zeit [µs]`, `TimeMs` or `Sample time (msec)`.
    pub fn of_heading(heading: &str) -> Option<Self> {
        // In "Time (10 ns)" and "Sample time", neither "ns" nor "sample" is the unit.
        let has_factor = after_name(heading).contains(char::is_numeric);
        let words = words(heading);
        let is_sample_time = words.len() > 1 && words[0] == "sample" && mentions_time(heading);
        let mut units = words.iter().skip(usize::from(is_sample_time)).filter_map(|word| {
            let without_time = TIME.iter().find_map(|time| word.strip_prefix(time));
            Self::of_word(without_time.unwrap_or(word))
        });
        units.next_back().filter(|_| !has_factor)
    }

    /// Whether a heading gives a unit at all, be it one that is understood or not.
    pub fn is_stated_in(heading: &str) -> bool {
        words(after_name(heading)).iter().any(|word| !mentions_time(word) && word != "utc")
            || words(heading).iter().any(|word| OTHER_UNITS.contains(&word.as_str()))
    }

    pub fn of_word(word: &str) -> Option<Self> {
        if SAMPLES.contains(&word) {
            return Some(Self::Samples);
        }
        SECONDS.iter().filter_map(|seconds| word.strip_suffix(seconds)).find_map(|prefix| {
            // µ is the only prefix outside ASCII. Read in the wrong encoding, it is one or two
            // other characters.
            let is_micro = !prefix.is_ascii() && prefix.chars().count() <= 2;
            let prefix = if is_micro { "u" } else { prefix };
            let found = PREFIXES.iter().find(|(prefixes, _)| prefixes.contains(&prefix));
            found.map(|&(_, power)| Self::Power(power))
        })
    }
}

/// What follows the name in `Time [ms]`, `t/ms`, `t, ms` or `Time in ms`. After `_` there may be
/// more of the name, as in `time_rel`.
fn after_name(heading: &str) -> &str {
    let parts = heading.split_once(['(', '[', '/', ',', '（']).or(heading.split_once(" in "));
    let is_foreign_unit = |word: &str| !word.is_ascii() && word.chars().count() <= 4;
    let foreign = heading.rsplit_once('_').filter(|(_, rest)| is_foreign_unit(rest));
    parts.or(foreign).map_or("", |(_, rest)| rest)
}

/// Whether a heading has a word for time in it.
pub fn mentions_time(heading: &str) -> bool {
    words(heading).iter().any(|word| word == "t" || TIME.iter().any(|time| word.starts_with(time)))
}

/// The runs of letters, in lower case. A character that could not be decoded counts as a letter.
pub fn words(text: &str) -> Vec<String> {
    let is_letter = |c: char| c.is_alphabetic() || c == char::REPLACEMENT_CHARACTER;
    let words = text.split(|c| !is_letter(c)).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::TimeUnit::{self, Power, Samples};

    #[test]
    fn the_unit_is_found_however_it_is_written() {
        for (unit, headings) in [
            (Some(Power(9)), &["Time [s]", "Time(s)", "t/s", "Second", "Temps (secondes)"][..]),
            (
                Some(Power(6)),
                &["t (ms)", "msec", "TimeMs", "Sample time in milliseconds", "millis"],
            ),
            (Some(Power(3)), &["t_us", "Zeit [µs]", "Time (usec)", "TIME_μS", "Mikrosekunden"]),
            (Some(Power(0)), &["nanoseconds", "timestamp_ns"]),
            (Some(Samples), &["Sample", "Sample number", "X Sequence", "Time (samples)"]),
            (None, &["Time", "Times", "Sample time", "Time (10 ns)", "Time [min]", "CLK", ""]),
        ] {
            for heading in headings {
                assert_eq!(TimeUnit::of_heading(heading), unit, "{heading}");
            }
        }
    }

    #[test]
    fn a_unit_that_is_not_understood_is_still_seen_to_be_stated() {
        let foreign = ["Время (мс)", "Время, мсек", "t, мс", "Время_мс", "Zeit in Minuten"];
        for heading in foreign.into_iter().chain(["Time in 10 ns", "t, 100 ns", "Time in ticks"]) {
            assert!(TimeUnit::of_heading(heading).is_none() && TimeUnit::is_stated_in(heading));
        }
        for heading in ["Time", "time_rel", "Время от начала", "Time, UTC", "Temps_écoulé"]
        {
            assert!(!TimeUnit::is_stated_in(heading), "{heading}");
        }
    }
}
