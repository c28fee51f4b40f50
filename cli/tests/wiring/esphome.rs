//! What `export --format esphome` may overwrite. `tests/esphome` runs the package itself.

use std::fs;
use std::path::Path;

use crate::{Run, tm16xx};

fn export(board: &str, folder: &Path) -> Run {
    Run::of(tm16xx().args(["export", "--format=esphome", "--board", board, "--out"]).arg(folder))
}

#[test]
fn an_export_replaces_only_its_own_untouched_files() {
    let folder = tempfile::tempdir().unwrap();
    let [package, code] =
        ["panel.yaml", "components/panel_tap/tap.cpp"].map(|it| folder.path().join(it));
    let text = |path| fs::read_to_string(path).unwrap();

    fs::write(&package, "mine: true\n").unwrap();
    let run = export("led_and_key", folder.path());
    assert!(
        run.code == 2 && run.stderr.contains("panel.yaml is not as an export left it"),
        "{run:?}"
    );
    assert!(text(&package) == "mine: true\n" && !code.exists());

    fs::remove_file(&package).unwrap();
    assert_eq!(export("led_and_key", folder.path()).code, 0);
    fs::write(&package, text(&package).replace('\n', "\r\n")).unwrap();
    assert_eq!(export("tm1637_clock", folder.path()).code, 0);
    let for_clock = text(&package);
    assert!(for_clock.contains("TM1637") && !for_clock.contains("stb_pin"), "{for_clock}");

    fs::write(&code, text(&code) + "// An edit.\n").unwrap();
    assert_eq!(export("led_and_key", folder.path()).code, 2);
    assert!(text(&package) == for_clock && text(&code).ends_with("// An edit.\n"));
}
