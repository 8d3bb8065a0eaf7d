//! The answer as JSON, streamed: it can be far larger than is comfortable to hold twice.

use std::io::{self, Write};

use rayon::prelude::*;
use slp_core::{BigInt, BigRational};
use slp_roots::{Interval, Rectangle};

use super::decimal::{Decimal, fraction_text};
use super::run::Threads;
use super::{Block, Point, Solutions};

/// About how many bits of integers are turned into text at a time.
const BATCH_BITS: u64 = 1 << 25;
/// Fewer bits than this are not worth waking other threads for.
const PARALLEL_BITS: u64 = 1 << 18;

impl Solutions {
    /// Writes the JSON object of `slp solve --json`, and a line end. Give it a buffered writer.
    pub fn write_json(&self, mut writer: impl Write) -> io::Result<()> {
        self.write_object(&mut writer, true)
    }

    /// The same, perhaps without the dimension and the degrees.
    pub(crate) fn write_object(&self, sink: &mut dyn Write, with_size: bool) -> io::Result<()> {
        Json { sink, thread_count: self.threads, threads: None }.solutions(self, with_size)
    }
}

struct Json<'a> {
    sink: &'a mut dyn Write,
    thread_count: usize,
    /// Started when first needed.
    threads: Option<Threads>,
}

impl Json<'_> {
    fn solutions(&mut self, answer: &Solutions, with_size: bool) -> io::Result<()> {
        self.text("{\"format\": 1, \"variables\": ")?;
        self.list(&answer.variables, ", ", |json, name| json.string(name))?;
        let Solutions { characteristic, seed, degrees, .. } = answer;
        write!(self.sink, ", \"characteristic\": \"{characteristic}\", \"seed\": \"{seed}\",\n ")?;
        if with_size {
            let dimension = degrees.len() as i64 - 1;
            write!(self.sink, "\"dimension\": {dimension}, \"degrees\": {degrees:?},\n ")?;
        }
        self.text("\"points\": ")?;
        self.list(&answer.blocks, ",\n  ", |json, block| json.block(block, answer.form()))?;
        self.points("real", "box", answer.real(), Self::interval)?;
        self.points("complex", "box", answer.complex(), Self::rectangle)?;
        self.points("rational", "point", answer.rational(), Self::fraction)?;
        if let Some(eliminant) = &answer.eliminant {
            self.text(",\n \"eliminant\": {\"form\": ")?;
            self.list(&eliminant.form, ", ", Self::fraction)?;
            self.text(", \"polynomial\": ")?;
            self.integers(&eliminant.polynomial)?;
            self.text("}")?;
        }
        self.text("}\n")
    }

    fn block(&mut self, block: &Block, form: Option<&[BigInt]>) -> io::Result<()> {
        write!(self.sink, "{{\"multiplicity\": {}, \"form\": ", block.multiplicity())?;
        match form {
            Some(form) => self.integers(form)?,
            None => self.text("null")?,
        }
        self.text(",\n   \"q\": ")?;
        self.integers(block.q())?;
        self.text(",\n   \"numerators\": ")?;
        self.list(block.numerators(), ",\n    ", |json, numerator| json.integers(numerator))?;
        self.text(",\n   \"denominators\": ")?;
        self.integers(block.denominators())?;
        self.text("}")
    }

    fn points<T>(
        &mut self,
        name: &str,
        field: &str,
        points: Option<&[Point<T>]>,
        coordinate: fn(&mut Self, &T) -> io::Result<()>,
    ) -> io::Result<()> {
        let Some(points) = points else { return Ok(()) };
        write!(self.sink, ",\n \"{name}\": ")?;
        self.list(points, ",\n  ", |json, point| {
            write!(json.sink, "{{\"multiplicity\": {}, \"{field}\": ", point.multiplicity)?;
            json.list(&point.coordinates, ", ", coordinate)?;
            json.text("}")
        })
    }

    fn rectangle(&mut self, rectangle: &Rectangle) -> io::Result<()> {
        self.text("{\"re\": ")?;
        self.interval(rectangle.re())?;
        self.text(", \"im\": ")?;
        self.interval(rectangle.im())?;
        self.text("}")
    }

    fn interval(&mut self, interval: &Interval) -> io::Result<()> {
        self.list([interval.lower(), interval.upper()], ", ", Self::fraction)
    }

    fn fraction(&mut self, value: &BigRational) -> io::Result<()> {
        write!(self.sink, "\"{}\"", fraction_text(value))
    }

    fn integers(&mut self, values: &[BigInt]) -> io::Result<()> {
        let longest = values.iter().map(BigInt::bits).max().unwrap_or(0).max(64);
        let decimal = Decimal::fit_for(values);
        let push_entry = |mut text: String, value: &BigInt| {
            text.push_str(", \"");
            decimal.push(&mut text, value);
            text + "\""
        };
        let mut skipped = ", ".len();
        self.text("[")?;
        for batch in values.chunks((BATCH_BITS / longest).max(64) as usize) {
            let pieces = if self.thread_count == 1 || longest * (batch.len() as u64) < PARALLEL_BITS
            {
                vec![batch.iter().fold(String::new(), push_entry)]
            } else {
                self.threads()?.run(|| batch.par_iter().fold(String::new, push_entry).collect())
            };
            for piece in pieces.iter().filter(|piece| !piece.is_empty()) {
                self.text(&piece[std::mem::take(&mut skipped)..])?;
            }
        }
        self.text("]")
    }

    fn threads(&mut self) -> io::Result<&Threads> {
        let threads = self.threads.take().map_or_else(|| Threads::start(self.thread_count), Ok);
        Ok(self.threads.insert(threads.map_err(io::Error::other)?))
    }

    fn string(&mut self, text: &str) -> io::Result<()> {
        self.text("\"")?;
        text.chars().try_for_each(|c| match c {
            '"' | '\\' | '\0'..' ' => write!(self.sink, "\\u{:04x}", u32::from(c)),
            _ => write!(self.sink, "{c}"),
        })?;
        self.text("\"")
    }

    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        item: impl Fn(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.text("[")?;
        for (index, value) in items.into_iter().enumerate() {
            self.text(if index == 0 { "" } else { separator })?;
            item(self, value)?;
        }
        self.text("]")
    }

    fn text(&mut self, text: &str) -> io::Result<()> {
        self.sink.write_all(text.as_bytes())
    }
}
