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
    // There are two characters for µ.
    (&["u", "µ", "μ", "micro", "mikro"], 3),
    (&["n", "nano"], 0),
    (&["p", "pico", "piko"], -3),
];
const SECONDS: [&str; 12] = [
    "s", "sec", "secs", "sek", "second", "seconds", "seconde", "secondes", "secondi", "sekunde",
    "sekunden", "segundos",
];
const SAMPLES: [&str; 4] = ["sample", "samples", "index", "sequence"];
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
        // In "Time (10 ns)" and "Sample time", the word that looks like the unit is not.
        let has_factor =
            heading.split(['(', '[']).skip(1).any(|it| it.starts_with(char::is_numeric));
        let words = words(heading);
        let is_sample_time = words.len() > 1 && words[0] == "sample" && mentions_time(heading);
        let mut units = words.iter().skip(usize::from(is_sample_time)).filter_map(|word| {
            let without_time = TIME.iter().find_map(|time| word.strip_prefix(time));
            Self::of_word(without_time.unwrap_or(word))
        });
        units.next_back().filter(|_| !has_factor)
    }

    pub fn of_word(word: &str) -> Option<Self> {
        if SAMPLES.contains(&word) {
            return Some(Self::Samples);
        }
        let has_prefix =
            |prefix: &&str| word.strip_prefix(prefix).is_some_and(|it| SECONDS.contains(&it));
        let found = PREFIXES.iter().find(|(prefixes, _)| prefixes.iter().any(has_prefix));
        found.map(|&(_, power)| Self::Power(power))
    }
}

/// Whether a heading has a word for time in it.
pub fn mentions_time(heading: &str) -> bool {
    words(heading).iter().any(|word| word == "t" || TIME.iter().any(|time| word.starts_with(time)))
}

/// The runs of letters, in lower case.
pub fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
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
}
