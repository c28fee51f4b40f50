//! What a keypad reports.

use crate::Keys;

/// Something that the keys did.
///
/// `Press`, `Release` and `Stuck` name one key each. The others name all the keys of a gesture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event {
    /// A key went down.
    Press(Keys),
    /// A key that had its `Press` came up.
    Release(Keys),
    /// Keys were pressed briefly. It comes at the release, or, where they can be double-clicked,
    /// once it is certain that no second click follows.
    Click(Keys),
    /// The same keys were pressed briefly twice. Neither time gives a `Click`.
    DoubleClick(Keys),
    /// Keys have been held together for the long-press time.
    LongPress(Keys),
    /// The keys of a `LongPress` are all still held, and no other has joined them.
    Repeat(Keys),
    /// A key has been down too long to be a finger. It is in no gesture until it is released.
    Stuck(Keys),
    /// The keypad was set up with a chord that can never be read. Every update gives this and
    /// nothing else, so that a child lock cannot silently be missing.
    ImpossibleChord(Keys),
}

impl Event {
    pub(super) fn keys_mut(&mut self) -> &mut Keys {
        let (Self::Press(keys)
        | Self::Release(keys)
        | Self::Click(keys)
        | Self::DoubleClick(keys)
        | Self::LongPress(keys)
        | Self::Repeat(keys)
        | Self::Stuck(keys)
        | Self::ImpossibleChord(keys)) = self;
        keys
    }
}
