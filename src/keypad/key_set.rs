//! A set of keys in 40 bits.

use core::ops::{BitAnd, BitOr, BitXor, Sub};

use crate::Keys;

/// [`Keys`] without its 24 spare bits, which would take RAM and make an 8-bit processor's code half
/// as long again. A Cortex-M0 is quicker with two aligned words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(target_pointer_width = "32"), repr(C, packed))]
pub(super) struct KeySet(u32, High);

/// The last eight keys, in the type that is cheapest to work on.
#[cfg(target_pointer_width = "32")]
type High = u32;
#[cfg(not(target_pointer_width = "32"))]
type High = u8;

#[allow(clippy::unnecessary_cast, reason = "`High` depends on the target")]
impl KeySet {
    pub(super) const EMPTY: Self = Self(0, 0);
    pub(super) const ALL: Self = Self::new(Keys::all());

    pub(super) const fn new(keys: Keys) -> Self {
        Self(keys.bits() as u32, (keys.bits() >> 32) as u8 as High)
    }

    pub(super) const fn keys(self) -> Keys {
        Keys::from_bits_retain(self.0 as u64 | (self.1 as u64) << 32)
    }

    pub(super) const fn is_empty(self) -> bool {
        self.0 | self.1 as u32 == 0
    }

    pub(super) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0, self.1 & !other.1)
    }

    pub(super) fn intersects(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub(super) fn contains(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    /// The first key alone, or none.
    pub(super) fn first(self) -> Self {
        match self.0 {
            0 => Self(0, self.1 & self.1.wrapping_neg()),
            low => Self(low & low.wrapping_neg(), 0),
        }
    }

    /// The first 32 keys and the last 8.
    pub(super) const fn words(self) -> [u32; 2] {
        [self.0, self.1 as u32]
    }

    pub(super) const fn from_words([low, high]: [u32; 2]) -> Self {
        Self(low, high as High)
    }

    /// Takes off the first KS line, and returns the K lines that these keys connect it to.
    #[inline(never)]
    pub(super) fn take_ks_line(&mut self) -> u8 {
        let k_lines = self.0 as u8 & 0xF;
        *self = Self(self.0 >> 4 | (self.1 as u32) << 28, self.1 >> 4);
        k_lines
    }
}

macro_rules! bit_operator {
    ($Operator:ident::$operate:ident) => {
        impl $Operator for KeySet {
            type Output = Self;

            fn $operate(self, other: Self) -> Self {
                Self($Operator::$operate(self.0, other.0), $Operator::$operate(self.1, other.1))
            }
        }
    };
}

bit_operator!(BitAnd::bitand);
bit_operator!(BitOr::bitor);
bit_operator!(BitXor::bitxor);

impl Sub for KeySet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.without(other)
    }
}
