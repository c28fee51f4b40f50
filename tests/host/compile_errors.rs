//! Mistakes that must not build, and what the compiler says of them.

use std::fs;
use std::path::Path;

use crate::support::cargo;

const PRELUDE: &str = "
    #![allow(unused)]
    use tm16xx_driver::{*, chip::*, panel::*, transport::*, Grid::*, Seg::*};
    const CHIP: Tt1628 = Tt1628::new(tt1628::Mode::Grids7);
";

const MISTAKES: [(&str, &str); 7] = [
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
    ("const DIGIT: Digit = Digit::on_grid(G1, [S1, S2, S3]);", "a digit has 7, 14 or 16 segments"),
    (
        "fn f(bus: impl ReadTransport) { Driver::new(Tt1629a, bus).read_keys(); }",
        "Tt1629a: KeyScan",
    ),
    ("fn f(bus: impl Transport) { Driver::new(CHIP, bus).read_keys(); }", "ReadTransport"),
];

#[test]
fn each_mistake_is_named_at_compile_time() {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mistakes");
    fs::create_dir_all(project.join("src")).unwrap();
    let dependency = format!("tm16xx-driver = {{ path = {:?} }}", env!("CARGO_MANIFEST_DIR"));
    let manifest = format!(
        "[package]\nname = 'mistakes'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependency}"
    );
    fs::write(project.join("Cargo.toml"), manifest).unwrap();

    for (source, message) in MISTAKES {
        fs::write(project.join("src/lib.rs"), format!("{PRELUDE}{source}")).unwrap();
        let output = cargo(&project, &["check", "--offline", "--target-dir", "target"]);
        let errors = String::from_utf8_lossy(&output.stderr).replace("tm16xx_driver::chip::", "");
        assert!(!output.status.success() && errors.contains(message), "{source}\n{errors}");
    }
}
