//! Animations, each a function of the time.

mod blink;
mod lamp_test;
mod scroll;
mod spinner;

pub use blink::Blink;
pub use lamp_test::lamp_test;
pub use scroll::Scroll;
pub use spinner::Spinner;
