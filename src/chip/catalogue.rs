//! Every chip as a run-time value, for the `tm16xx` tool and the tests. It is no part of the API,
//! and may change in any release.

use super::{AddressMap, Chip, KeyScan, MultiMode};
use crate::Keys;
use crate::sim::Model;

/// One chip of this crate.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The name of its type, such as `Tm1628`.
    pub name: &'static str,
    /// From the fewest grids to the most. A chip without a choice of modes has one.
    pub modes: &'static [Mode],
    /// How it reports keys, if it has any.
    pub key_scan: Option<KeyTable>,
}

/// A chip in one display mode.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// The variant of the chip's `Mode`, if it has a choice.
    pub variant: Option<&'static str>,
    /// Its pins and RAM.
    pub map: AddressMap,
}

impl Mode {
    /// The number in the mode command, if the chip needs one.
    pub const fn number(&self) -> Option<u8> {
        self.map.mode()
    }

    /// Which byte of a frame the chip keeps at `address`.
    pub const fn frame_index(&self, address: usize) -> usize {
        self.map.frame_index(address)
    }
}

/// A chip's [`KeyScan`], without its type.
#[derive(Clone, Copy, Debug)]
pub struct KeyTable {
    /// The keys that it has pins for.
    pub keys: Keys,
    /// The number of bytes in a reply.
    pub reply_len: usize,
    /// The keys in a reply of that length.
    pub decode: fn(&[u8]) -> Keys,
}

impl Entry {
    /// The chip that the simulator has this model of.
    pub fn of(model: Model) -> Option<Self> {
        super::CATALOGUE.iter().find(|entry| entry.name.eq_ignore_ascii_case(model.name())).copied()
    }

    /// The keys that it has pins for.
    pub fn keys(&self) -> Keys {
        self.key_scan.map_or(Keys::empty(), |table| table.keys)
    }

    /// The number of bytes in a reply, which is 0 for a chip without keys.
    pub fn reply_len(&self) -> usize {
        self.key_scan.map_or(0, |table| table.reply_len)
    }
}

/// A chip of the catalogue, for a driver or a listener. [`KeyScan`] has the length of a reply in
/// its type, so [`with_any_chip!`](crate::with_any_chip) picks `REPLY_LEN`.
#[derive(Clone, Copy, Debug)]
pub struct AnyChip<const REPLY_LEN: usize = 0> {
    /// Which chip it is.
    pub entry: Entry,
    /// Its present mode.
    pub mode: Mode,
}

impl<const REPLY_LEN: usize> Chip for AnyChip<REPLY_LEN> {
    fn address_map(&self) -> AddressMap {
        self.mode.map
    }
}

impl<const REPLY_LEN: usize> MultiMode for AnyChip<REPLY_LEN> {
    type Mode = Mode;

    fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
    }
}

impl<const REPLY_LEN: usize> KeyScan for AnyChip<REPLY_LEN>
where
    [u8; REPLY_LEN]: Default,
{
    type Reply = [u8; REPLY_LEN];

    const KEYS: Keys = Keys::all();

    fn decode_keys(&self, reply: Self::Reply) -> Keys {
        self.entry.key_scan.map_or(Keys::empty(), |table| (table.decode)(&reply))
    }
}

/// Evaluates `$body` with `$chip` as the [`AnyChip`] for an [`Entry`] and one of its [`Mode`]s.
#[doc(hidden)]
#[macro_export]
macro_rules! with_any_chip {
    ($entry:expr, $mode:expr, |$chip:ident| $body:expr) => {
        $crate::with_any_chip!(@lengths [0 1 2 3 4 5] $entry, $mode, |$chip| $body)
    };
    (@lengths [$($len:literal)+] $entry:expr, $mode:expr, |$chip:ident| $body:expr) => {{
        let (entry, mode): ($crate::chip::catalogue::Entry, _) = ($entry, $mode);
        match entry.reply_len() {
            $($len => {
                let $chip = $crate::chip::catalogue::AnyChip::<$len> { entry, mode };
                $body
            })+
            _ => unreachable!("five bytes reach KS10"),
        }
    }};
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_catalogue_and_the_simulator_have_the_same_chips() {
        assert!(Model::ALL.iter().copied().all(|model| Entry::of(model).is_some()));
        assert_eq!(Model::ALL.len(), crate::chip::CATALOGUE.len());
    }

    #[test]
    fn modes_gain_grids() {
        for entry in crate::chip::CATALOGUE {
            assert!(entry.modes.is_sorted_by(|a, b| a.map.grids() < b.map.grids()), "{entry:?}");
        }
    }
}
