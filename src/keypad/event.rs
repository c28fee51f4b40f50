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
    /// Keys were pressed briefly. It comes once it is certain not to be half of a double click.
    Click(Keys),
    /// The same keys were pressed briefly twice. Neither time gives a `Click`.
    DoubleClick(Keys),
    /// Keys have been held together for the long-press time.
    LongPress(Keys),
    /// The keys of a `LongPress` are all still held, and no other has joined them.
    Repeat(Keys),
    /// A key has been down too long to be a finger. It is in no gesture until it is released.
    Stuck(Keys),
}
