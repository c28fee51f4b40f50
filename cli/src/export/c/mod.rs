//! Writes a panel's wiring as one header for C99 and C++.
//!
//! Only the tables are generated. The logic is in the `.h` files beside this one, where `tables.h`
//! stands in for the tables so that they can be read and linted as they are.

mod commands;
mod digits;
mod parts;
mod syntax;

use itertools::Itertools;

use super::prefix::Prefix;
use crate::wiring::Panel;
pub(super) use parts::Indices;

pub fn header(panel: &Panel, prefix: &Prefix) -> String {
    let files = [
        include_str!("types.h"),
        &tables(panel),
        include_str!("display.h"),
        include_str!("listen.h"),
    ];
    let body = files.iter().map(|file| without_local_include(file)).join("\n");
    // The guard is a hash of the contents, so that another panel's header with the same names
    // reaches the `#error` and is not silently skipped.
    let guard = format!("PANEL_WIRING_{:08X}", crc32fast::hash(body.as_bytes()));
    prefix.apply(&format!(
        "/* A {} panel, for C99 and C++. `tm16xx export` makes this from its wiring file. */\n\n\
         #ifndef {guard}\n#define {guard}\n\
         #ifdef PANEL_WIRING_H\n\
         #error Another header has these names. Export one of the two with --prefix.\n\
         #endif\n#define PANEL_WIRING_H\n\n{body}\n#endif\n",
        panel.chip_name(),
    ))
}

fn tables(panel: &Panel) -> String {
    let sections = [commands::macros(panel.mode), digits::tables(panel), parts::tables(panel)];
    format!("/* The chip and the wiring. */\n\n#include \"types.h\"\n\n{}", sections.join("\n"))
}

fn without_local_include(file: &str) -> String {
    let lines = file.lines().filter(|line| !line.starts_with("#include \""));
    lines.dedup_by(|one, next| one.is_empty() && next.is_empty()).join("\n") + "\n"
}

#[cfg(test)]
mod tests {
    use crate::wiring::file;

    #[test]
    fn the_stand_in_is_what_a_wiring_file_gives() {
        let panel = file::from_json(include_str!("tables.json")).unwrap();
        let tables = super::tables(&panel);
        assert!(tables == include_str!("tables.h"), "tables.h should be:\n{tables}");
    }
}
