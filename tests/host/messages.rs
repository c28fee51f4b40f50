//! Errors say what went wrong.

use tm16xx_driver::panel::{DrawError, Segments, WiringError};
use tm16xx_driver::transport::{PinError, SharedError, TwoWireError};
use tm16xx_driver::{Error, Frame, Grid, Keys, Led, Seg};

#[test]
fn each_error_names_its_cause() {
    type Pin = PinError<&'static str>;
    let errors: [(&dyn std::error::Error, &str); 28] = [
        (&Error::Bus("overrun"), "the bus failed: \"overrun\""),
        (&Error::<()>::NoReply, "plugged in"),
        (&Error::<()>::DioLow, "pull-up"),
        (&Error::<()>::DioLow, "unplugged"),
        (&Error::<()>::DioLow, "without power"),
        (&Error::<()>::WrongTransport, "protocol"),
        (&TwoWireError::<_, ()>::Clk("locked"), "CLK pin failed: \"locked\""),
        (&TwoWireError::<(), _>::Dio("locked"), "DIO pin failed: \"locked\""),
        (&TwoWireError::<()>::NoAck, "plugged in"),
        (&TwoWireError::<()>::DioLow, "pull-up"),
        (
            &Error::<()>::OutsideRam { address: 13, len: 2, ram_len: 14 },
            "2-byte write at address 13 is outside the 14",
        ),
        (&Error::<()>::from(DrawError::TooLong), "longer than the field"),
        (&Pin::Stb("locked"), "STB pin failed: \"locked\""),
        (&Pin::Clk("locked"), "CLK pin"),
        (&SharedError::Pin(Pin::Dio("locked")), "DIO pin"),
        (&SharedError::<Pin>::Busy, "another transfer"),
        (&DrawError::UnknownChar('€'), "no '€' (U+20AC)"),
        (&DrawError::OutOfRange, "does not fit"),
        (&DrawError::NotFinite, "NaN"),
        (&DrawError::NoDot, "a dot"),
        (&DrawError::NoColon, "a colon"),
        (&DrawError::NoSegment, "a segment"),
        (&DrawError::NoDigit, "no digit"),
        (
            &WiringError::NoGrid(Led::new(Grid::G8, Seg::S10)),
            "GRID8, SEG10 needs a GRID pin that the chip lacks in this mode",
        ),
        (&WiringError::NoSeg(Led::new(Grid::G1, Seg::S16)), "GRID1, SEG16 needs a SEG pin"),
        (&WiringError::UsedTwice(Led::new(Grid::G2, Seg::S9)), "GRID2, SEG9 is used twice"),
        (&WiringError::NoKey(Keys::K3_KS10), "no key K3_KS10"),
        (&WiringError::TooManyDigits, "runs past"),
    ];
    for (error, words) in errors {
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn an_error_that_prints_its_cause_does_not_also_give_it_as_its_source() {
    use std::error::Error as _;

    let error = Error::<()>::from(DrawError::NoDot);
    assert_eq!(error.to_string(), DrawError::NoDot.to_string());
    assert!(error.source().is_none() && SharedError::Pin(error).source().is_none());
    assert!(Error::<()>::from(WiringError::TooManyDigits).source().is_none());
}

#[test]
fn an_led_prints_as_its_pins() {
    assert_eq!(format!("{:?}", Led::new(Grid::G5, Seg::S13)), "Led(G5, S13)");
}

#[test]
fn defmt_logs_carry_the_values() {
    fn logs(value: impl defmt::Format, expected: &[u8]) -> bool {
        defmt::export::fmt(&value);
        defmt::export::fetch_bytes().windows(expected.len()).any(|bytes| bytes == expected)
    }
    assert!(logs(Keys::K1_KS3 | Keys::K2_KS10, b"K1_KS3"));
    assert!(logs(Keys::K1_KS3 | Keys::K2_KS10, b" | \x07\0\0\0K2_KS10"));
    assert!(logs(Segments::from_bits_retain(0x1_2345), &[0x45, 0x23, 0x01]));
    assert!(logs(Led::new(Grid::G1, Seg::S16), &[Seg::S16 as u8]));
    assert!(logs(crate::support::FOUR, &[4, 0, 0, 0]));

    let mut keypad = tm16xx_driver::keypad::Keypad::for_chip(&tm16xx_driver::chip::Tm1638)
        .with_start_up_ms(0)
        .with_debounce_ms(0);
    assert_eq!(keypad.update(Keys::empty(), 0).count(), 0);
    let events = keypad.update(Keys::K1_KS3, 10);
    assert!(format!("{events:?}").contains("Press(Keys(K1_KS3))"), "{events:?}");
    assert!(logs(events, b"K1_KS3") && logs(keypad, b"K1_KS3"));

    let (field, mut frame) = (crate::support::FOUR, Frame::new());
    let mut writer = field.writer(&mut frame);
    assert_eq!(write!(writer, "€"), Err(DrawError::UnknownChar('€')));
    assert!(logs(writer, &u32::from('€').to_le_bytes()));
}
