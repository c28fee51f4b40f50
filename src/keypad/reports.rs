//! What one scan can report.

bitflags::bitflags! {
    /// The events of one scan, without their keys. They are given in the order of their bits.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(super) struct Reports: u16 {
        /// The click that was waiting, because its window has passed.
        const TIMED_OUT_CLICK = 1 << 0;
        const RELEASE = 1 << 1;
        /// The click that was waiting, because other keys have followed it.
        const EARLIER_CLICK = 1 << 2;
        /// The gesture that has just ended.
        const CLICK = 1 << 3;
        const DOUBLE_CLICK = 1 << 4;
        const PRESS = 1 << 5;
        /// The click that was waiting, because its second press is stuck.
        const CLICK_BEFORE_STUCK = 1 << 6;
        const STUCK = 1 << 7;
        /// The click that was waiting, because its second press is a long one.
        const CLICK_BEFORE_HOLD = 1 << 8;
        const LONG_PRESS = 1 << 9;
        const REPEAT = 1 << 10;
        /// No event: the gesture has just ended as a click, which waits for its window.
        const CLICK_WAITS = 1 << 11;

        /// Those that stand for an event for each of their keys. They are set together.
        const PER_KEY = Self::RELEASE.bits() | Self::PRESS.bits() | Self::STUCK.bits();
        /// Those that name the keys of the gesture, and not of the click that was waiting.
        const OF_GESTURE = Self::CLICK.bits() | Self::LONG_PRESS.bits() | Self::REPEAT.bits();
    }
}
