//! The TM1630.

super::declare::chip! {
    /// The TM1630: 4 grids × 8 segments or 5 × 7, and keys on K2 × KS2–8.
    ///
    /// It has no SEG1, so a digit's A–G are usually on SEG2–8.
    Tm1630 {
        ram: G5,
        modes: {
            /// GRID1–4 with SEG2–8 and SEG14.
            Grids4 = 0: G4 x 0x20FE,
            /// GRID1–5 with SEG2–8. This is mode 3, as in the datasheet; other drivers send 1.
            Grids5 = 3: G5 x 0x00FE,
        },
        keys: Triples [0x10, 0x12, 0x12, 0x12]
    }
}
