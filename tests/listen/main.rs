//! The listener, the emulator and settled frames.

mod support;

mod appliances;
mod datasheets;
mod emulator;
mod faults;
mod readings;
mod simulator;
mod user_chips;
