//! Ghost keys in a matrix without diodes.

use crate::Keys;

/// Whether the keys `live`, among all that are `down`, could be misread.
///
/// Live keys on two KS lines always could. Other keys that are down matter only if a live key
/// closes a loop with them: if two KS lines have two K lines in common, any three of those four
/// keys show the fourth.
pub(super) fn may_be_ghost(live: Keys, down: Keys) -> bool {
    let mut lines = k_lines(live).zip(k_lines(down));
    let own = lines.find(|&(live, _)| live != 0).map_or(0, |(_, down)| down);
    let in_common = k_lines(down).filter(|&other| (own & other).count_ones() >= 2);
    // `in_common` can include the live keys' own KS line, so a loop needs two.
    spans_ks_lines(live) || in_common.count() > 1
}

/// Whether the keys are on more than one KS line.
pub(super) const fn spans_ks_lines(keys: Keys) -> bool {
    let mut bits = keys.bits();
    while bits > 0xF && bits & 0xF == 0 {
        bits >>= 4;
    }
    bits > 0xF
}

/// For each KS line, the K lines that `keys` connect to it, as a mask.
fn k_lines(keys: Keys) -> impl Iterator<Item = u8> {
    keys.bits().to_le_bytes().into_iter().flat_map(|byte| [byte & 0xF, byte >> 4])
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
