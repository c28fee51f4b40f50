//! Walks a JSON document that people edit, and reports each fault with its line.

use std::fmt::Display;

use anyhow::{Error, Result, anyhow, ensure};
use itertools::Itertools;
use jsonc_parser::ast::Value;
use jsonc_parser::common::Ranged;

/// The parser recurses, so endless nesting would overflow the stack. No wiring has this many.
const MOST_BRACKETS: usize = 1_000;

/// Parses JSON that may have comments and trailing commas. A text with no value gives `None`.
pub fn parse(text: &str) -> Result<Option<Value<'_>>> {
    ensure!(text.matches(['[', '{']).count() <= MOST_BRACKETS, "it has too many lists and objects");
    let parsed = jsonc_parser::parse_to_ast(text, &Default::default(), &Default::default());
    let document = parsed.map_err(|error| {
        let cause = error.kind().to_string().to_lowercase();
        anyhow!("line {}, column {}: {cause}", error.line_display(), error.column_display())
    })?;
    Ok(document.value)
}

/// A value, with what a message about it needs.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    /// The field that it is the value of, or in the list of.
    pub name: &'a str,
    value: &'a Value<'a>,
    document: &'a str,
}

impl<'a> Node<'a> {
    pub fn root(value: &'a Value<'a>, document: &'a str) -> Self {
        Self { name: "", value, document }
    }

    pub fn line(self) -> usize {
        self.document[..self.value.start()].matches('\n').count() + 1
    }

    pub fn fault(self, cause: impl Display) -> Error {
        anyhow!("line {}: {cause}", self.line())
    }

    fn is_not(self, wanted: &str) -> Error {
        let first_line = self.value.text(self.document).lines().next().unwrap_or_default();
        self.fault(format!("\"{}\" needs {wanted}, not {first_line:.30}", self.name))
    }

    pub fn text(self) -> Result<&'a str> {
        let text = self.value.as_string_lit().map(|string| &*string.value);
        text.ok_or_else(|| self.is_not("a text in quotes"))
    }

    /// It may be written as 7, 7.0 or "7".
    pub fn whole_number(self) -> Result<usize> {
        let numerals = self.value.text(self.document).trim_matches('"').trim_end_matches(".0");
        numerals.parse().map_err(|_| self.is_not("a whole number"))
    }

    /// The items of a list, which has none if it is left out.
    pub fn items(list: Option<Self>) -> Result<Vec<Self>> {
        let Some(list) = list else { return Ok(Vec::new()) };
        let array = list.value.as_array().ok_or_else(|| list.is_not("a list in [ and ]"))?;
        Ok(array.elements.iter().map(|value| Self { value, ..list }).collect())
    }

    /// A field that an object must have.
    pub fn field(self, name: &str) -> Result<Self> {
        let field = self.fields("an object")?.into_iter().find(|field| field.name == name);
        field.ok_or_else(|| self.fault(format!("\"{name}\" is missing")))
    }

    /// The fields of an object like `example`. One that is null counts as left out.
    pub fn fields(self, example: &str) -> Result<Vec<Self>> {
        let object = self.value.as_object().ok_or_else(|| self.is_not(example))?;
        let fields = object.properties.iter().filter(|it| it.value.as_null_keyword().is_none());
        let fields = fields.map(|it| Self { name: it.name.as_str(), value: &it.value, ..self });
        match fields.clone().duplicates_by(|field| field.name).next() {
            Some(again) => Err(again.fault(format!("\"{}\" is given twice", again.name))),
            None => Ok(fields.collect()),
        }
    }

    /// The fields with these `names`, of an object that has no others.
    pub fn named<const N: usize>(
        self,
        names: [&str; N],
        example: &str,
    ) -> Result<[Option<Self>; N]> {
        let fields = self.fields(example)?;
        if let Some(other) = fields.iter().find(|field| !names.contains(&field.name)) {
            let choices = names.join(", ");
            return Err(other.fault(format!("\"{}\" is not one of {choices}", other.name)));
        }
        Ok(names.map(|name| fields.iter().copied().find(|field| field.name == name)))
    }
}
