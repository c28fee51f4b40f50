//! The TM1639.

super::declare::chip! {
    /// The TM1639: 8 grids × 8 segments, and keys on K0 and K1 × KS1–4.
    ///
    /// Its segment pins are SEG1–4 and SEG9–12.
    Tm1639 { display: G8 x 0x0F0F, keys: Nibbles [0xCC; 2] }
}
