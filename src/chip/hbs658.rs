//! The HBS658.

super::declare::chip! {
    /// The HBS658: a [`Tm1637`](super::Tm1637) with 5 grids × 8 segments, and keys on K1 × SG1–8.
    ///
    /// No datasheet bears its name. It is driven as the same maker's HBS-588.
    Hbs658 { protocol: Hbs658, display: G5 x 0x00FF, key_code: Tm1637 1 x 8 }
}
