//! Reads a field as a person would, and compares it with a text.

use std::format;
use std::string::ToString;

use super::picture;
use crate::Frame;
use crate::panel::Field;

/// As [`Field::shows`].
pub fn shows(field: &Field<'_>, frame: &Frame, text: &str) -> bool {
    field.shows(frame, text)
}

/// Asserts that a field [`shows`] `wanted`.
///
/// # Panics
///
/// If it does not, with a picture of what was wanted beside what is shown:
///
/// ```text
/// the field does not show "4.2"
/// wanted "4.2"   shown "4.7"
///      _              _
/// |_|  _|        |_|   |
///   |.|_           |.  |
/// ```
#[track_caller]
pub fn assert_shows(field: &Field<'_>, frame: &Frame, wanted: &str) {
    if shows(field, frame, wanted) {
        return;
    }
    let mut redrawn = Frame::new();
    let mut message = match field.text(&mut redrawn, wanted) {
        Ok(()) => format!("the field does not show {wanted:?}"),
        Err(error) => format!("the field cannot show {wanted:?}: {error}"),
    };
    let left = format!("wanted {wanted:?}\n{}", picture(field, &redrawn));
    let right = format!("shown {:?}\n{}", field.read(frame).to_string(), picture(field, frame));
    let width = left.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    for (left, right) in left.split('\n').zip(right.split('\n')) {
        message += format!("\n{left:width$}   {right}").trim_end();
    }
    panic!("{message}");
}
