//! The FD655.

super::declare::chip! {
    /// The display of the FD655: two wires like I²C, and 5 digits × 7 segments.
    ///
    /// Its DIG0–4 are `Grid::G1` to `G5`. It has three levels of brightness: 0–2 give a quarter,
    /// 3–5 half, and 6–7 full. Its keys are not supported, because no source gives their codes.
    Fd655 { protocol: Fd655, display: G5 x 0x007F }
}
