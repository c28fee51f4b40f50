//! The limits that keep a wrong or hostile file from using up memory, disk or time.

/// The most channels in a file.
pub const CHANNELS: usize = 1024;
/// The most channels whose waveforms are searched for the bus: one for each bit of a sample.
pub const SEARCHED_CHANNELS: usize = 64;
/// The longest line of a text file, and the longest header.
pub const TEXT_MIB: u64 = 1;
/// The longest list of the members of a zip archive.
pub const ZIP_DIRECTORY_MIB: u64 = 16;
/// The default for `--max-size`. It is three minutes of eight channels at 24 MHz.
pub const SIZE_GIB: u32 = 4;
/// How much of a file is read to detect its format. It is twice the longest line, so that a first
/// line that is too long is reported as such.
pub const START_BYTES: u64 = (2 * TEXT_MIB) << 20;

pub fn too_many_channels() -> String {
    format!("the capture has more than the limit of {CHANNELS} channels; export only the bus")
}
