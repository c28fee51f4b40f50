//! Sets of keys, by the datasheets' pin names.

bitflags::bitflags! {
    /// A set of keys, each named after the K and KS pins that it connects.
    ///
    /// The names mean the same on every chip, however it packs its reply.
    ///
    /// ```
    /// use tm16xx_driver::Keys;
    ///
    /// const UP: Keys = Keys::K1_KS3;
    /// let pressed = Keys::K1_KS3 | Keys::K2_KS3;
    /// assert!(pressed.contains(UP));
    /// ```
    #[doc(alias = "buttons")]
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub struct Keys: u64 {
        /// The key between K0 and KS1.
        const K0_KS1 = 1 << 0;
        /// The key between K1 and KS1.
        const K1_KS1 = 1 << 1;
        /// The key between K2 and KS1.
        const K2_KS1 = 1 << 2;
        /// The key between K3 and KS1.
        const K3_KS1 = 1 << 3;
        /// The key between K0 and KS2.
        const K0_KS2 = 1 << 4;
        /// The key between K1 and KS2.
        const K1_KS2 = 1 << 5;
        /// The key between K2 and KS2.
        const K2_KS2 = 1 << 6;
        /// The key between K3 and KS2.
        const K3_KS2 = 1 << 7;
        /// The key between K0 and KS3.
        const K0_KS3 = 1 << 8;
        /// The key between K1 and KS3.
        const K1_KS3 = 1 << 9;
        /// The key between K2 and KS3.
        const K2_KS3 = 1 << 10;
        /// The key between K3 and KS3.
        const K3_KS3 = 1 << 11;
        /// The key between K0 and KS4.
        const K0_KS4 = 1 << 12;
        /// The key between K1 and KS4.
        const K1_KS4 = 1 << 13;
        /// The key between K2 and KS4.
        const K2_KS4 = 1 << 14;
        /// The key between K3 and KS4.
        const K3_KS4 = 1 << 15;
        /// The key between K0 and KS5.
        const K0_KS5 = 1 << 16;
        /// The key between K1 and KS5.
        const K1_KS5 = 1 << 17;
        /// The key between K2 and KS5.
        const K2_KS5 = 1 << 18;
        /// The key between K3 and KS5.
        const K3_KS5 = 1 << 19;
        /// The key between K0 and KS6.
        const K0_KS6 = 1 << 20;
        /// The key between K1 and KS6.
        const K1_KS6 = 1 << 21;
        /// The key between K2 and KS6.
        const K2_KS6 = 1 << 22;
        /// The key between K3 and KS6.
        const K3_KS6 = 1 << 23;
        /// The key between K0 and KS7.
        const K0_KS7 = 1 << 24;
        /// The key between K1 and KS7.
        const K1_KS7 = 1 << 25;
        /// The key between K2 and KS7.
        const K2_KS7 = 1 << 26;
        /// The key between K3 and KS7.
        const K3_KS7 = 1 << 27;
        /// The key between K0 and KS8.
        const K0_KS8 = 1 << 28;
        /// The key between K1 and KS8.
        const K1_KS8 = 1 << 29;
        /// The key between K2 and KS8.
        const K2_KS8 = 1 << 30;
        /// The key between K3 and KS8.
        const K3_KS8 = 1 << 31;
        /// The key between K0 and KS9.
        const K0_KS9 = 1 << 32;
        /// The key between K1 and KS9.
        const K1_KS9 = 1 << 33;
        /// The key between K2 and KS9.
        const K2_KS9 = 1 << 34;
        /// The key between K3 and KS9.
        const K3_KS9 = 1 << 35;
        /// The key between K0 and KS10.
        const K0_KS10 = 1 << 36;
        /// The key between K1 and KS10.
        const K1_KS10 = 1 << 37;
        /// The key between K2 and KS10.
        const K2_KS10 = 1 << 38;
        /// The key between K3 and KS10.
        const K3_KS10 = 1 << 39;
    }
}

impl Keys {
    /// How many keys have a name. Each KS line is one nibble, with K0 in its lowest bit.
    pub(crate) const COUNT: usize = 40;

    /// The numbers of the first key's K and KS lines.
    pub(crate) const fn first_lines(self) -> (u8, u8) {
        let bit = self.bits().trailing_zeros() as u8;
        (bit % 4, bit / 4 + 1)
    }

    /// Removes the first key, if there is one, and returns it.
    pub(crate) fn take_first(&mut self) -> Self {
        // A number and its negative have only the lowest set bit in common.
        let first = Self::from_bits_retain(self.bits() & self.bits().wrapping_neg());
        self.remove(first);
        first
    }

    /// Each key by itself. `iter` does that too, but links the names of all forty.
    pub(crate) fn each(mut self) -> impl Iterator<Item = Self> {
        core::iter::from_fn(move || Some(self.take_first()).filter(|key| !key.is_empty()))
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Keys {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Keys(");
        let mut separator = "";
        for (name, _) in self.iter_names() {
            defmt::write!(f, "{=str}{=str}", separator, name);
            separator = " | ";
        }
        defmt::write!(f, ")");
    }
}
