//! Lists the transfers in a capture, and checks them against the datasheets.

mod entry;
mod fit;
pub mod fold;
mod summary;

pub use entry::{Entry, describe, key_names};
pub use fit::{Choice, Fit, names, protocol_name};
pub use summary::{Problem, Summary};

use crate::capture::Capture;

/// Gives `each` every transfer, as the likeliest chips read it. If that fails or the file is
/// damaged, the summary has the error and covers what came before it.
pub fn transfers(
    capture: &mut Capture,
    fit: &Fit,
    mut each: impl FnMut(Entry) -> anyhow::Result<()>,
) -> Summary {
    let mut chips: Vec<_> = fit.likeliest.iter().map(|&model| capture.decoder(model)).collect();
    let mut summary = Summary::default();
    let offset_ns = capture.offset_ns();
    let replayed = capture.replay(&mut chips, |transfers, _| {
        let entry = Entry::shared_by(transfers, offset_ns);
        summary.add(&entry, transfers, &fit.likeliest);
        each(entry)
    });
    summary.finish(capture, fit, &chips);
    summary.error = replayed.err();
    summary
}
