//! The answer as JSON. It can be too large to hold twice, so numbers become text as they are written.

use std::cell::OnceCell;
use std::io::{self, Write};

use rayon::prelude::*;
use serde::{Serialize, Serializer};
use slp_arith::Places;
use slp_core::{BigInt, BigRational};
use slp_roots::Interval;

use super::decimal::{Decimal, fraction_text};
use super::run::Threads;
use super::{Point, Solutions};
use crate::json::{self, Digits, Header};

/// About how many bits of integers are turned into text at a time.
const BATCH_BITS: u64 = 1 << 25;
/// Fewer bits than this are not worth waking other threads for.
const PARALLEL_BITS: u64 = 1 << 18;

/// How much of an answer is known. Each includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Extent {
    Lists,
    Blocks,
    Degrees,
}

impl Solutions {
    /// Writes the JSON object of `slp solve --json`, and a line end. Give it a buffered writer.
    pub fn write_json(&self, mut writer: impl Write) -> io::Result<()> {
        self.write_object(&mut writer, Extent::Degrees)
    }

    /// The same, with only the fields that are known.
    pub(crate) fn write_object(&self, sink: &mut dyn Write, extent: Extent) -> io::Result<()> {
        json::write(sink, self.header(), self.fields(extent, &self.speller(extent, true)))
    }

    /// The same for any serializer.
    pub(crate) fn serialize_part<S: Serializer>(
        &self,
        serializer: S,
        extent: Extent,
    ) -> Result<S::Ok, S::Error> {
        let speller = self.speller(extent, false);
        json::Object::new(self.header(), self.fields(extent, &speller)).serialize(serializer)
    }

    fn header(&self) -> Header<'_> {
        Header::new(&self.variables, &self.characteristic, &self.engines)
    }

    fn speller(&self, extent: Extent, is_raw: bool) -> Speller {
        let blocks = self.blocks.iter().filter(|_| extent >= Extent::Blocks);
        let rows = blocks.flat_map(|block| block.numerators().iter().flatten().chain(block.q()));
        let decimal = Decimal::fit_for(rows.chain(self.eliminant().unwrap_or_default()));
        Speller { decimal, is_raw, thread_count: self.threads, threads: OnceCell::new() }
    }

    fn fields<'a>(&'a self, extent: Extent, speller: &'a Speller) -> Fields<'a> {
        let with_size = extent == Extent::Degrees;
        let integers = |values| Integers { values, speller };
        let blocks = self.blocks.iter().map(|block| Block {
            multiplicity: block.multiplicity(),
            form: self.form().map(integers),
            q: integers(block.q()),
            numerators: block.numerators().iter().map(|numerator| integers(numerator)).collect(),
            denominators: integers(block.denominators()),
        });
        Fields {
            seed: self.seed.to_string(),
            precision: self.precision,
            dimension: with_size.then_some(self.degrees.len() as i64 - 1),
            degrees: with_size.then_some(self.degrees()),
            points: (extent >= Extent::Blocks).then(|| blocks.collect()),
            real: self.real().map(|points| boxes(points, ends)),
            complex: self.complex().map(|points| {
                boxes(points, |side| Rectangle { re: ends(side.re()), im: ends(side.im()) })
            }),
            rational: self.rational().map(|points| points.iter().map(exact).collect()),
            eliminant: self.eliminant.as_ref().map(|eliminant| Eliminant {
                form: eliminant.form.iter().map(Fraction).collect(),
                polynomial: integers(&eliminant.polynomial),
            }),
        }
    }
}

#[cfg(feature = "serde")]
impl Serialize for Solutions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.serialize_part(serializer, Extent::Degrees)
    }
}

#[derive(Serialize)]
struct Fields<'a> {
    seed: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    precision: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dimension: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    degrees: Option<&'a [usize]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<Block<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    real: Option<Vec<Enclosed<[Fraction<'a>; 2]>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    complex: Option<Vec<Enclosed<Rectangle<'a>>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rational: Option<Vec<Exact<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    eliminant: Option<Eliminant<'a>>,
}

#[derive(Serialize)]
struct Block<'a> {
    multiplicity: usize,
    form: Option<Integers<'a>>,
    q: Integers<'a>,
    numerators: Vec<Integers<'a>>,
    denominators: Integers<'a>,
}

#[derive(Serialize)]
struct Enclosed<Side> {
    multiplicity: usize,
    r#box: Vec<Side>,
}

#[derive(Serialize)]
struct Rectangle<'a> {
    re: [Fraction<'a>; 2],
    im: [Fraction<'a>; 2],
}

#[derive(Serialize)]
struct Exact<'a> {
    multiplicity: usize,
    point: Vec<Fraction<'a>>,
}

#[derive(Serialize)]
struct Eliminant<'a> {
    form: Vec<Fraction<'a>>,
    polynomial: Integers<'a>,
}

fn boxes<'a, T, Side>(points: &'a [Point<T>], side: fn(&'a T) -> Side) -> Vec<Enclosed<Side>> {
    let enclosed = |point: &'a Point<T>| Enclosed {
        multiplicity: point.multiplicity,
        r#box: point.coordinates.iter().map(side).collect(),
    };
    points.iter().map(enclosed).collect()
}

fn ends(interval: &Interval) -> [Fraction<'_>; 2] {
    [Fraction(interval.lower()), Fraction(interval.upper())]
}

fn exact(point: &Point<BigRational>) -> Exact<'_> {
    let coordinates = point.coordinates.iter().map(Fraction);
    Exact { multiplicity: point.multiplicity, point: coordinates.collect() }
}

struct Fraction<'a>(&'a BigRational);

impl Serialize for Fraction<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&fraction_text(self.0))
    }
}

struct Integers<'a> {
    values: &'a [BigInt],
    speller: &'a Speller,
}

impl Serialize for Integers<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let longest = self.values.iter().map(BigInt::bits).max().unwrap_or(0).max(64);
        let batches = self.values.chunks((BATCH_BITS / longest).max(64) as usize);
        serializer.collect_seq(batches.flat_map(|batch| self.speller.spell(batch, longest)))
    }
}

/// Turns batches of integers into text.
struct Speller {
    decimal: Decimal,
    is_raw: bool,
    thread_count: usize,
    /// Started when first needed. If that fails, this thread does the work.
    threads: OnceCell<Option<Threads>>,
}

impl Speller {
    fn spell(&self, batch: &[BigInt], longest: u64) -> Vec<Digits> {
        let (decimal, is_raw) = (&self.decimal, self.is_raw);
        let spell =
            |values| decimal.texts(values).into_iter().map(move |text| Digits { text, is_raw });
        if self.thread_count != 1
            && longest * batch.len() as u64 >= PARALLEL_BITS
            && let Some(threads) =
                self.threads.get_or_init(|| Threads::start(self.thread_count).ok())
        {
            return threads.run(|| batch.par_chunks(Places::BATCH).flat_map_iter(spell).collect());
        }
        batch.chunks(Places::BATCH).flat_map(spell).collect()
    }
}
