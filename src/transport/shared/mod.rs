//! Several chips on the same GPIO pins.

mod bus;
mod clock;
#[cfg(feature = "critical-section")]
mod critical_section;
mod error;

#[cfg(feature = "critical-section")]
pub use self::critical_section::{CriticalSectionBus, CriticalSectionPort};
pub use bus::{SharedBus, SharedPort};
pub use clock::{SharedClock, SharedClockPort};
pub use error::SharedError;
