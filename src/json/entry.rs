//! Reading the parts of a JSON object, with errors that name their place.

use std::collections::HashSet;
use std::fmt::Display;
use std::str::FromStr;

use num_bigint::BigUint;
use serde_json::Value;
use slp_arith::BaseField;
use slp_core::{BigInt, BigRational, Tape};
use slp_run::EngineLog;

use crate::naming::place_of;
use crate::origin::Origin;
use crate::solving::{SolveError, check_constants};

type Result<T> = std::result::Result<T, SolveError>;

/// A value, and the path that leads to it.
pub(crate) struct Entry<'a> {
    pub value: &'a Value,
    place: String,
}

impl<'a> Entry<'a> {
    pub fn root(value: &'a Value) -> Result<Self> {
        match value.is_object() {
            true => Ok(Self { value, place: String::new() }),
            false => Err(SolveError::invalid("expected a JSON object")),
        }
    }

    pub fn fault(&self, what: impl Display) -> SolveError {
        SolveError::invalid(format!("`{}` {what}", self.place))
    }

    pub fn check(&self, holds: bool, otherwise: &str) -> Result<()> {
        if holds { Ok(()) } else { Err(self.fault(otherwise)) }
    }

    fn field(&self, key: &str) -> Self {
        let dot = if self.place.is_empty() { "" } else { "." };
        Self { value: &self.value[key], place: format!("{}{dot}{key}", self.place) }
    }

    pub fn get(&self, key: &str) -> Result<Self> {
        self.optional(key).ok_or_else(|| self.field(key).fault("is missing"))
    }

    /// A field that is there and is not null.
    pub fn optional(&self, key: &str) -> Option<Self> {
        Some(self.field(key)).filter(|entry| !entry.value.is_null())
    }

    /// Reads such a field.
    pub fn maybe<T>(&self, key: &str, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        self.optional(key).as_ref().map(read).transpose()
    }

    pub fn items(&self) -> Result<Vec<Self>> {
        let values = self.value.as_array().ok_or_else(|| self.fault("is not a list"))?;
        let item = |(index, value)| Self { value, place: format!("{}[{index}]", self.place) };
        Ok(values.iter().enumerate().map(item).collect())
    }

    pub fn list<T>(&self, read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.items()?.iter().map(read).collect()
    }

    /// A list of a known length.
    pub fn row<T>(&self, length: usize, read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        let row = self.list(read)?;
        match row.len() {
            found if found == length => Ok(row),
            found => Err(self.fault(format!("has {found} entries, and should have {length}"))),
        }
    }

    pub fn pair<T>(&self, read: impl FnMut(&Self) -> Result<T>) -> Result<[T; 2]> {
        self.list(read)?.try_into().map_err(|_| self.fault("is not a pair"))
    }

    pub fn text(&self) -> Result<&'a str> {
        self.value.as_str().ok_or_else(|| self.fault("is not a string"))
    }

    pub fn string(&self) -> Result<String> {
        self.text().map(str::to_owned)
    }

    pub fn flag(&self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.fault("is neither true nor false"))
    }

    /// It is below `2^32`, so that sums and products of counts do not overflow.
    pub fn count(&self) -> Result<usize> {
        let count = self.value.as_u64().and_then(|count| u32::try_from(count).ok());
        Ok(count.ok_or_else(|| self.fault("is not a count"))? as usize)
    }

    fn parsed<T: FromStr>(&self, what: &str) -> Result<T> {
        self.text()?.parse().map_err(|_| self.fault(format!("is not {what}")))
    }

    pub fn seed(&self) -> Result<u64> {
        self.get("seed")?.parsed("a seed")
    }

    pub fn integer(&self) -> Result<BigInt> {
        self.parsed("an integer")
    }

    pub fn fraction(&self) -> Result<BigRational> {
        self.parsed("a fraction")
    }

    /// The header of an object.
    pub fn origin(&self) -> Result<Origin> {
        let format = self.get("format")?.count()? as u32;
        slp_core::saving::check_format(format).map_err(SolveError::invalid)?;
        let entry = self.get("characteristic")?;
        let characteristic = entry.parsed("a natural number")?;
        BaseField::new(&characteristic)
            .map_err(|error| entry.fault(format!("is wrong: {error}")))?;
        let engines = EngineLog::named(self.maybe("engine", Self::text)?.unwrap_or("unknown"));
        Ok(Origin {
            variables: self.get("variables")?.list(Self::string)?,
            characteristic,
            engines,
        })
    }

    /// The places of a list of distinct variables.
    pub fn places(&self, variables: &[String]) -> Result<Vec<usize>> {
        let mut seen = HashSet::new();
        self.list(|name| {
            let place = place_of(name.text()?, variables);
            let place = place.map_err(|error| name.fault(format!("is wrong: {error}")))?;
            name.check(seen.insert(place), "is named twice")?;
            Ok(place)
        })
    }

    /// A circuit file of polynomials in so many variables.
    pub fn tape(&self, inputs: usize, p: &BigUint) -> Result<Tape> {
        let file = slp_syntax::parse_circuit(self.text()?.as_bytes())
            .map_err(|error| self.fault(format!("is malformed: {error}")))?;
        self.check(file.characteristic == *p, "has another characteristic than the answer")?;
        self.check_tape(&file.tape, inputs, p)?;
        Ok(file.tape)
    }

    pub fn check_tape(&self, tape: &Tape, inputs: usize, p: &BigUint) -> Result<()> {
        self.check(tape.input_count() == inputs, "does not have one input for each variable")?;
        self.check(!tape.divides() && !tape.selects(), "divides or selects")?;
        check_constants(tape, p).map_err(|error| self.fault(format!("is wrong: {error}")))
    }
}
