//! The host tests, by behaviour. They are one binary so that they share `support` and link once.

mod support;

mod boards;
mod cancellation;
mod capture;
mod compile_errors;
mod display;
mod effects;
mod examples;
mod extension;
mod faults;
mod fonts;
mod keypad;
mod keys;
mod messages;
mod numbers;
mod rules;
mod shared_bus;
mod simulator;
mod text;
mod timing;
mod transcripts;
mod wiring;
