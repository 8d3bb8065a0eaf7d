//! Solutions from JSON. All else in them follows from the blocks, and is checked against those.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::{One, Signed, Zero};
use slp_core::{BigInt, BigRational, Builder};
use slp_roots::{Interval, MAX_BITS, Rectangle};
use slp_system::{Block, Problem, Resolution};

use super::json::Extent;
use super::{Point, Solutions, SolveError, SolveOptions, System};
use crate::json::{Entry, readable};

type Read<T> = Result<T, SolveError>;

readable!(Solutions);

impl Solutions {
    fn read(root: &Entry) -> Read<Self> {
        Self::read_part(root, Extent::Degrees)
    }

    pub(crate) fn read_part(root: &Entry, extent: Extent) -> Read<Self> {
        let (origin, seed) = (root.origin()?, root.seed()?);
        let (count, p) = (origin.variables.len(), &origin.characteristic);
        // A list of isolated points must not pass for an answer that promises more.
        if let Some(entry) = root.optional("dimension").filter(|_| extent != Extent::Degrees) {
            return Err(entry.fault("shows that this is an answer of `solve`; read `Solutions`"));
        }
        let resolution = resolution(root, extent, count, p)?;
        let eliminant = root.optional("eliminant");
        let mut options = (SolveOptions::new().seed(seed))
            .real(root.optional("real").is_some())
            .complex(root.optional("complex").is_some())
            .rational(root.optional("rational").is_some());
        if let Some(eliminant) = &eliminant {
            options = options.eliminant(eliminant.get("form")?.row(count, Entry::fraction)?);
        }

        let tape = Builder::new(count).tape(&[]);
        let problem = Problem { tape, equation_count: 0, characteristic: p.clone() };
        let system = System::from_problem(origin.variables, problem);
        let found = system.ask(&options, |context| {
            let is_sound = slp_solver::is_sound(&resolution, system.characteristic(), context)?;
            is_sound.then(|| system.answer(resolution, &options, context)).transpose()
        })?;
        let mut solutions = found.ok_or_else(|| {
            SolveError::invalid("`points` are not distinct points at which the form is `T`")
        })?;

        solutions.engines = origin.engines;
        solutions.precision = root.maybe("precision", |bits| {
            bits.check(bits.count()? <= MAX_BITS as usize, "exceeds the limit")?;
            Ok(bits.count()? as u32)
        })?;
        if let Some(eliminant) = eliminant {
            let polynomial = eliminant.get("polynomial")?.list(Entry::integer)?;
            eliminant.check(solutions.eliminant() == Some(&polynomial), DISAGREES)?;
        }
        solutions.read_lists(root, extent)?;
        Ok(solutions)
    }

    /// Puts the saved lists in place of those that were found again.
    fn read_lists(&mut self, root: &Entry, extent: Extent) -> Read<()> {
        if extent == Extent::Lists {
            let element = |entry: &Entry| {
                let x = entry.fraction()?;
                let is_element = x.is_integer() && is_residue(x.numer(), &self.characteristic);
                entry.check(self.characteristic.is_zero() || is_element, NOT_REDUCED)?;
                Ok(x)
            };
            let points = root.get("rational")?.list(|x| self.read_point(x, "point", element))?;
            self.set_rational(points);
        } else if let Some(list) = root.optional("rational") {
            let points = list.list(|x| self.read_point(x, "point", |x| x.fraction()))?;
            let found = self.rational.take();
            self.set_rational(points);
            list.check(self.rational == found, DISAGREES)?;
        }
        if let Some(list) = root.optional("real") {
            let holds = |point: &Point<Interval>, sides: &[Interval]| {
                let inside = |(x, side): (&super::RealAlgebraic, &Interval)| {
                    x >= side.lower() && x <= side.upper()
                };
                point.coordinates.iter().zip(sides).all(|(own, side)| own.meets(side))
                    && point.values().iter().zip(sides).all(inside)
            };
            self.real = Some(self.read_boxes(&list, self.real(), interval, holds)?);
        }
        if let Some(list) = root.optional("complex") {
            let meets =
                |(a, b): (&Rectangle, &Rectangle)| a.re().meets(b.re()) && a.im().meets(b.im());
            let holds = |point: &Point<Rectangle>, sides: &[Rectangle]| {
                point.is_real() == sides.iter().all(Rectangle::is_real)
                    && point.coordinates.iter().zip(sides).all(meets)
            };
            self.complex = Some(self.read_boxes(&list, self.complex(), rectangle, holds)?);
        }
        Ok(())
    }

    fn read_point<T>(
        &self,
        entry: &Entry,
        key: &str,
        coordinate: impl Fn(&Entry) -> Read<T>,
    ) -> Read<(usize, Vec<T>)> {
        let coordinates = entry.get(key)?.row(self.variables.len(), |x| coordinate(x))?;
        Ok((multiplicity(entry)?, coordinates))
    }

    /// Each point that was found again, in the saved box that holds it.
    fn read_boxes<T: Clone>(
        &self,
        list: &Entry,
        found: Option<&[Point<T>]>,
        side: fn(&Entry) -> Read<T>,
        holds: impl Fn(&Point<T>, &[T]) -> bool,
    ) -> Read<Vec<Point<T>>> {
        let found = found.ok_or_else(|| list.fault("cannot be there modulo a prime"))?;
        let mut left = Vec::from_iter(found);
        list.row(found.len(), |entry| {
            let (multiplicity, sides) = self.read_point(entry, "box", side)?;
            let index =
                left.iter().position(|x| x.multiplicity == multiplicity && holds(x, &sides));
            let point = left.remove(index.ok_or_else(|| entry.fault(DISAGREES))?);
            Ok(Point { coordinates: Arc::from(sides), ..point.clone() })
        })
    }
}

const DISAGREES: &str = "does not agree with `points`";
const NOT_REDUCED: &str = "is not reduced modulo the characteristic";

fn resolution(root: &Entry, extent: Extent, count: usize, p: &BigUint) -> Read<Resolution> {
    if extent == Extent::Lists {
        return Ok(Resolution::EMPTY);
    }
    let points = root.get("points")?;
    let blocks = points.list(|entry| block(entry, count, p))?;
    let forms = points.list(|entry| entry.maybe("form", |form| form.row(count, Entry::integer)))?;
    let form = forms.first().cloned().flatten();
    let is_shared = forms.iter().all(|own| *own == form && (own.is_some() || !p.is_zero()));
    points.check(is_shared, "do not share one form")?;
    let isolated = blocks.iter().map(|block| block.q.len() - 1).sum();
    if extent == Extent::Blocks {
        root.get("real")?;
        return Ok(Resolution { degrees: vec![isolated], form, blocks });
    }
    let (dimension, entry) = (root.get("dimension")?, root.get("degrees")?);
    let degrees = entry.list(Entry::count)?;
    entry.check(degrees.first().copied().unwrap_or(0) == isolated, DISAGREES)?;
    let is_top = *dimension.value == degrees.len() as i64 - 1 && degrees.last() != Some(&0);
    dimension.check(is_top, "does not agree with `degrees`")?;
    Ok(Resolution { degrees, form, blocks })
}

fn block(entry: &Entry, count: usize, p: &BigUint) -> Read<Block> {
    let integer = |entry: &Entry| {
        let value = entry.integer()?;
        entry.check(p.is_zero() || is_residue(&value, p), NOT_REDUCED)?;
        Ok(value)
    };
    let positive = |entry: &Entry| {
        let value = integer(entry)?;
        entry.check(value.is_positive(), "is not positive")?;
        Ok(value)
    };
    let listed = entry.get("q")?;
    let q = listed.list(integer)?;
    let is_normal = |top: &BigInt| top.is_positive() && (p.is_zero() || top.is_one());
    listed.check(q.len() > 1 && q.len() <= slp_system::MAX_DEGREE + 1, "has a wrong degree")?;
    listed.check(q.last().is_some_and(is_normal), "has a wrong leading coefficient")?;
    Ok(Block {
        multiplicity: multiplicity(entry)?,
        numerators: entry.get("numerators")?.row(count, |row| row.row(q.len() - 1, integer))?,
        denominators: entry.get("denominators")?.row(count, positive)?,
        q,
    })
}

fn is_residue(value: &BigInt, p: &BigUint) -> bool {
    !value.is_negative() && value.magnitude() < p
}

fn multiplicity(entry: &Entry) -> Read<usize> {
    let entry = entry.get("multiplicity")?;
    entry.check(entry.count()? > 0, "is zero")?;
    entry.count()
}

fn interval(entry: &Entry) -> Read<Interval> {
    let [lower, upper]: [BigRational; 2] = entry.pair(Entry::fraction)?;
    Interval::between(lower, upper).ok_or_else(|| entry.fault("has its ends in the wrong order"))
}

fn rectangle(entry: &Entry) -> Read<Rectangle> {
    Ok(Rectangle::new(interval(&entry.get("re")?)?, interval(&entry.get("im")?)?))
}
