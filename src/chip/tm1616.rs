//! The TM1616.

super::declare::chip! {
    /// The TM1616: 4 grids × 7 segments, and no keys.
    ///
    /// It has one usable display mode. It powers up in another, so the driver sends the command.
    Tm1616 { display: G4 x 0x007F, mode: 0, ram: G7 }
}
