//! The TM1650.

super::declare::chip! {
    /// The TM1650: two wires like I²C, 4 digits × 8 segments, and keys on DIG1–4 × KI1–7.
    ///
    /// DIG1–4 are `Grid::G1` to `G4`. For keys, DIG1–3 are K1–3, DIG4 is K0, and KI1–7 are KS1–7,
    /// so `Keys::K2_KS5` is DIG2 × KI5. It reports one key at a time, or KI1 and KI2 of one DIG
    /// together. It has a [sleep](crate::Driver::sleep) of its own, which a key ends.
    Tm1650 { protocol: Tm1650, display: G4 x 0x00FF, key_code: Tm1650 4 x 7 }
}
