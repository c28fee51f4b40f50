//! The PT6961.

super::declare::chip! {
    /// The PT6961: 6 grids × 12 segments or 7 × 11, and keys on K1–3 × KS1–10. Tie DIN and DOUT
    /// together.
    Pt6961 {
        ram: G7,
        modes: {
            /// GRID1–6 with SEG1–12.
            Grids6 = 2: G6 x 0x0FFF,
            /// GRID1–7 with SEG1–11.
            Grids7 = 3: G7 x 0x07FF,
        },
        keys: Triples [0x3F; 5]
    }
}
