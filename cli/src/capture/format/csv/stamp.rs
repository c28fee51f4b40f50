//! The forms that a time takes in a cell.

use jiff::SignedDuration;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use super::decimal::Decimal;
use crate::capture::time_unit::TimeUnit;

#[derive(Clone, Copy)]
pub enum Stamp {
    /// `0.000020`, whose unit is stated elsewhere.
    Number(Decimal),
    /// `4.860 530 ms`, in nanoseconds.
    WithUnit(Decimal),
    /// `09:30:00.000020`, in nanoseconds since midnight.
    TimeOfDay(i64),
    /// `2024-05-17T09:30:00.000020+02:00`, in nanoseconds since 1970.
    Date(i64),
}

impl Stamp {
    pub fn parse(cell: &[u8]) -> Option<Self> {
        if let Some(number) = Decimal::parse(cell) {
            return Some(Self::Number(number));
        }
        let text = std::str::from_utf8(cell).ok()?;
        if !text.contains(':') {
            return with_unit(text).map(Self::WithUnit);
        }
        if let Ok(time) = text.parse::<SignedDuration>() {
            return time.as_nanos().try_into().ok().map(Self::TimeOfDay);
        }
        let date = Pieces::parse(text).ok()?;
        let offset = date.to_numeric_offset().unwrap_or(Offset::UTC);
        let instant = offset.to_timestamp(date.date().to_datetime(date.time()?)).ok()?;
        instant.as_nanosecond().try_into().ok().map(Self::Date)
    }

    /// The time in nanoseconds. A number without a unit is in units of 10^`power` nanoseconds.
    pub fn ns(self, power: i32) -> Decimal {
        match self {
            Self::Number(number) => number.shifted(power),
            Self::WithUnit(ns) => ns,
            Self::TimeOfDay(ns) | Self::Date(ns) => Decimal { digits: ns.into(), exponent: 0 },
        }
    }
}

fn with_unit(text: &str) -> Option<Decimal> {
    let (number, unit) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
    let TimeUnit::Power(power) = TimeUnit::of_word(&unit.trim().to_lowercase())? else {
        return None;
    };
    Some(Decimal::parse(number.replace(char::is_whitespace, "").as_bytes())?.shifted(power))
}
