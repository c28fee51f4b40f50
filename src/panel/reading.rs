//! A measurement that takes as many decimals as its field has room for.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::DrawError;
use super::figure::Figure;
use super::float::Float;
use super::font::Font;

#[derive(Clone, Copy)]
pub(super) struct Reading {
    value: Float,
    is_engineering: bool,
    /// A pointer, so that only firmware that makes such a reading links the function.
    fit: fn(Float, Room<'_>) -> Result<(), DrawError>,
}

/// The field that a reading has to fit.
pub(super) struct Room<'a> {
    pub(super) width: usize,
    /// The font of its last digit.
    pub(super) font: Font,
    pub(super) draw: Draw<'a>,
}

/// Shows a figure, with an SI prefix in the last digit or without.
type Draw<'a> = &'a mut dyn FnMut(&mut Figure, Option<char>) -> Result<(), DrawError>;

impl Room<'_> {
    /// The numbers of decimals to try, the most first.
    fn decimals(&self) -> impl Iterator<Item = u8> + use<> {
        (0..self.width.clamp(1, usize::from(Float::MAX_DECIMALS) + 1) as u8).rev()
    }
}

impl Reading {
    pub(super) const fn plain(value: f32) -> Self {
        Self { value: Float::new(value), is_engineering: false, fit: fit_plain }
    }

    pub(super) const fn engineering(value: f32) -> Self {
        Self { value: Float::new(value), is_engineering: true, fit: fit_engineering }
    }

    /// Draws ever shorter figures until one fits.
    pub(super) fn draw(&self, room: Room<'_>) -> Result<(), DrawError> {
        (self.fit)(self.value, room)
    }

    /// All that tells one reading from another.
    fn identity(&self) -> (Float, bool) {
        (self.value, self.is_engineering)
    }
}

fn fit_plain(value: Float, room: Room<'_>) -> Result<(), DrawError> {
    let mut result = Ok(());
    for decimals in room.decimals() {
        result = (room.draw)(&mut Figure::rounded(value, value.scaled(decimals), decimals), None);
        if result.is_ok() {
            break;
        }
    }
    result
}

/// Each SI prefix, with its power of ten and the least value that takes it.
const PREFIXES: [(Option<char>, i8, f32); 9] = [
    (Some('p'), -12, 0.0),
    (Some('n'), -9, 1e-9),
    (Some('µ'), -6, 1e-6),
    (Some('m'), -3, 1e-3),
    (None, 0, 1.0),
    (Some('k'), 3, 1e3),
    (Some('M'), 6, 1e6),
    (Some('G'), 9, 1e9),
    (Some('T'), 12, 1e12),
];

fn fit_engineering(value: Float, room: Room<'_>) -> Result<(), DrawError> {
    if value.magnitude() == 0 || !value.is_finite() {
        return fit_plain(value, room);
    }
    let own = PREFIXES.iter().rposition(|prefix| value.magnitude() >= prefix.2.to_bits());
    let mut result = Err(DrawError::OutOfRange);
    // The next prefix serves when rounding reaches 1000, or the whole part is too wide.
    for (attempt, &(letter, power, _)) in PREFIXES.iter().skip(own.unwrap_or(0)).take(2).enumerate()
    {
        for decimals in room.decimals() {
            let magnitude = value.scaled_widely(i32::from(decimals) - i32::from(power));
            let mut figure = Figure::rounded(value, magnitude, decimals);
            let reaches_1000 = figure.numerals.len > decimals + 3;
            let has_vanished = attempt > 0 && magnitude == Some(0);
            if magnitude.is_none() {
                continue;
            }
            if reaches_1000 || has_vanished {
                break;
            }
            result = (room.draw)(&mut figure, letter.map(|letter| distinct(letter, room.font)));
            if result.is_ok() {
                return result;
            }
        }
    }
    result
}

/// Where a font has one glyph for `m` and `M`, mega is the tall arch of its `N`.
fn distinct(prefix: char, font: Font) -> char {
    if prefix == 'M' && font('M') == font('m') { 'N' } else { prefix }
}

impl PartialEq for Reading {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Reading {}

impl Hash for Reading {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.identity().fmt(f)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Reading {
    fn format(&self, f: defmt::Formatter<'_>) {
        self.identity().format(f);
    }
}
