//! Animations, each a function of the time.

mod blink;
mod lamp_test;
mod spinner;

pub use blink::Blink;
pub use lamp_test::lamp_test;
pub use spinner::Spinner;
