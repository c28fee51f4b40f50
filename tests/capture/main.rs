//! Reading captures. `tests/captures/make.py` says what is in the files there.

mod example;
mod sampling;
mod simulator;
mod vcd;
mod waveform;
