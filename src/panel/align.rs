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
    /// How many of `spare` digits go before the content.
    pub(super) const fn indent(self, spare: usize) -> usize {
        match self {
            Self::Left => 0,
            Self::Center => spare / 2,
            Self::Right => spare,
        }
    }
}
