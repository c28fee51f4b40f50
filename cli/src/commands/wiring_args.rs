//! The two ways to give a panel's wiring: a file, or `--board`.

use std::path::Path;

use anyhow::{Context, Result, bail};
use clap::builder::PossibleValue;

use super::files;
use crate::wiring::{self, Board, Panel};

pub fn load(path: Option<&Path>, board: Option<Board>) -> Result<Panel> {
    match (path, board) {
        (Some(path), _) => files::read_text(path)
            .and_then(|text| wiring::file::from_json(&text))
            .with_context(|| path.display().to_string()),
        (None, Some(board)) => board.panel(),
        (None, None) => bail!("give a wiring file or a --board"),
    }
}

impl clap::ValueEnum for Board {
    fn value_variants<'a>() -> &'a [Self] {
        &[
            Self::LedAndKey,
            Self::JyLkm1638,
            Self::QyfTm1638,
            Self::Tm1637Clock,
            Self::Tm1637FourDigits,
            Self::Tm1637SixDigits,
            Self::Tm1640SixteenDigits,
            Self::Tm1650FourDigits,
        ]
    }

    /// These are the names in the library's `board` module.
    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::LedAndKey => "led_and_key",
            Self::JyLkm1638 => "jy_lkm1638",
            Self::QyfTm1638 => "qyf_tm1638",
            Self::Tm1637Clock => "tm1637_clock",
            Self::Tm1637FourDigits => "tm1637_4_digits",
            Self::Tm1637SixDigits => "tm1637_6_digits",
            Self::Tm1640SixteenDigits => "tm1640_16_digits",
            Self::Tm1650FourDigits => "tm1650_4_digits",
        }))
    }
}
