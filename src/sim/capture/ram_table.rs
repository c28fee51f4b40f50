//! The display RAM as a table.

use core::fmt;

use crate::sim::Framing;

pub(super) struct RamTable<'a> {
    pub(super) ram: &'a [Option<u8>],
    pub(super) framing: Framing,
}

impl fmt::Display for RamTable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes_per_grid = if self.framing == Framing::ThreeWire { 2 } else { 1 };
        let grids = self.ram.chunks(bytes_per_grid);
        let digits = if grids.len() > 9 { 2 } else { 1 };
        writeln!(f, "RAM at the end (# set, . clear, ? unknown)")?;
        write!(f, "{:>1$}", "SEG", "GRID ".len() + digits + 3 * bytes_per_grid)?;
        (1..=8 * bytes_per_grid).try_for_each(|seg| write!(f, "{seg:3}"))?;
        for (number, bytes) in (1..).zip(grids) {
            write!(f, "\nGRID{number:<digits$} ")?;
            for byte in bytes {
                match byte {
                    Some(byte) => write!(f, " {byte:02X}")?,
                    None => write!(f, " ??")?,
                }
            }
            for (byte, bit) in bytes.iter().flat_map(|byte| (0..8).map(move |bit| (byte, bit))) {
                let mark = match byte {
                    None => '?',
                    Some(byte) if byte & (1 << bit) != 0 => '#',
                    Some(_) => '.',
                };
                write!(f, "  {mark}")?;
            }
        }
        Ok(())
    }
}
