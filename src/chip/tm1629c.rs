//! The TM1629C.

super::declare::chip! {
    /// The TM1629C: 8 grids × 15 segments, and keys on K0 × KS1–8.
    Tm1629c { display: G8 x 0x7FFF, keys: Nibbles [0x88; 4] }
}
