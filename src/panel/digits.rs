//! The digits of a field, in the order in which they were listed.

use super::Digit;

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Digits<'a> {
    List(&'a [Digit]),
    /// Copies of `first`, each `stride` RAM bits after the one before.
    Row {
        first: Digit,
        stride: u8,
        len: u8,
    },
}

impl Digits<'_> {
    /// Copies of `first` on consecutive pins: `count` of them, or as many as there are pins for.
    pub(super) const fn row(first: Digit, count: usize) -> Self {
        let (stride, room) = first.repetition();
        Self::Row { first, stride, len: if count < room { count } else { room } as u8 }
    }

    pub(super) const fn len(&self) -> usize {
        match self {
            Self::List(digits) => digits.len(),
            Self::Row { len, .. } => *len as usize,
        }
    }

    /// A digit, and how many bits further on in the RAM its LEDs are than it says.
    #[inline]
    pub(super) const fn get(&self, index: usize) -> Option<(&Digit, usize)> {
        match self {
            Self::List(digits) if index < digits.len() => Some((&digits[index], 0)),
            Self::Row { first, stride, len } if index < *len as usize => {
                Some((first, index * *stride as usize))
            }
            _ => None,
        }
    }
}
