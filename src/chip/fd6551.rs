//! The FD6551.

super::declare::chip! {
    /// The FD6551: two wires like I²C, 5 digits × 7 segments, and no keys.
    ///
    /// Its DIG0–4 are `Grid::G1` to `G5`.
    Fd6551 { protocol: Fd6551, display: G5 x 0x007F }
}
