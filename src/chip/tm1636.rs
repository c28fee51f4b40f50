//! The TM1636.

super::declare::chip! {
    /// The TM1636: a [`Tm1637`](super::Tm1637) with 4 grids. Its key codes are taken to be the
    /// same.
    Tm1636 { protocol: Tm1637, display: G4 x 0x00FF, key_code: Tm1637 2 x 8 }
}
