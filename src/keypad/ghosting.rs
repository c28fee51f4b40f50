//! Ghost keys in a matrix without diodes.

use crate::Keys;

/// Whether the keys `live`, among all that are `down`, could be misread.
///
/// Keys on two KS lines always could. The other keys that are down block none, but a live key can
/// close a loop with them: if two KS lines have two K lines in common, any three of those four
/// keys show the fourth.
pub(super) fn may_be_ghost(live: Keys, down: Keys) -> bool {
    let own = live.first_lines().1;
    let closes_loop = |other| (k_lines(down, own) & k_lines(down, other)).count_ones() >= 2;
    spans_ks_lines(live) || (1..=KS_LINES).filter(|&other| other != own).any(closes_loop)
}

/// Whether the keys are on more than one KS line.
pub(super) const fn spans_ks_lines(keys: Keys) -> bool {
    k_lines(keys, keys.first_lines().1).count_ones() < keys.bits().count_ones()
}

const KS_LINES: u8 = Keys::COUNT as u8 / 4;

/// The K lines that `keys` connect to a KS line, as a mask.
const fn k_lines(keys: Keys, ks: u8) -> u8 {
    keys.bits().wrapping_shr(4 * (ks as u32 - 1)) as u8 & 0xF
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_chord_on_one_ks_line_that_closes_no_loop_is_certain() {
        let chord = Keys::K1_KS2 | Keys::K2_KS2;
        assert!(!may_be_ghost(chord, chord | Keys::K1_KS9));
        assert!(may_be_ghost(chord | Keys::K1_KS9, chord | Keys::K1_KS9));
        assert!(may_be_ghost(chord, chord | Keys::K1_KS9 | Keys::K2_KS9));
    }
}
