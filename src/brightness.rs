//! The eight brightness levels.

/// One of the eight brightness levels.
///
/// The steps are uneven, and level 0 is still lit. For dark, use
/// [`set_enabled`](crate::Driver::set_enabled).
///
/// | Level | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 |
/// |---|---|---|---|---|---|---|---|---|
/// | Duty, in sixteenths | 1 | 2 | 4 | 10 | 11 | 12 | 13 | 14 |
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Brightness(u8);

impl Brightness {
    /// Level 0, the dimmest.
    pub const MIN: Self = Self(0);
    /// Level 7, the brightest.
    pub const MAX: Self = Self(7);

    /// The brightness at `level`, or `None` above 7.
    pub const fn new(level: u8) -> Option<Self> {
        if level <= Self::MAX.0 { Some(Self(level)) } else { None }
    }

    /// One level up, or the same at the top.
    #[must_use]
    pub const fn brighter(self) -> Self {
        if self.0 < Self::MAX.0 { Self(self.0 + 1) } else { self }
    }

    /// One level down, or the same at the bottom.
    #[must_use]
    pub const fn dimmer(self) -> Self {
        Self(self.0.saturating_sub(1))
    }

    /// The level, from 0 to 7.
    pub const fn level(self) -> u8 {
        self.0
    }
}

/// The brightness at a level from 0 to 7. Any higher one is [`Brightness::MAX`]; to refuse it, use
/// [`Brightness::new`].
impl From<u8> for Brightness {
    fn from(level: u8) -> Self {
        Self::new(level).unwrap_or(Self::MAX)
    }
}

/// [`Brightness::MAX`], where a new driver starts.
impl Default for Brightness {
    fn default() -> Self {
        Self::MAX
    }
}
