//! The one writer of JSON answers. The command uses it too, so it is public, but it may change.

#[cfg(feature = "serde")]
mod entry;
#[cfg(feature = "serde")]
mod saving;
#[cfg(feature = "serde")]
mod terms;

use std::io::{self, Write};

use num_bigint::BigUint;
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;
use slp_run::EngineLog;

#[cfg(feature = "serde")]
pub(crate) use self::{
    entry::Entry,
    saving::{circuit_text, readable, saved, texts},
};
use crate::origin::Origin;
#[cfg(feature = "serde")]
pub use saving::Fields;

const FORMAT: u32 = 1;

/// The fields that answers share, as far as an answer has them.
#[derive(Default, Serialize)]
pub struct Header<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    characteristic: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    engine: Option<String>,
}

impl<'a> Header<'a> {
    /// For an answer of these engines, in these variables, over the field of this characteristic.
    pub fn new(variables: &'a [String], characteristic: &BigUint, engines: &EngineLog) -> Self {
        Self { engine: Some(engines.to_string()), ..Self::within(variables, characteristic) }
    }

    /// For what no engine has made.
    pub(crate) fn within(variables: &'a [String], characteristic: &BigUint) -> Self {
        Self { variables: Some(variables), ..Self::over(characteristic) }
    }

    /// For an answer that names no variables, and solves nothing.
    pub fn over(characteristic: &BigUint) -> Self {
        Self { characteristic: Some(characteristic.to_string()), ..Self::default() }
    }
}

impl Origin {
    pub fn header(&self) -> Header<'_> {
        Header::new(&self.variables, &self.characteristic, &self.engines)
    }
}

/// The format, the header and the answer's own fields.
#[derive(Serialize)]
pub(crate) struct Object<'a, T> {
    format: u32,
    #[serde(flatten)]
    header: Header<'a>,
    #[serde(flatten)]
    fields: T,
}

impl<'a, T> Object<'a, T> {
    pub fn new(header: Header<'a>, fields: T) -> Self {
        Self { format: FORMAT, header, fields }
    }
}

/// Streams an answer's object as one line.
pub fn write(sink: &mut dyn Write, header: Header<'_>, fields: impl Serialize) -> io::Result<()> {
    let answer = Object::new(header, fields);
    answer.serialize(&mut serde_json::Serializer::with_formatter(&mut *sink, Layout))?;
    writeln!(sink)
}

/// A number's text.
pub(crate) struct Digits {
    pub text: String,
    /// Whether it goes to [`write`], which takes it as bytes: searching a string for characters to
    /// escape would keep one thread busy while the others wait.
    pub is_raw: bool,
}

impl Serialize for Digits {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.is_raw {
            true => serializer.serialize_bytes(self.text.as_bytes()),
            false => serializer.serialize_str(&self.text),
        }
    }
}

/// A space after each comma and colon.
struct Layout;

impl Formatter for Layout {
    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        if first { Ok(()) } else { out.write_all(b", ") }
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn write_byte_array<W: ?Sized + Write>(&mut self, out: &mut W, text: &[u8]) -> io::Result<()> {
        out.write_all(b"\"")?;
        out.write_all(text)?;
        out.write_all(b"\"")
    }
}
