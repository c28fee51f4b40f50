//! Ghost keys in a matrix without diodes.

use super::key_set::KeySet;

/// Whether the keys `live`, among all that are `down`, could be misread.
///
/// Keys on two KS lines always could. The other keys that are down block none, but a new key can
/// close a loop with them: if two KS lines have two K lines in common, any three of those four
/// keys show the fourth.
#[inline(never)]
pub(super) fn may_be_ghost(mut live: KeySet, mut down: KeySet, has_new_key: bool) -> bool {
    let (mut rest, mut own_line) = (down, 0);
    while !live.is_empty() {
        own_line = rest.take_ks_line();
        if live.take_ks_line() != 0 && !live.is_empty() {
            return true;
        }
    }
    let mut matches = 0_u8;
    while has_new_key && !down.is_empty() {
        let common = down.take_ks_line() & own_line;
        matches += u8::from(common & common.wrapping_sub(1) != 0);
    }
    // The line itself is one of the matches.
    matches >= 2
}
