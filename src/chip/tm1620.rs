//! The TM1620.

super::declare::chip! {
    /// The TM1620: 4 grids × 10 segments to 6 × 8, and no keys.
    Tm1620 {
        ram: G6,
        modes: {
            /// GRID1–4 with SEG1–8 and SEG13–14.
            Grids4 = 0: G4 x 0x30FF,
            /// GRID1–5 with SEG1–8 and SEG13.
            Grids5 = 1: G5 x 0x10FF,
            /// GRID1–6 with SEG1–8.
            Grids6 = 2: G6 x 0x00FF,
        }
    }
}
