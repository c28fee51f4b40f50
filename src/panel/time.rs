//! From lit LEDs back to a time.

use core::fmt;

use super::{Field, Segments, read};
use crate::Frame;

/// A time on a display, from [`Field::read_time`]. `{}` prints it as `9:05`, or as `1:02:03`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Time {
    /// The first part: hours or minutes, which the display does not say.
    pub major: u32,
    /// The second part, up to 59.
    pub minor: u8,
    /// The third part, if there is one.
    pub seconds: Option<u8>,
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{:02}", self.major, self.minor)?;
        self.seconds.map_or(Ok(()), |seconds| write!(f, ":{seconds:02}"))
    }
}

/// The time that a field's numerals make, and whether its separators are lit.
pub(super) fn read(field: &Field<'_>, frame: &Frame) -> Option<(Time, bool)> {
    // Bit n of `separators` is set if a colon or a dot has n numerals after it.
    let (mut value, mut numerals, mut separators, mut dots) = (0_u32, 0, 0_u32, 0);
    let mut has_ended = false;
    for position in 0..field.width() {
        let lit = field.row.lit(frame, position);
        match read::numeral(field, position, lit)? {
            ' ' => has_ended = numerals > 0,
            _ if has_ended => return None,
            numeral => {
                value = value.checked_mul(10)?.checked_add(numeral.to_digit(10)?)?;
                (numerals, separators) = (numerals + 1, separators << 1);
            }
        }
        separators |= u32::from(!lit.marks().is_empty());
        dots += u32::from(lit.marks() == Segments::DOT);
    }
    let has_seconds = match separators {
        0 if numerals >= 3 => numerals >= 5 && field.colons != 1,
        0b100 => false,
        0b1_0100 => true,
        _ => return None,
    };
    let is_decimal = dots > 0 && field.colons >= separators.count_ones() as usize;
    let (rest, seconds) = if has_seconds { (value / 100, value % 100) } else { (value, 0) };
    let (major, minor) = (rest / 100, rest % 100);
    let is_time = minor < 60 && seconds < 60 && !is_decimal && !read::is_negative(field, frame);
    let time = Time { major, minor: minor as u8, seconds: has_seconds.then_some(seconds as u8) };
    is_time.then_some((time, separators != 0))
}
