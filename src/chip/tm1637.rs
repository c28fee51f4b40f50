//! The TM1637.

super::declare::chip! {
    /// The TM1637: two wires, 6 grids × 8 segments, and keys on K1 and K2 × SG1–8.
    ///
    /// `Keys::K1_KS3` is its K1 × SG3. It reports one key at a time, so there are no chords.
    ///
    /// Its digits are common anode, but each has a GRID of its own with A–G on SEG1–7, so
    /// [`Digit::common_cathode`](crate::panel::Digit::common_cathode) describes them.
    Tm1637 { protocol: Tm1637, display: G6 x 0x00FF, key_code: Tm1637 2 x 8 }
}
