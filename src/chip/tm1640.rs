//! The TM1640.

super::declare::chip! {
    /// The TM1640: two wires, 16 grids × 8 segments, and no keys. It only listens, so a missing one
    /// cannot be detected, and [output-only pins](crate::transport::TwoWire::write_only) will do.
    ///
    /// Its GRID1–8 are `Grid::G1` to `G8` with `Seg::S1` to `S8`. Its GRID9–16 are `G1` to `G8`
    /// again, with `S9` to `S16`. [`board::tm1640_16_digits`](crate::board::tm1640_16_digits) has
    /// all sixteen as one field.
    Tm1640 { protocol: Tm1640, display: G8 x 0xFFFF }
}
