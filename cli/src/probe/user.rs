//! Whoever looks at the panel and answers.

use std::time::Duration;

use anyhow::Result;

pub trait User {
    /// Shows a question or a prompt.
    fn say(&mut self, text: &str) -> Result<()>;

    /// Shows a remark that needs no answer.
    fn note(&mut self, text: &str);

    /// Waits up to `timeout` for a line.
    fn listen(&mut self, timeout: Duration) -> Result<Typed>;

    /// Stores the answers after each change, so that a later run can resume.
    fn keep(&mut self, answers: &[String]) -> Result<()>;
}

pub enum Typed {
    Line(String),
    Nothing,
    /// No more lines will come.
    End,
}
