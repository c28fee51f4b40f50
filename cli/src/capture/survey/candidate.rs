//! One guess at which channels are the bus.

use tm16xx_driver::sim::Framing;

/// A protocol, and the bit of a sample that each of its lines would be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Candidate {
    pub framing: Framing,
    pub clk: usize,
    pub dio: usize,
    pub stb: Option<usize>,
}
