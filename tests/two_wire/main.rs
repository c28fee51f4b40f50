//! The two-wire chips, on GPIO pins and on I²C.

#[path = "../common/embassy_time.rs"]
mod embassy_time;
#[path = "../common/meddler.rs"]
mod meddler;
#[path = "../common/polling.rs"]
mod polling;
mod support;

mod auto_timing;
mod awaiting;
mod boards;
mod display;
mod faults;
mod keys;
mod shared_clock;
mod simulator;
mod timing;
mod wrong_transport;
