//! The words of a VCD file, in constant memory.
//!
//! The `vcd` crate's parser is not used, because it refuses files that sigrok writes: those
//! with lines above the header, or with spaces in a channel's name.

use std::io::{self, BufRead, BufReader, Read};
use std::string::String;
use std::vec::Vec;

use crate::sim::CaptureError;

/// A word is cut to this length. Only the values of wide vectors, which are skipped, are longer.
const MAX_WORD: usize = 256;
/// A longer word than this means that the input is not VCD, and may never end.
const LONGEST_VECTOR: usize = 16 << 20;
/// The words that are kept of a section or a line.
const MAX_WORDS: usize = 64;
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

#[derive(Debug)]
pub(super) struct Words<R> {
    input: BufReader<R>,
    pub(super) word: Vec<u8>,
    /// The line of `word`.
    line: u64,
    next_line: u64,
    /// Whether `word` is the last on its line.
    at_line_end: bool,
    /// Whether `word` is the first on its line.
    pub(super) at_line_start: bool,
    /// Whether the file ended in `word`, or before it.
    pub(super) at_file_end: bool,
}

impl<R: Read> Words<R> {
    pub(super) fn new(input: R) -> io::Result<Self> {
        let mut input = BufReader::with_capacity(1 << 16, input);
        if input.fill_buf()?.starts_with(BYTE_ORDER_MARK) {
            input.consume(BYTE_ORDER_MARK.len());
        }
        Ok(Self {
            input,
            word: Vec::new(),
            line: 1,
            next_line: 1,
            at_line_end: true,
            at_line_start: true,
            at_file_end: false,
        })
    }

    /// Moves to the next word; false at the end of the file.
    pub(super) fn advance(&mut self) -> Result<bool, CaptureError> {
        self.word.clear();
        self.at_line_start = core::mem::take(&mut self.at_line_end);
        let mut word_is_over = false;
        let mut length = 0;
        loop {
            let buffer = self.input.fill_buf()?;
            if buffer.is_empty() {
                self.at_file_end = !word_is_over;
                return Ok(!self.word.is_empty());
            }
            for (used, &byte) in buffer.iter().enumerate() {
                match byte {
                    // 0x1A ends a DOS text file.
                    b' ' | b'\t' | b'\r' | b'\n' | 0x1A => {
                        word_is_over = length > 0;
                        self.at_line_end |= word_is_over && matches!(byte, b'\r' | b'\n');
                        self.next_line += u64::from(byte == b'\n');
                    }
                    _ if word_is_over => {
                        self.input.consume(used);
                        return Ok(true);
                    }
                    _ => {
                        length += 1;
                        self.line = self.next_line;
                        if length <= MAX_WORD {
                            self.word.push(byte);
                        }
                    }
                }
            }
            let used = buffer.len();
            self.input.consume(used);
            if length > LONGEST_VECTOR {
                return Err(self.error("starts a word of more than 16 MiB"));
            }
        }
    }

    /// The first words from the present one to the end of its line.
    pub(super) fn rest_of_line(&mut self) -> Result<Vec<String>, CaptureError> {
        let mut words = std::vec![self.text()];
        while !self.at_line_end && self.advance()? {
            if words.len() < MAX_WORDS {
                words.push(self.text());
            }
        }
        Ok(words)
    }

    /// The present word. Bytes that are not UTF-8 are replaced.
    pub(super) fn text(&self) -> String {
        String::from_utf8_lossy(&self.word).into_owned()
    }

    /// The first words of the section that the present word opens, up to its `$end`.
    pub(super) fn section(&mut self) -> Result<Vec<String>, CaptureError> {
        let unclosed = self.error("has no $end");
        let mut words = Vec::new();
        while self.advance()? {
            match &self.word[..] {
                b"$end" => return Ok(words),
                b"$var" | b"$enddefinitions" => break,
                _ if words.len() < MAX_WORDS => words.push(self.text()),
                _ => {}
            }
        }
        Err(if self.at_file_end { self.cut_short() } else { unclosed })
    }

    /// An error about the present word.
    pub(super) fn error(&self, problem: &str) -> CaptureError {
        let start = &self.word[..self.word.len().min(40)];
        self.error_here(std::format!("\"{}\" {problem}", start.escape_ascii()))
    }

    pub(super) fn cut_short(&self) -> CaptureError {
        self.error_here("the file is cut short")
    }

    pub(super) fn error_here(&self, problem: impl Into<String>) -> CaptureError {
        CaptureError::Syntax { line: self.line, problem: problem.into() }
    }
}
