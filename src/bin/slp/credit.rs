//! Naming the engine in a text answer.

use std::fmt::{self, Display, Write};

/// An answer and its engine, which is named at the end of the first line, the summary.
pub struct Credited<A, E>(pub A, pub E);

impl<A: Display, E: Display> Display for Credited<A, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut stream = Stream { out, credit: Some(format!(" (engine: {})", self.1)) };
        write!(stream, "{}", self.0)?;
        stream.out.write_str(&stream.credit.unwrap_or_default())
    }
}

/// Passes text on as it comes, since an answer can be too long to hold twice.
struct Stream<'a> {
    out: &'a mut dyn Write,
    /// Until it is written.
    credit: Option<String>,
}

impl Write for Stream<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if let Some(credit) = &self.credit
            && let Some((first, rest)) = text.split_once('\n')
        {
            write!(self.out, "{first}{credit}\n{rest}")?;
            self.credit = None;
            return Ok(());
        }
        self.out.write_str(text)
    }
}
