//! The TM1629.

super::declare::chip! {
    /// The TM1629: 8 grids × 16 segments, and keys on K0–3 × KS1–8. Tie DIN and DOUT together.
    ///
    /// The order of its keys is inferred from its siblings. All eight keys of KS7 and KS8 held at
    /// once read as an unplugged panel.
    Tm1629 { display: G8 x 0xFFFF, keys: Nibbles [0xFF; 4] }
}
