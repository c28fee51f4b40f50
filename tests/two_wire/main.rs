//! The two-wire chips, on GPIO pins and on I²C.

#[path = "../common/meddler.rs"]
mod meddler;
mod support;

mod boards;
mod display;
mod faults;
mod keys;
mod simulator;
mod timing;
mod wrong_transport;
