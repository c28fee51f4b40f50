//! The manual. These are the pages in the repository's `docs` folder.

// A page defines its links at its end, as paths to files. The first definition of a link counts,
// so in rustdoc the ones in `rustdoc/links.txt` take their place.
macro_rules! page {
    ($($name:ident),+) => {$(
        #[doc = include_str!("../docs/rustdoc/links.txt")]
        #[doc = include_str!(concat!("../docs/", stringify!($name), ".md"))]
        pub mod $name {}
    )+};
}

page!(
    buses,
    c,
    captures,
    chips,
    datasheets,
    development,
    drawing,
    hals,
    hardware,
    home_assistant,
    keys,
    listening,
    performance,
    testing,
    troubleshooting,
    wiring
);
