//! The host tests, by behaviour. They are one binary so that they share `support` and link once.

#[path = "../common/embassy_time.rs"]
mod embassy_time;
#[path = "../common/meddler.rs"]
mod meddler;
#[path = "../common/polling.rs"]
mod polling;
mod support;

mod awaiting;
mod boards;
mod cancellation;
mod compile_errors;
mod display;
mod dma;
mod examples;
mod extension;
mod faults;
mod keys;
mod messages;
mod real_hals;
mod rules;
mod shared_bus;
mod simulator;
mod timing;
mod transcripts;
