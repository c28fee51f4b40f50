//! The TT1629BX.

super::declare::chip! {
    /// The TT1629BX: 8 grids × 14 segments, and keys on K0 and K1 × KS1–8.
    Tt1629bx { display: G8 x 0x3FFF, keys: Nibbles [0xCC; 4] }
}
