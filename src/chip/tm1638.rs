//! The TM1638.

super::declare::chip! {
    /// The TM1638: 8 grids × 10 segments, and keys on K1–3 × KS1–8.
    Tm1638 { display: G8 x 0x03FF, keys: Nibbles [0x77; 4] }
}
