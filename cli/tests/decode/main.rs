//! `tm16xx decode`, run as a user runs it.

mod channels;
mod chips;
mod damage;
mod formats;
mod limits;
mod output;
mod real_buses;
mod release;
mod run;
mod several_files;
mod times;
mod volts;
#[path = "../../../tests/capture/waveform.rs"]
mod waveform;
