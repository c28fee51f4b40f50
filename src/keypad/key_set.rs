//! A set of keys in 40 bits.

use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Sub, SubAssign};

use crate::Keys;

/// [`Keys`] without its 24 spare bits. On an 8-bit processor, they would double the keypad's code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
// A Cortex-M0 needs aligned words, or its code grows by a third. Elsewhere padding only takes RAM.
#[cfg_attr(not(target_pointer_width = "32"), repr(Rust, packed))]
pub(super) struct KeySet {
    low: u32,
    high: u8,
}

impl KeySet {
    pub const EMPTY: Self = Self::new(Keys::empty());
    pub const ALL: Self = Self::new(Keys::all());

    pub const fn new(keys: Keys) -> Self {
        Self { low: keys.bits() as u32, high: (keys.bits() >> 32) as u8 }
    }

    pub const fn keys(self) -> Keys {
        Keys::from_bits_retain((self.high as u64) << 32 | self.low as u64)
    }

    #[cfg_attr(target_arch = "avr", inline(never))] // See `Keypad::update`.
    pub const fn is_empty(self) -> bool {
        self.low == 0 && self.high == 0
    }

    pub const fn difference(self, other: Self) -> Self {
        Self { low: self.low & !other.low, high: self.high & !other.high }
    }

    pub fn intersects(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub fn contains(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    /// The first key alone, or none.
    pub fn first(self) -> Self {
        // A number and its negative have only the lowest set bit in common.
        match self.low {
            0 => Self { low: 0, high: self.high & self.high.wrapping_neg() },
            low => Self { low: low & low.wrapping_neg(), high: 0 },
        }
    }

    /// The first key's place among all keys.
    pub fn index(self) -> usize {
        let (word, skipped) = if self.low != 0 { (self.low, 0) } else { (self.high.into(), 32) };
        skipped + word.trailing_zeros() as usize
    }
}

macro_rules! bit_operator {
    ($Operator:ident::$operate:ident, $Assign:ident::$assign:ident) => {
        impl $Operator for KeySet {
            type Output = Self;

            fn $operate(self, other: Self) -> Self {
                Self { low: self.low.$operate(other.low), high: self.high.$operate(other.high) }
            }
        }

        impl $Assign for KeySet {
            fn $assign(&mut self, other: Self) {
                *self = self.$operate(other);
            }
        }
    };
}

bit_operator!(BitAnd::bitand, BitAndAssign::bitand_assign);
bit_operator!(BitOr::bitor, BitOrAssign::bitor_assign);
bit_operator!(BitXor::bitxor, BitXorAssign::bitxor_assign);

impl Sub for KeySet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.difference(other)
    }
}

impl SubAssign for KeySet {
    fn sub_assign(&mut self, other: Self) {
        *self = self.difference(other);
    }
}
