//! Left, centre or right.

/// Where text or a number stands in a field that is wider than it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Align {
    /// At the left: the default for text.
    Left,
    /// In the middle, or half a digit to the left of it.
    Center,
    /// At the right: the default for numbers.
    Right,
}

impl Align {
    /// How many of the `spare` digits go before a text. Attempt 0 puts the text where it is
    /// aligned, and the attempts up to `spare` try each other place.
    pub(super) const fn start(self, spare: usize, attempt: usize) -> usize {
        match self {
            Self::Left => attempt,
            Self::Right => spare - attempt,
            Self::Center if spare / 2 + attempt <= spare => spare / 2 + attempt,
            Self::Center => spare - attempt,
        }
    }
}
