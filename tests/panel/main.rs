//! The tests of drawing and key handling, which need no driver and so build quickly.

mod key_scripts;
mod support;

mod appliance_keys;
mod chords;
mod editing;
mod effects;
mod fonts;
mod keypad;
mod matrices;
mod misleading;
mod numbers;
mod pictures;
mod read_back;
mod readings;
mod real_panels;
mod text;
mod units;
mod wiring;
