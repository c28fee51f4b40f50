//! The tests of drawing and key handling, which need no driver and so build quickly.

mod support;

mod effects;
mod fonts;
mod keypad;
mod numbers;
mod pictures;
mod text;
mod wiring;
