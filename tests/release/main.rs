//! What users rely on from one release to the next: the traits of the types, and stored files.

mod traits;
mod vcd;
