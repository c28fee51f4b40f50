//! What programs written against 0.1.0 rely on, and cargo-semver-checks cannot see.
//!
//! These tests pass against that release too.

mod traits;
mod vcd;
