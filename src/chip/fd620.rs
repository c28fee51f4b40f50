//! The FD620.

super::declare::chip! {
    /// The FD620: 4 grids × 8 segments or 5 × 7, and keys on K1 × KS1–7.
    ///
    /// The pin that its datasheet calls SEG8 is `Seg::S14` here, after its bit in the RAM.
    Fd620 {
        habit: scanning_only_once_on,
        ram: G5,
        modes: {
            /// GRID1–4 with SEG1–7 and `Seg::S14`.
            Grids4 = 0: G4 x 0x207F,
            /// GRID1–5 with SEG1–7.
            Grids5 = 1: G5 x 0x007F,
        },
        keys: Triples [0x09, 0x09, 0x09, 0x01]
    }
}
