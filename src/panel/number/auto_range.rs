//! A measurement that takes as many decimals as its field has room for.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::FixedPoint;
use super::float::Float;
use crate::panel::DrawError;
use crate::panel::font::Font;

/// Shows one form of a number, with its SI prefix, or tells why it cannot.
type Attempt<'a> = &'a mut dyn FnMut(FixedPoint, Option<char>) -> Result<(), DrawError>;

#[derive(Clone, Copy)]
pub(super) struct AutoRange {
    value: Float,
    pub max_decimals: u8,
    is_engineering: bool,
    /// A function pointer, so that these kilobytes are linked only into firmware that makes such a
    /// number.
    fit: fn(Float, u8, Font, Attempt<'_>) -> Result<(), DrawError>,
}

impl AutoRange {
    pub const fn plain(value: f32) -> Self {
        let (value, max_decimals) = (Float::new(value), Float::MAX_DECIMALS);
        Self { value, max_decimals, is_engineering: false, fit: fit_plain }
    }

    pub const fn engineering(value: f32) -> Self {
        Self { is_engineering: true, fit: fit_engineering, ..Self::plain(value) }
    }

    /// Starts with as many decimals as `width` digits hold, and tries fewer until the number is
    /// shown.
    pub fn fit(&self, width: usize, font: Font, attempt: Attempt<'_>) -> Result<(), DrawError> {
        let decimals = width.saturating_sub(1).min(self.max_decimals.into());
        (self.fit)(self.value, decimals as u8, font, attempt)
    }

    /// The fields to compare and hash. `fit` is left out, since two pointers to the same function
    /// need not be equal.
    fn identity(&self) -> (Float, u8, bool) {
        (self.value, self.max_decimals, self.is_engineering)
    }
}

fn fit_plain(
    value: Float,
    max_decimals: u8,
    _: Font,
    attempt: Attempt<'_>,
) -> Result<(), DrawError> {
    let mut result = Err(DrawError::OutOfRange);
    for decimals in (0..=max_decimals).rev() {
        result = value.rounded(decimals).and_then(|number| attempt(number, None));
        if result.is_ok() {
            break;
        }
    }
    result
}

struct Prefix {
    letter: Option<char>,
    power: i8,
    /// The least value that takes it.
    from: f32,
}

const PREFIXES: [Prefix; 9] = [
    Prefix { letter: Some('p'), power: -12, from: 0.0 },
    Prefix { letter: Some('n'), power: -9, from: 1e-9 },
    Prefix { letter: Some('µ'), power: -6, from: 1e-6 },
    Prefix { letter: Some('m'), power: -3, from: 1e-3 },
    Prefix { letter: None, power: 0, from: 1.0 },
    Prefix { letter: Some('k'), power: 3, from: 1e3 },
    Prefix { letter: Some('M'), power: 6, from: 1e6 },
    Prefix { letter: Some('G'), power: 9, from: 1e9 },
    Prefix { letter: Some('T'), power: 12, from: 1e12 },
];

fn fit_engineering(
    value: Float,
    max_decimals: u8,
    font: Font,
    attempt: Attempt<'_>,
) -> Result<(), DrawError> {
    if value.magnitude() == 0 || !value.is_finite() {
        return fit_plain(value, max_decimals, font, attempt);
    }
    let own = PREFIXES.iter().rposition(|prefix| value.magnitude() >= prefix.from.to_bits());
    let mut result = Err(DrawError::OutOfRange);
    // The next prefix serves when rounding reaches 1000, or the whole part is too wide.
    for (prefix, is_next) in PREFIXES.iter().skip(own.unwrap_or(0)).zip([false, true]) {
        // Where a font has one glyph for `m` and `M`, mega is the tall arch of its `N`.
        let letter =
            prefix.letter.map(|it| if it == 'M' && font('M') == font('m') { 'N' } else { it });
        for decimals in (0..=max_decimals).rev() {
            let Some(number) = value.rounded_in_units_of(prefix.power, decimals) else {
                continue;
            };
            let reaches_1000 = number.len > decimals + 3;
            let has_vanished = is_next && number.len == 0;
            if reaches_1000 || has_vanished {
                break;
            }
            result = attempt(number, letter);
            if result.is_ok() {
                return result;
            }
        }
    }
    result
}

impl PartialEq for AutoRange {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for AutoRange {}

impl Hash for AutoRange {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for AutoRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.identity().fmt(f)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for AutoRange {
    fn format(&self, f: defmt::Formatter<'_>) {
        self.identity().format(f);
    }
}
