//! The TT1628.

super::declare::chip! {
    /// The TT1628: 4 grids × 13 segments to 7 × 10, and keys on K1 and K2 × KS1–10.
    ///
    /// It has no SEG11. SEG12, SEG13 and SEG14 share their pins with GRID7, GRID6 and GRID5.
    Tt1628 {
        ram: G7,
        modes: {
            /// GRID1–4 with SEG1–10 and SEG12–14.
            Grids4 = 0: G4 x 0x3BFF,
            /// GRID1–5 with SEG1–10 and SEG12–13.
            Grids5 = 1: G5 x 0x1BFF,
            /// GRID1–6 with SEG1–10 and SEG12.
            Grids6 = 2: G6 x 0x0BFF,
            /// GRID1–7 with SEG1–10.
            Grids7 = 3: G7 x 0x03FF,
        },
        keys: Triples [0x1B; 5]
    }
}
