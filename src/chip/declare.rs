//! Declares a chip's type from its table.
//!
//! Trait methods cannot be `const`, so each chip also has an inherent `address_map` for the
//! compile-time wiring check. This macro keeps the two the same.

macro_rules! chip {
    (
        $(#[$doc:meta])*
        $chip:ident { display: $grid:ident x $segs:literal $(, keys: $layout:ident $masks:expr)? }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $chip;

        impl $chip {
            /// Its pins and RAM, also in a `const`.
            pub const fn address_map(self) -> $crate::chip::AddressMap {
                $crate::chip::AddressMap::new($crate::Grid::$grid, $segs)
            }
        }

        $crate::chip::declare::chip!(@traits $chip $($layout $masks)?);
    };

    (
        $(#[$doc:meta])*
        $chip:ident {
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
            pub const fn address_map(self) -> $crate::chip::AddressMap {
                let (last_grid, segs) = match self.0 {
                    $(Mode::$mode => ($crate::Grid::$grid, $segs),)+
                };
                $crate::chip::AddressMap::new(last_grid, segs).in_mode(self.0 as u8, $crate::Grid::$ram)
            }
        }

        impl $crate::chip::MultiMode for $chip {
            type Mode = Mode;

            fn set_mode(&mut self, mode: Mode) {
                self.0 = mode;
            }
        }

        $crate::chip::declare::chip!(@traits $chip $($layout $masks)?);
    };

    (@traits $chip:ident $($layout:ident $masks:expr)?) => {
        impl $crate::chip::Chip for $chip {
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

pub(super) use chip;
