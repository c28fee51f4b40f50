//! The words of a VCD file, in constant memory.
//!
//! The `vcd` crate's parser is not used, because it refuses files that sigrok writes: those
//! with lines above the header, or with spaces in a channel's name.

use std::io::{self, BufRead, BufReader, Read};
use std::string::String;
use std::vec::Vec;

use super::CaptureError;

/// A word is cut to this length. Only the values of wide vectors, which are skipped, are longer.
const MAX_WORD: usize = 256;

#[derive(Debug)]
pub(super) struct Words<R> {
    input: BufReader<R>,
    /// Windows PowerShell saves redirected output as UTF-16: ASCII with zeros in between.
    utf16: bool,
    pub(super) word: Vec<u8>,
    /// The line of `word`.
    line: u64,
    next_line: u64,
    /// Whether `word` is the last on its line.
    at_line_end: bool,
}

impl<R: Read> Words<R> {
    pub(super) fn new(input: R) -> io::Result<Self> {
        let mut input = BufReader::new(input);
        let byte_order_mark = match input.fill_buf()? {
            [0xEF, 0xBB, 0xBF, ..] => 3,
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => 2,
            _ => 0,
        };
        input.consume(byte_order_mark);
        Ok(Self {
            input,
            utf16: byte_order_mark == 2,
            word: Vec::new(),
            line: 1,
            next_line: 1,
            at_line_end: false,
        })
    }

    /// Moves to the next word; false at the end of the file.
    pub(super) fn advance(&mut self) -> io::Result<bool> {
        self.word.clear();
        self.at_line_end = false;
        let mut word_is_over = false;
        while let Some(&byte) = self.input.fill_buf()?.first() {
            match byte {
                0 if self.utf16 => {}
                // 0x1A ends a DOS text file.
                b' ' | b'\t' | b'\r' | b'\n' | 0x1A => {
                    word_is_over = !self.word.is_empty();
                    self.at_line_end |= word_is_over && matches!(byte, b'\r' | b'\n');
                    self.next_line += u64::from(byte == b'\n');
                }
                _ if word_is_over => break,
                _ if self.word.len() < MAX_WORD => {
                    self.line = self.next_line;
                    self.word.push(byte);
                }
                _ => {}
            }
            self.input.consume(1);
        }
        Ok(!self.word.is_empty())
    }

    /// Tells whether there was a label on the way: a word that ends in a colon.
    pub(super) fn skip_rest_of_line(&mut self) -> io::Result<bool> {
        let mut has_label = self.word.ends_with(b":");
        while !self.at_line_end && self.advance()? {
            has_label |= self.word.ends_with(b":");
        }
        Ok(has_label)
    }

    /// The first words of the section that the present word opens, up to its `$end`.
    pub(super) fn section(&mut self) -> Result<Vec<String>, CaptureError> {
        let unclosed = self.error("has no $end");
        let mut words = Vec::new();
        while self.advance()? {
            match &self.word[..] {
                b"$end" => return Ok(words),
                b"$var" | b"$enddefinitions" => break,
                word if words.len() < 64 => words.push(String::from_utf8_lossy(word).into_owned()),
                _ => {}
            }
        }
        Err(unclosed)
    }

    /// An error about the present word.
    pub(super) fn error(&self, problem: &str) -> CaptureError {
        let start = &self.word[..self.word.len().min(40)];
        self.error_here(std::format!("\"{}\" {problem}", start.escape_ascii()))
    }

    pub(super) fn error_here(&self, problem: impl Into<String>) -> CaptureError {
        CaptureError::Syntax { line: self.line, problem: problem.into() }
    }
}
