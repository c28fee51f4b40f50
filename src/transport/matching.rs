//! The compile-time half of matching a chip to a transport. The [parent module](super) explains
//! the whole.
//!
//! Neither `Chip` nor `Transport` can hold the protocol as a constant, because both must stay
//! usable as `dyn`. So the driver hands the chip a [`ProtocolCheck`] that names the transport's
//! type. A chip of this crate runs it with its own type, which reaches the transport's
//! `assert_protocol` and one of the assertions here. Any other chip ignores it.

use core::marker::PhantomData;

use super::{OpenDrainPin, Transport};
use crate::chip::{Chip, FixedProtocol, ProtocolCheck};

/// Tells `transport` the chip's protocol, and returns whether the driver may go on.
pub(crate) fn introduce<C: Chip, T: Transport>(chip: &C, transport: &mut T) -> bool {
    struct Check<T>(PhantomData<T>);

    impl<T: Transport> ProtocolCheck for Check<T> {
        fn run<C: FixedProtocol>() {
            T::assert_protocol::<C>();
        }
    }

    C::__check_protocol::<Check<T>>();
    transport.set_protocol(chip.address_map().protocol())
}

/// As [`introduce`], for an async transport.
#[cfg(feature = "async")]
pub(crate) fn introduce_async<C, T>(chip: &C, transport: &mut T) -> bool
where
    C: Chip,
    T: super::asynch::Transport,
{
    struct Check<T>(PhantomData<T>);

    impl<T: super::asynch::Transport> ProtocolCheck for Check<T> {
        fn run<C: FixedProtocol>() {
            T::assert_protocol::<C>();
        }
    }

    C::__check_protocol::<Check<T>>();
    transport.set_protocol(chip.address_map().protocol())
}

pub(super) fn assert_three_wire<C: FixedProtocol>() {
    const {
        assert!(
            C::PROTOCOL.is_three_wire(),
            "this is a two-wire chip: give it a `TwoWire`, or an `I2c` if it suits one"
        );
    }
}

pub(super) fn assert_two_wire<C: FixedProtocol, DIO: OpenDrainPin>() {
    const {
        assert!(
            !C::PROTOCOL.is_three_wire(),
            "this is a three-wire chip: give it a `Tm16xx`, a `SharedBus` or an `Spi`"
        );
        assert!(
            DIO::CAN_READ || !C::PROTOCOL.has_ack(),
            "this chip pulls DIO low: use `TwoWire::new` with an open-drain pin"
        );
    }
}

pub(super) fn assert_i2c<C: FixedProtocol>() {
    const {
        assert!(
            C::PROTOCOL.is_i2c(),
            "this chip does not speak I2C, whatever its pins are labelled: give it a `TwoWire`"
        );
    }
}
