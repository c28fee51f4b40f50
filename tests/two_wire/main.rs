//! The two-wire chips, on GPIO pins and on I²C.

mod support;

mod boards;
mod display;
mod faults;
mod keys;
mod simulator;
mod timing;
mod wrong_transport;
