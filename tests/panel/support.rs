//! What the tests share.

use tm16xx_driver::panel::{Digit, DrawError, Field, Number, Segments};
use tm16xx_driver::{Frame, Grid, Led, Seg, sim};

/// Four plain digits.
pub const FOUR: Field = Field::row(Digit::common_cathode(Grid::G1), 4);

pub const FULL: Frame = Frame::from_bytes([0xFF; 16]);

/// The colon of [`CLOCK`].
pub const COLON: Led = Led::new(Grid::G5, Seg::S1);

pub const CLOCK: Field = Field::new(&[
    Digit::common_cathode(Grid::G1),
    Digit::common_cathode(Grid::G2).with_colon(COLON),
    Digit::common_cathode(Grid::G3),
    Digit::common_cathode(Grid::G4),
]);

pub type Drawn = Result<(), DrawError>;

/// Draws over a fully lit frame, and reads the field back with `_` for a blank.
pub fn shown(field: &Field, draw: impl FnOnce(&mut Frame) -> Drawn) -> (String, Drawn) {
    let mut frame = FULL;
    let result = draw(&mut frame);
    (sim::text(field, &frame).replace(' ', "_"), result)
}

#[track_caller]
pub fn check_number(field: Field, number: Number, expected: &str, result: Drawn) {
    let drawn = shown(&field, |frame| field.number(frame, number));
    assert_eq!(drawn, (expected.into(), result), "{number:?}");
}

/// The frame that `text` gives, which must fit.
pub fn frame_of(field: &Field, text: &str) -> Frame {
    let mut frame = Frame::new();
    field.text(&mut frame, text).unwrap();
    frame
}

/// SEG1–8 of each GRID.
pub fn low_bytes(frame: &Frame) -> [u8; 8] {
    std::array::from_fn(|grid| frame.as_bytes()[2 * grid])
}

pub fn all_leds() -> impl Iterator<Item = Led> {
    Grid::ALL.into_iter().flat_map(|grid| Seg::ALL.map(|seg| Led::new(grid, seg)))
}

pub fn lit_leds(frame: &Frame) -> Vec<Led> {
    all_leds().filter(|&led| frame.get(led)).collect()
}

pub fn random_frame(rng: &mut fastrand::Rng) -> Frame {
    Frame::from_bytes(std::array::from_fn(|_| rng.u8(..)))
}

/// Compares with a file of the repository. With `UPDATE_PICTURES=1`, it writes that file first.
#[track_caller]
pub fn check_picture(file: &str, picture: &str) {
    let path = format!("{}/{file}", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("UPDATE_PICTURES").is_some() {
        std::fs::write(&path, picture).unwrap();
    }
    assert!(
        std::fs::read_to_string(&path).unwrap().lines().eq(picture.lines()),
        "{file} is out of date; UPDATE_PICTURES=1 makes it this:\n{picture}"
    );
}

/// A digit with only the segments B and C.
pub const fn half(grid: Grid) -> Digit {
    Digit::EMPTY
        .with(Segments::B, Led::new(grid, Seg::S2))
        .with(Segments::C, Led::new(grid, Seg::S3))
}

/// An "18:88" panel, whose whole digits have dots.
pub const TIMER: Field = Field::new(&[
    half(Grid::G1),
    Digit::common_cathode(Grid::G2).with_colon(COLON),
    Digit::common_cathode(Grid::G3),
    Digit::common_cathode(Grid::G4),
]);

pub const SIGN: Led = Led::new(Grid::G8, Seg::S16);

/// A "-188" panel.
pub const METER: Field =
    Field::new(&[half(Grid::G1), Digit::common_cathode(Grid::G2), Digit::common_cathode(Grid::G3)])
        .with_sign(SIGN);
