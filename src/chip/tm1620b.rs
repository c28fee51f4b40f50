//! The TM1620B.

super::declare::chip! {
    /// The TM1620B: 4 grids × 9 segments to 7 × 6, and keys on K2 × KS1–6. It is not a TM1620.
    Tm1620b {
        ram: G7,
        modes: {
            /// GRID1–4 with SEG1–6 and SEG12–14.
            Grids4 = 0: G4 x 0x383F,
            /// GRID1–5 with SEG1–6 and SEG12–13.
            Grids5 = 1: G5 x 0x183F,
            /// GRID1–6 with SEG1–6 and SEG12.
            Grids6 = 2: G6 x 0x083F,
            /// GRID1–7 with SEG1–6.
            Grids7 = 3: G7 x 0x003F,
        },
        keys: Triples [0x12; 3]
    }
}
