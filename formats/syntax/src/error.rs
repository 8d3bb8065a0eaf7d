//! Faults in a file, and how they are shown.

use std::fmt;

/// A range of bytes in the decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }

    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// An error whose line and column are not yet worked out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    span: Span,
    message: String,
    help: Option<String>,
    is_limit: bool,
}

impl Fault {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None, is_limit: false }
    }

    pub fn limit(span: Span, message: impl Into<String>) -> Self {
        Self { is_limit: true, ..Self::new(span, message) }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn locate(self, text: &str) -> ParseError {
        const CONTEXT: usize = 48;
        let (before, rest) = text.split_at(self.span.start);
        let line = 1 + before.matches(is_line_end).count() - before.matches("\r\n").count();
        let before = before.rsplit(is_line_end).next().unwrap_or_default();
        let rest = rest.split(is_line_end).next().unwrap_or_default();
        let (marked, after) = rest.split_at(rest.len().min(self.span.end - self.span.start));
        let column = 1 + before.chars().count();
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) if cut > 0 => format!("…{}", shorten(&before[cut..], CONTEXT + 1)),
            _ => shorten(before, CONTEXT + 1),
        };
        let excerpt = [before, shorten(marked, CONTEXT), shorten(after, CONTEXT)];
        ParseError(Box::new(Located { fault: self, file: None, line, column, excerpt }))
    }
}

/// The start of a text, without characters that would act on a terminal.
fn shorten(text: &str, length: usize) -> String {
    let harmless = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    let more = text.chars().nth(length).map(|_| '…');
    text.chars().take(length).map(harmless).chain(more).collect()
}

/// The user's text, fit for a message.
pub(crate) fn quote(text: &str) -> String {
    format!("`{}`", shorten(text, 40))
}

/// Why a text could not be read, and where. Its `Display` shows the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(Box<Located>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Located {
    fault: Fault,
    file: Option<String>,
    line: usize,
    column: usize,
    /// The line before, at and after the fault.
    excerpt: [String; 3],
}

impl ParseError {
    /// The same error, shown with the name of its file.
    #[must_use]
    pub fn in_file(mut self, name: impl Into<String>) -> Self {
        self.0.file = Some(name.into());
        self
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.fault.message
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column, in characters from 1.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// Whether the text lies beyond a stated limit, rather than being malformed.
    pub fn is_limit(&self) -> bool {
        self.0.fault.is_limit
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Located { fault, file, line, column, excerpt: [before, marked, after] } = &*self.0;
        let gutter = " ".repeat(line.to_string().len());
        write!(f, "{}\n{gutter}--> ", fault.message)?;
        match file {
            Some(file) => write!(f, "{file}:{line}:{column}")?,
            None => write!(f, "line {line}, column {column}")?,
        }
        if self.0.excerpt.iter().any(|part| !part.is_empty()) {
            let indent = " ".repeat(before.chars().count());
            let carets = "^".repeat(marked.chars().count().max(1));
            write!(f, "\n{gutter} |\n{line} | {before}{marked}{after}")?;
            write!(f, "\n{gutter} | {indent}{carets}")?;
        }
        fault.help.iter().try_for_each(|help| write!(f, "\n{gutter} = help: {help}"))
    }
}

impl std::error::Error for ParseError {}
