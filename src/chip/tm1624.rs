//! The TM1624.

super::declare::chip! {
    /// The TM1624: 4 grids × 14 segments to 7 × 11, and no keys.
    Tm1624 {
        ram: G7,
        modes: {
            /// GRID1–4 with SEG1–14.
            Grids4 = 0: G4 x 0x3FFF,
            /// GRID1–5 with SEG1–13.
            Grids5 = 1: G5 x 0x1FFF,
            /// GRID1–6 with SEG1–12.
            Grids6 = 2: G6 x 0x0FFF,
            /// GRID1–7 with SEG1–11.
            Grids7 = 3: G7 x 0x07FF,
        }
    }
}
