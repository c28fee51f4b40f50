//! Declares a chip's type from its table.
//!
//! Trait methods cannot be `const`, so each chip also has an inherent `address_map` for the
//! compile-time wiring check. This macro keeps the two the same. A table looks like this:
//!
//! ```text
//! chip! {
//!     /// The type's docs.
//!     Tt1628 {                            // the name of the type
//!         habit: scanning_only_once_on,   // optional: a method of `AddressMap` to apply
//!         ram: G7,                        // the RAM goes on to GRID7, in every mode
//!         modes: {                        // these become the enum `Mode`
//!             /// The variant's docs.
//!             Grids4 = 0: G4 x 0x3BFF,    // mode command 0 scans GRID1–4; bit n − 1 is SEG n
//!             Grids7 = 3: G7 x 0x03FF,
//!         },
//!         keys: Triples [0x1B; 5]         // optional: a `KeyLayout`, and a mask for each byte
//!     }
//! }
//! ```
//!
//! A chip without a choice of modes is a unit struct, and has these entries in this order:
//!
//! | Entry | Meaning |
//! |---|---|
//! | `protocol: Tm1637` | optional: its `Protocol`, if that is not `ThreeWire` |
//! | `display: G6 x 0x00FF` | its last GRID and its SEG pins |
//! | `mode: 0, ram: G7` | optional: a mode command that it always needs, and the end of its RAM |
//! | `keys: Nibbles [0xCC; 4]` | optional: as above |
//! | `key_code: Tm1637 2 x 8` | optional: a `KeyCode`, and its numbers of K and KS lines |

macro_rules! chip {
    (
        $(#[$doc:meta])*
        $chip:ident {
            $(protocol: $protocol:ident,)?
            display: $grid:ident x $segs:literal
            $(, mode: $mode:literal, ram: $ram:ident)?
            $(, key_code: $code:ident $k_lines:literal x $ks_lines:literal)?
            $(, keys: $layout:ident $masks:expr)?
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $chip;

        impl $chip {
            /// Its pins and RAM, also in a `const`.
            #[inline]
            pub const fn address_map(self) -> $crate::chip::AddressMap {
                $crate::chip::AddressMap::new($crate::Grid::$grid, $segs)
                    $(.in_mode($mode, $crate::Grid::$ram))?
                    $(.with_protocol($crate::chip::Protocol::$protocol))?
            }
        }

        $crate::chip::declare::chip!(@entry $chip [None => $chip] $($code)? $($layout)?);

        $(impl $crate::chip::KeyScan for $chip {
            type Reply = [u8; 1];

            const KEYS: $crate::Keys = $crate::chip::key_code::matrix($k_lines, $ks_lines);

            fn decode_keys(&self, [code]: Self::Reply) -> $crate::Keys {
                $crate::chip::key_code::KeyCode::$code.decode(code) & Self::KEYS
            }
        })?

        $crate::chip::declare::chip!(@traits $chip = $chip $(, $code)? $(, $layout)?; $($layout $masks)?);
    };

    (
        $(#[$doc:meta])*
        $chip:ident {
            $(habit: $habit:ident,)?
            ram: $ram:ident,
            modes: { $($(#[$mode_doc:meta])* $mode:ident = $number:literal: $grid:ident x $segs:literal,)+ }
            $(, keys: $layout:ident $masks:expr)?
        }
    ) => {
        /// How the chip divides the pins that can be either a GRID or a SEG.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub enum Mode {
            $($(#[$mode_doc])* $mode = $number,)+
        }

        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $chip(Mode);

        impl $chip {
            /// The chip in a display mode.
            pub const fn new(mode: Mode) -> Self {
                Self(mode)
            }

            /// Its display mode.
            pub const fn mode(self) -> Mode {
                self.0
            }

            /// Its pins and RAM in this mode, also in a `const`.
            #[inline]
            pub const fn address_map(self) -> $crate::chip::AddressMap {
                let (last_grid, segs) = match self.0 {
                    $(Mode::$mode => ($crate::Grid::$grid, $segs),)+
                };
                $crate::chip::AddressMap::new(last_grid, segs).in_mode(self.0 as u8, $crate::Grid::$ram)
                    $(.$habit())?
            }
        }

        $crate::chip::declare::chip!(
            @entry $chip [$(Some(stringify!($mode)) => $chip::new(Mode::$mode)),+] $($layout)?
        );

        impl $crate::chip::MultiMode for $chip {
            type Mode = Mode;

            fn set_mode(&mut self, mode: Mode) {
                self.0 = mode;
            }
        }

        $crate::chip::declare::chip!(@traits $chip = [$($chip::new(Mode::$mode)),+][0] $(, $layout)?; $($layout $masks)?);
    };

    // The chip's entry in the catalogue. Any `$has_keys` says that it is a `KeyScan`.
    (@entry $chip:ident [$($variant:expr => $value:expr),+] $($has_keys:ident)?) => {
        #[cfg(feature = "sim")]
        impl $chip {
            pub(super) const ENTRY: $crate::chip::catalogue::Entry = $crate::chip::catalogue::Entry {
                name: stringify!($chip),
                modes: &[$($crate::chip::catalogue::Mode { variant: $variant, map: $value.address_map() }),+],
                key_scan: $crate::chip::declare::chip!(@key_table $chip [$($value),+] $($has_keys)?),
            };
        }
    };

    (@key_table $chip:ident $values:tt) => { None };

    (@key_table $chip:ident $values:tt $has_keys:ident) => {
        Some($crate::chip::catalogue::KeyTable {
            keys: <$chip as $crate::chip::KeyScan>::KEYS,
            reply_len: size_of::<<$chip as $crate::chip::KeyScan>::Reply>(),
            decode: |reply| {
                let reply = reply.try_into().unwrap_or_default();
                $crate::chip::KeyScan::decode_keys(&$values[0], reply)
            },
        })
    };

    (@key_pins $has_keys:ident) => {
        const KEY_PINS: $crate::Keys = <Self as $crate::chip::KeyScan>::KEYS;
    };

    (@traits $chip:ident = $value:expr $(, $has_keys:ident)?; $($layout:ident $masks:expr)?) => {
        impl $crate::chip::Chip for $chip {
            const PROTOCOL: Option<$crate::chip::Protocol> = Some($value.address_map().protocol());
            $($crate::chip::declare::chip!(@key_pins $has_keys);)?

            // When this is inlined the protocol is a constant, so firmware links no other
            // protocol's commands.
            #[inline(always)]
            fn address_map(&self) -> $crate::chip::AddressMap {
                $chip::address_map(*self)
            }
        }

        $(impl $crate::chip::KeyScan for $chip {
            type Reply = [u8; $masks.len()];

            const KEYS: $crate::Keys = $crate::chip::KeyLayout::$layout.decode($masks, $masks);

            fn decode_keys(&self, reply: Self::Reply) -> $crate::Keys {
                $crate::chip::KeyLayout::$layout.decode(reply, $masks)
            }
        })?
    };
}

/// Declares each chip's module, exports its type, and lists it and its other names in the
/// catalogue.
macro_rules! list {
    ($($visibility:vis mod $module:ident: $chip:ident $(, $alias:ident)*;)+) => {
        $(
            $visibility mod $module;
            #[doc(inline)]
            pub use $module::$chip;
        )+

        #[cfg(feature = "sim")]
        const CATALOGUE: &[catalogue::Entry] = &[$(
            $chip::ENTRY,
            $(catalogue::Entry { name: stringify!($alias), ..$alias::ENTRY },)*
        )+];
    };
}

pub(super) use {chip, list};
