//! One real point of a block, to any accuracy.

use std::sync::{Arc, Mutex, OnceLock};

use slp_run::{Context, Result};
use slp_system::Block;

use super::balls::around;
use super::field::NumberField;
use super::{locked, surely};
use crate::evaluate::Polynomial;
use crate::interval::Interval;
use crate::number::{Ball, Complex, Dyadic};
use crate::points::Zero;
use crate::root::{Root, Squarefree};

/// A block, split into sets of conjugate points when that is first needed.
pub struct Orbits {
    block: Arc<Block>,
    fields: OnceLock<Vec<NumberField>>,
}

impl Orbits {
    /// The block must be one that [`real_points`](crate::real_points) accepts.
    pub fn new(block: Arc<Block>) -> Self {
        Self { block, fields: OnceLock::new() }
    }

    fn fields(&self) -> &[NumberField] {
        self.fields.get().unwrap_or_else(|| {
            // Not under the lock: a threaded transform may take up a job that needs the same.
            let factors = surely(|context| slp_factor::rational_factors(&self.block.q, context));
            let field = |(factor, _)| NumberField::new(self.block.clone(), factor);
            self.fields.get_or_init(|| factors.into_iter().map(field).collect())
        })
    }

    fn squarefree(&self) -> Squarefree<'_> {
        Squarefree { is_limited: false, ..Squarefree::new(&self.block.q) }
    }
}

/// A real point, exactly.
pub struct Site {
    pub(super) sides: Arc<[Interval]>,
    /// Only a point whose sides are all exact has none.
    place: Option<Place>,
}

struct Place {
    orbits: Arc<Orbits>,
    /// Which of the fields is the zero's.
    field: OnceLock<usize>,
    /// The zero, and the best balls so far around the coordinates.
    known: Mutex<(Root, Vec<Ball>)>,
}

impl Site {
    /// The point that was enclosed in this box, at this zero of the block's `q`.
    pub fn new(sides: Arc<[Interval]>, orbits: Arc<Orbits>, zero: Zero) -> Self {
        let known = Mutex::new((zero.0, Vec::new()));
        Self { sides, place: Some(Place { orbits, field: OnceLock::new(), known }) }
    }

    /// A point whose sides are all exact.
    pub fn rational(sides: Arc<[Interval]>) -> Self {
        Self { sides, place: None }
    }

    /// Balls around the coordinates. Those that are not exact have at least this accuracy.
    pub(super) fn balls(&self, bits: i64) -> Vec<Ball> {
        let first = || self.sides.iter().map(around).collect();
        let Some(place) = &self.place else { return first() };
        let (root, balls) = &mut *locked(&place.known);
        if balls.is_empty() {
            *balls = first();
        }
        // Zero is always found exactly, so the others reach any accuracy.
        let is_open = |&i: &usize| self.sides[i].exact().is_none() && balls[i].accuracy() < bits;
        let open = Vec::from_iter((0..balls.len()).filter(is_open));
        if !open.is_empty() {
            let better = surely(|context| coordinates(&place.orbits, root, &open, bits, context));
            open.into_iter().zip(better).for_each(|(i, ball)| balls[i] = ball);
        }
        balls.clone()
    }

    pub(super) fn field(&self) -> &NumberField {
        let place = self.place.as_ref().expect("every value at a rational point is a constant");
        let fields = place.orbits.fields();
        let find = |context: &mut Context| {
            factor_at(&place.orbits, fields, &mut locked(&place.known).0, context)
        };
        &fields[*place.field.get_or_init(|| if fields.len() == 1 { 0 } else { surely(find) })]
    }
}

/// Some coordinates that are not zero, to this accuracy.
fn coordinates(
    orbits: &Orbits,
    root: &mut Root,
    indices: &[usize],
    bits: i64,
    context: &Context,
) -> Result<Vec<Ball>> {
    let (block, q) = (&orbits.block, orbits.squarefree());
    let mut extra = 32;
    loop {
        let precision = bits + root.cancellation + q.guard_bits() + extra;
        root.refine(&q, precision, context)?;
        let powers = q.powers(&root.ball, precision, context)?;
        let slope = powers.evaluate(&q.slope, precision);
        let coordinate = |&i: &usize| {
            let scale = Complex::real(Dyadic::new(block.denominators[i].clone(), 0));
            let value = powers.evaluate(&Polynomial::new(&block.numerators[i]), precision);
            value.divide(&slope.times(&scale)).filter(|ball| ball.accuracy() >= bits)
        };
        if let Some(balls) = indices.iter().map(coordinate).collect() {
            return Ok(balls);
        }
        extra *= 4;
    }
}

/// Exactly one modulus vanishes at the zero, so all others show themselves in the end.
fn factor_at(
    orbits: &Orbits,
    fields: &[NumberField],
    root: &mut Root,
    context: &Context,
) -> Result<usize> {
    let q = orbits.squarefree();
    let mut suspects = Vec::from_iter(0..fields.len());
    let mut precision = root.cancellation + q.guard_bits() + 32;
    while suspects.len() > 1 {
        root.refine(&q, precision, context)?;
        let powers = q.powers(&root.ball, precision, context)?;
        let value = |k: usize| powers.evaluate(&Polynomial::new(&fields[k].modulus), precision);
        suspects.retain(|&k| value(k).lower().is_none());
        precision *= 2;
    }
    Ok(suspects[0])
}
