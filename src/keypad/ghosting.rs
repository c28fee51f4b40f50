//! Ghost keys in a matrix without diodes.

use super::key_set::KeySet;
use crate::Keys;

/// Whether the keys `live`, among all that are `down`, could be misread.
///
/// Keys on two KS lines always could. The other keys that are down block none, but a new key can
/// close a loop with them: if two KS lines have two K lines in common, any three of those four
/// keys show the fourth.
pub(super) fn may_be_ghost(live: KeySet, down: KeySet, has_new_key: bool) -> bool {
    let mut live_lines = KS_LINES.filter(|&ks| k_lines(live, ks) != 0);
    let Some(own) = live_lines.next() else { return false };
    let closes_loop = |other| (k_lines(down, own) & k_lines(down, other)).count_ones() >= 2;
    live_lines.next().is_some()
        || has_new_key && KS_LINES.filter(|&other| other != own).any(closes_loop)
}

/// Counted from 0.
const KS_LINES: core::ops::Range<usize> = 0..Keys::COUNT / 4;

/// The K lines that `keys` connect to a KS line, as a mask.
fn k_lines(keys: KeySet, ks: usize) -> u8 {
    (keys.keys().bits() >> (4 * ks)) as u8 & 0xF
}

#[cfg(test)]
mod tests {
    use crate::Keys;
    use crate::keypad::key_set::KeySet;

    fn may_be_ghost(live: Keys, down: Keys, has_new_key: bool) -> bool {
        super::may_be_ghost(KeySet::new(live), KeySet::new(down), has_new_key)
    }

    #[test]
    fn only_a_chord_on_one_ks_line_that_closes_no_loop_is_certain() {
        let chord = Keys::K1_KS2 | Keys::K2_KS2;
        assert!(!may_be_ghost(chord, chord | Keys::K1_KS9, true));
        assert!(may_be_ghost(chord | Keys::K1_KS9, chord | Keys::K1_KS9, true));

        let rectangle = chord | Keys::K1_KS9 | Keys::K2_KS9;
        assert!(may_be_ghost(chord, rectangle, true));
        assert!(!may_be_ghost(chord, rectangle, false));
    }
}
