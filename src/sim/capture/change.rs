//! What one line does from one sample to the next.

/// A line's level before a sample, and in it. `None` is an unknown level.
pub(super) type Change = (Option<bool>, Option<bool>);

pub(super) const FALLS: Change = (Some(true), Some(false));
pub(super) const RISES: Change = (Some(false), Some(true));
pub(super) const STAYS_HIGH: Change = (Some(true), Some(true));
