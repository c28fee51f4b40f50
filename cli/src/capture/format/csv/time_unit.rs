//! The unit of a CSV file's times, as its heading gives it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeUnit {
    /// 10 to this power of nanoseconds.
    Power(i32),
    Samples,
    /// The heading says only that they are times.
    Unstated,
}

impl TimeUnit {
    pub const SECONDS: Self = Self::Power(9);

    /// Reads Saleae's `Time [s]` and `Sample`, and sigrok's `Time` and `nanoseconds`.
    pub fn of_heading(heading: &str) -> Option<Self> {
        let heading = heading.to_lowercase();
        let mut words =
            heading.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        match (words.next()?, words.next(), words.next()) {
            ("time" | "timestamp", None, _) => Some(Self::Unstated),
            ("time" | "timestamp", Some(unit), None) => {
                Self::of_symbol(unit).or(Self::of_name(unit))
            }
            ("sample", None | Some("number"), None) => Some(Self::Samples),
            (unit, None, _) => Self::of_name(unit),
            _ => None,
        }
    }

    fn of_symbol(symbol: &str) -> Option<Self> {
        Some(Self::Power(match symbol {
            "s" | "sec" => 9,
            "ms" => 6,
            "us" | "µs" | "μs" => 3,
            "ns" => 0,
            "ps" => -3,
            _ => return None,
        }))
    }

    fn of_name(name: &str) -> Option<Self> {
        Some(Self::Power(match name {
            "seconds" => 9,
            "milliseconds" => 6,
            "microseconds" => 3,
            "nanoseconds" => 0,
            "picoseconds" => -3,
            "samples" => return Some(Self::Samples),
            _ => return None,
        }))
    }
}
