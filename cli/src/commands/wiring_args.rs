//! The flags that choose a panel: a wiring file or a ready-made board.

use std::path::Path;

use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::files;
use crate::wiring::{Board, Panel, file};

pub fn board_parser() -> impl TypedValueParser<Value = Board> {
    PossibleValuesParser::new(Board::ALL.map(|board| board.name))
        .try_map(|name| Board::ALL.into_iter().find(|it| it.name == name).context("no such board"))
}

/// The panel that the user chose with a file or with `--board`.
pub fn load(path: Option<&Path>, board: Option<Board>) -> Result<Panel> {
    match board {
        Some(board) => board.panel(),
        None => load_file(path.context("give a wiring file or a --board")?),
    }
}

pub fn load_file(path: &Path) -> Result<Panel> {
    let panel = files::read_text(path).and_then(|text| file::from_json(&text));
    panel.with_context(|| path.display().to_string())
}
