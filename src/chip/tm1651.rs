//! The TM1651.

super::declare::chip! {
    /// The TM1651: a [`Tm1637`](super::Tm1637) with 4 grids × 7 segments, and keys on K1 × SG1–7.
    Tm1651 { protocol: Tm1637, display: G4 x 0x007F, key_code: Tm1637 1 x 7 }
}
