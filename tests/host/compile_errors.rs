//! Mistakes that must not build, and what the compiler says of them.

use std::fs;
use std::path::Path;

use crate::support::cargo;

const PRELUDE: &str = "
    #![allow(unused)]
    use tm16xx_driver::{*, chip::*, panel::*, transport::*, Grid::*, Seg::*};
    const CHIP: Tt1628 = Tt1628::new(tt1628::Mode::Grids7);
    use tm16xx_driver::sim::{Delay, I2cBus, Pin};
    use embedded_hal::digital::OutputPin;
    fn poll(future: impl Future) {
        std::pin::pin!(future).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
    }
";

const MISTAKES: &[(&str, &str)] = &[
    (
        "assert_wiring!(CHIP, led(Led::new(G7, S12)));",
        "the LED at GRID7, SEG12 needs a SEG pin that the chip lacks",
    ),
    (
        "assert_wiring!(CHIP, field(Field::new(&[Digit::common_anode(S9)])));",
        "the LED at GRID8, SEG9 needs a GRID pin that the chip lacks",
    ),
    (
        "assert_wiring!(CHIP, field(Field::row(Digit::common_cathode(G1), 2)), led(Led::new(G2, S8)));",
        "the LED at GRID2, SEG8 is used twice",
    ),
    ("assert_wiring!(CHIP, keys(&[Keys::K1_KS1, Keys::K0_KS2]));", "the chip has no key K0_KS2"),
    (
        "const HOLDS: &[(Keys, u32)] = &[(Keys::K1_KS1.union(Keys::K1_KS2), 3000)];
        pub const KEYPAD: keypad::Keypad = keypad::Keypad::for_chip(&CHIP).with_long_press_for(HOLDS).without_diodes();",
        "a_listed_chord_can_never_be_read",
    ),
    ("const DIGIT: Digit = Digit::on_grid(G1, [S1, S2, S3]);", "a digit has 7, 14 or 16 segments"),
    (
        "fn f(bus: impl ReadTransport) { Driver::new(Tt1629a, bus).read_keys(); }",
        "`Tt1629a` has no key-scan pins",
    ),
    ("fn f(bus: impl Transport) { Driver::new(CHIP, bus).read_keys(); }", "cannot read keys"),
    (
        "pub fn f(bus: Tm16xx<Pin, Pin, Pin, Delay>) { Driver::new(Tm1637, bus).refresh(); }",
        "this is a two-wire chip",
    ),
    (
        "pub fn f(bus: Tm16xx<Pin, Pin, Pin, Delay>) { poll(asynch::Driver::new(Tm1650, bus).refresh()); }",
        "this is a two-wire chip",
    ),
    (
        "pub struct Pio;
        impl asynch::Transport for Pio {
            type Error = ();
            async fn write(&mut self, _: Packet<'_>) -> Result<(), ()> { Ok(()) }
        }
        pub fn f() { poll(asynch::Driver::new(Tm1637, Pio).refresh()); }",
        "this is a two-wire chip",
    ),
    (
        "pub fn f(bus: TwoWire<Pin, Pin, Delay>) { Driver::new(CHIP, bus).read_keys(); }",
        "this is a three-wire chip",
    ),
    (
        "pub fn f(bus: TwoWire<Pin, WriteOnly<Pin>, Delay>) { Driver::new(Tm1637, bus).refresh(); }",
        "pulls DIO low",
    ),
    ("pub fn f(bus: I2c<I2cBus>) { Driver::new(Tm1640, bus).refresh(); }", "does not speak I2C"),
    (
        "pub fn f(bus: I2c<I2cBus>) { poll(asynch::Driver::new(Tm1637, bus).refresh()); }",
        "does not speak I2C",
    ),
    (
        "fn f(pin: Pin, dio: impl OutputPin, delay: Delay) { board::tm1637_clock::display(pin, dio, delay); }",
        "make DIO an open-drain pin",
    ),
    (
        "fn f(bus: I2cBus) { Display::new(Driver::new(Tm1650, bus), Field::new(&[])); }",
        "wrap an I2C bus",
    ),
    (
        "pub fn f(bus: &mut Tm16xx<Pin, Pin, Pin, Delay>) { Display::new(Driver::new(Tm1637, bus), Field::new(&[])).text(\"1\"); }",
        "this is a two-wire chip",
    ),
    (
        "fn f(pin: Pin, dio: impl OutputPin, delay: Delay) { TwoWire::new(pin, dio, delay); }",
        "make DIO an open-drain pin",
    ),
    (
        "fn f(pin: Pin, dio: impl OutputPin, delay: Delay) { asynch::TwoWire::new(pin, dio, delay); }",
        "make DIO an open-drain pin",
    ),
    (
        "fn f(pin: Pin, dio: impl OutputPin, delay: Delay) { SharedClock::new(pin, [dio], delay); }",
        "make DIO an open-drain pin",
    ),
    (
        "fn f(bus: Tm16xx<Pin, Pin, impl OutputPin, Delay>) { Driver::new(CHIP, bus).read_keys(); }",
        "make DIO an open-drain pin",
    ),
    (
        "fn f(bus: I2cBus) { fn g(_: impl Transport) {} g(bus); }",
        "wrap an I2C bus in `transport::I2c::new`",
    ),
    (
        "pub fn f(bus: SharedClockPort<Pin, Pin, Delay, 2>) { Driver::new(CHIP, bus).refresh(); }",
        "this is a three-wire chip",
    ),
    (
        "pub fn f(bus: asynch::TwoWire<Pin, Pin, Delay>) { poll(asynch::Driver::new(CHIP, bus).refresh()); }",
        "this is a three-wire chip",
    ),
];

#[test]
fn each_mistake_is_named_at_compile_time() {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mistakes");
    fs::create_dir_all(project.join("src")).unwrap();
    let dependency = format!(
        "tm16xx-driver = {{ path = {:?}, features = ['async', 'sim'] }}",
        env!("CARGO_MANIFEST_DIR")
    );
    let manifest = format!(
        "[package]\nname = 'mistakes'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependency}\nembedded-hal = '1'"
    );
    fs::write(project.join("Cargo.toml"), manifest).unwrap();

    for (source, message) in MISTAKES {
        fs::write(project.join("src/lib.rs"), format!("{PRELUDE}{source}")).unwrap();
        let output = cargo(&project, &["build", "--offline", "--target-dir", "target"]);
        let errors = String::from_utf8_lossy(&output.stderr).replace("tm16xx_driver::chip::", "");
        assert!(!output.status.success() && errors.contains(message), "{source}\n{errors}");
    }
}
