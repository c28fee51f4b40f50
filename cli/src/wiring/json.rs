//! Walks a JSON document that people edit, and reports each fault with its line.

use std::fmt::{self, Display};

use anyhow::{Error, Result, anyhow};
use itertools::Itertools;
use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

/// Turns comments and trailing commas into spaces, and checks the syntax of the rest.
pub fn plain(text: &str) -> Result<String> {
    let mut stripped = text.to_owned();
    // This fails only on text that is no JSON, of which the parser says more.
    let _ = json_strip_comments::strip(&mut stripped);
    // The line feeds in a comment are put back, so that the lines keep their numbers.
    let bytes =
        stripped.bytes().zip(text.bytes()).map(|(new, old)| if old == b'\n' { old } else { new });
    let text = String::from_utf8(bytes.collect())?;
    serde_json::from_str::<serde_json::Value>(&text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        anyhow!("line {}, column {}: {cause}", error.line(), error.column())
    })?;
    Ok(text)
}

/// A value as a slice of the document, which is how a fault gets its line number.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    /// The field that it is the value of, or in the list of, with its quotes.
    pub quoted_name: &'a str,
    value: &'a str,
    document: &'a str,
}

impl<'a> Node<'a> {
    /// `document` is from [`plain`].
    pub fn root(document: &'a str) -> Self {
        Self { quoted_name: "a wiring file", value: document.trim(), document }
    }

    pub fn name(self) -> String {
        serde_json::from_str(self.quoted_name).unwrap_or_default()
    }

    pub fn line(self) -> usize {
        let offset = self.value.as_ptr().addr() - self.document.as_ptr().addr();
        self.document[..offset].matches('\n').count() + 1
    }

    pub fn fault(self, cause: impl Display) -> Error {
        anyhow!("line {}: {cause}", self.line())
    }

    fn is_not(self, wanted: &str) -> Error {
        let first_line = self.value.lines().next().unwrap_or_default();
        self.fault(format!("{} needs {wanted}, not {first_line:.30}", self.quoted_name))
    }

    pub fn text(self) -> Result<String> {
        let text: String =
            serde_json::from_str(self.value).map_err(|_| self.is_not("a text in quotes"))?;
        if text.contains(char::REPLACEMENT_CHARACTER) {
            return Err(self.fault("this text is in another encoding: save the file as UTF-8"));
        }
        Ok(text)
    }

    /// It may be written as 7, 7.0 or "7".
    pub fn whole_number(self) -> Result<usize> {
        let numerals = self.value.trim_matches('"').trim_end_matches(".0");
        numerals.parse().map_err(|_| self.is_not("a whole number"))
    }

    /// It may be in quotes.
    pub fn flag(self) -> Result<bool> {
        self.value.trim_matches('"').parse().map_err(|_| self.is_not("true or false"))
    }

    /// The items of a list, which has none if it is left out.
    pub fn items(list: Option<Self>) -> Result<Vec<Self>> {
        let Some(list) = list else { return Ok(Vec::new()) };
        let items: Vec<&RawValue> =
            serde_json::from_str(list.value).map_err(|_| list.is_not("a list in [ and ]"))?;
        Ok(items.into_iter().map(|item| Self { value: item.get(), ..list }).collect())
    }

    /// The fields of an object like `example`. One that is null counts as left out.
    pub fn fields(self, example: &str) -> Result<Vec<Self>> {
        let fields = serde_json::Deserializer::from_str(self.value).deserialize_map(self);
        let mut fields = fields.map_err(|_| self.is_not(example))?;
        fields.retain(|field| field.value != "null");
        match fields.iter().duplicates_by(|field| field.name()).next() {
            Some(again) => Err(again.fault(format!("{} is given twice", again.quoted_name))),
            None => Ok(fields),
        }
    }

    /// A field that an object must have.
    pub fn field(self, name: &str) -> Result<Self> {
        let field = self.fields("an object")?.into_iter().find(|field| field.name() == name);
        field.ok_or_else(|| self.fault(format!("\"{name}\" is missing")))
    }

    /// The fields with these `names`, of an object that has no others.
    pub fn named<const N: usize>(
        self,
        names: [&str; N],
        example: &str,
    ) -> Result<[Option<Self>; N]> {
        let fields = self.fields(example)?;
        if let Some(other) = fields.iter().find(|field| !names.contains(&&*field.name())) {
            let choices = names.join(", ");
            return Err(other.fault(format!("{} is not one of {choices}", other.quoted_name)));
        }
        Ok(names.map(|name| fields.iter().copied().find(|field| field.name() == name)))
    }
}

/// Lists an object's fields. Unlike a map, that keeps one that is given twice.
impl<'a> Visitor<'a> for Node<'a> {
    type Value = Vec<Self>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Vec<Self>, A::Error> {
        let mut fields = Vec::new();
        while let Some((name, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            fields.push(Self { quoted_name: name.get(), value: value.get(), ..self });
        }
        Ok(fields)
    }
}
