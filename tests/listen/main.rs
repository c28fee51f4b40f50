//! The listener, the emulator and settled frames.

mod script;
mod support;

mod appliances;
mod datasheets;
mod emulator;
mod faults;
mod readings;
mod simulator;
mod times;
mod user_chips;
