//! The listener, the emulator and settled frames.

mod support;

mod appliances;
mod datasheets;
mod emulator;
mod faults;
mod simulator;
mod user_chips;
