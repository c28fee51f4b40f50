//! The FD628.

super::declare::chip! {
    /// The FD628, which has the pins of a [`Tt1628`](super::Tt1628).
    ///
    /// Its datasheet recommends a clock under 100 kHz, such as
    /// [`Timing::SLOW`](crate::Timing::SLOW), and has no fixed-address mode, so do not use
    /// [`write_fixed`](crate::Driver::write_fixed).
    Fd628 {
        habit: scanning_only_once_on,
        ram: G7,
        modes: {
            /// GRID1–4 with SEG1–10 and SEG12–14.
            Grids4 = 0: G4 x 0x3BFF,
            /// GRID1–5 with SEG1–10 and SEG12–13.
            Grids5 = 1: G5 x 0x1BFF,
            /// GRID1–6 with SEG1–10 and SEG12.
            Grids6 = 2: G6 x 0x0BFF,
            /// GRID1–7 with SEG1–10.
            Grids7 = 3: G7 x 0x03FF,
        },
        keys: Triples [0x1B; 5]
    }
}
