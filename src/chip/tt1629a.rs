//! The TT1629A.

super::declare::chip! {
    /// The TT1629A: 8 grids × 16 segments, and no keys, so output-only pins will do.
    Tt1629a { display: G8 x 0xFFFF }
}
