//! The TM1618.

super::declare::chip! {
    /// The TM1618: 4 grids × 8 segments to 7 × 5, and keys on K2 × KS1–5.
    Tm1618 {
        ram: G7,
        modes: {
            /// GRID1–4 with SEG1–5 and SEG12–14.
            Grids4 = 0: G4 x 0x381F,
            /// GRID1–5 with SEG1–5 and SEG12–13.
            Grids5 = 1: G5 x 0x181F,
            /// GRID1–6 with SEG1–5 and SEG12.
            Grids6 = 2: G6 x 0x081F,
            /// GRID1–7 with SEG1–5.
            Grids7 = 3: G7 x 0x001F,
        },
        keys: Triples [0x12, 0x12, 0x02]
    }
}
