//! The witnesses of all components, each from one piece that holds it.
//!
//! All pieces are cut by the same slices. A component of one piece is a component of the variety
//! just if it is a component of every piece that holds it. So a witness counts if it is a witness
//! of each piece that it lies on, and then it counts for the first of them.

use slp_arith::{Algebra, Element, Field, Poly, Polynomials, parallel_map};
use slp_core::sparse::Sparse;
use slp_run::{Context, Error, Result};
use slp_system::Fibre;

use super::chart::Chart;
use super::pieces::Piece;
use crate::forms::composed;

/// Points are compared until the odds of taking two for one are below two to the minus this.
const SAFETY_BITS: f64 = 40.0;

/// The components of one piece that have one dimension.
pub(super) struct Layer<'a, F: Field> {
    pub piece: &'a Piece,
    /// In the free variables of the piece.
    pub chart: Chart<F>,
    /// The tails of the witnesses, in sets of one multiplicity.
    pub sets: Vec<(Fibre<F>, usize)>,
}

/// The layers that hold components, by falling dimension.
pub(super) fn layers<'a, F: Field>(
    field: &F,
    pieces: &'a [Piece],
    context: &mut Context,
) -> Result<Vec<Layer<'a, F>>> {
    let mut all = Vec::new();
    for dimension in (0..pieces.first().map_or(0, |piece| piece.degrees.len())).rev() {
        let width = pieces[0].subspace.variables() + 1;
        let slice = Vec::from_iter((0..dimension).map(|_| field.samples(width, &mut context.rng)));
        let own = pieces.iter().filter(|piece| piece.degrees.get(dimension) > Some(&0));
        let own = own.map(|piece| (piece, context.fork()));
        let layers = parallel_map(own, 1, |(piece, mut context)| {
            Layer::new(field, piece, &slice, &mut context)
        });
        let mut layers = layers.into_iter().collect::<Result<Vec<_>>>()?;
        if pieces.len() > 1 {
            drop_repeats(pieces, &mut layers, context)?;
        }
        all.extend(layers.into_iter().filter(|layer| !layer.sets.is_empty()));
    }
    Ok(all)
}

impl<'a, F: Field> Layer<'a, F> {
    /// Each row of the slice holds the coefficients of the variables, and then a constant.
    fn new(field: &F, piece: &'a Piece, slice: &[Poly<F>], context: &mut Context) -> Result<Self> {
        let chart = Chart::within(field, &piece.subspace, slice)?;
        let sets = if piece.is_linear() {
            vec![(Fibre::of_point(field, Vec::new()), 1)]
        } else if slice.is_empty() {
            chart.sets(&piece.points)?
        } else {
            chart.witnesses(&piece.problem, context)?
        };
        let layer = Self { piece, chart, sets };
        (layer.degree() == piece.degrees[slice.len()]).then_some(layer).ok_or(Error::UNLUCKY)
    }

    pub fn degree(&self) -> usize {
        self.sets.iter().map(|set| set.0.degree()).sum()
    }

    /// All coordinates of some of its witnesses.
    pub fn embedded(&self, fibre: &Fibre<F>) -> Fibre<F> {
        let algebra = Algebra::new(&self.chart.field, &fibre.q);
        let free = self.chart.coordinates(&algebra, &elements(&algebra, fibre));
        let point = self.piece.subspace.point(&algebra, &free);
        Fibre { q: fibre.q.clone(), coordinates: point.iter().map(|x| x.row().to_vec()).collect() }
    }
}

fn elements<F: Field>(algebra: &Algebra<F>, fibre: &Fibre<F>) -> Vec<Element<F::Elem>> {
    fibre.coordinates.iter().map(|row| algebra.polynomial(row)).collect()
}

/// For layers of one dimension, in the order of their pieces.
fn drop_repeats<F: Field>(
    pieces: &[Piece],
    layers: &mut [Layer<F>],
    context: &mut Context,
) -> Result<()> {
    let embedded =
        |layer: &Layer<F>| Vec::from_iter(layer.sets.iter().map(|set| layer.embedded(&set.0)));
    let witnesses = Vec::from_iter(layers.iter().map(embedded));
    let owners = Vec::from_iter(layers.iter().map(|layer| layer.piece));
    for (index, layer) in layers.iter_mut().enumerate() {
        let field = &layer.chart.field;
        let ring = Polynomials(field);
        let others = pieces.iter().filter(|other| {
            other.degrees.len() > layer.chart.dimension() && !std::ptr::eq(*other, layer.piece)
        });
        let mut kept = Vec::new();
        for ((tail, multiplicity), fibre) in layer.sets.iter().zip(&witnesses[index]) {
            let mut q = fibre.q.clone();
            for other in others.clone() {
                let Some(common) = fibre.part(field, q.clone()).and_then(|f| on(field, f, other))
                else {
                    continue;
                };
                let mut repeated = common.q.clone();
                let later = (index..owners.len()).find(|&k| std::ptr::eq(owners[k], other));
                if let Some(later) = later {
                    let shared = among(field, &common, &witnesses[later], context)?;
                    repeated = ring.quotient(&repeated, &shared);
                }
                q = ring.quotient(&q, &repeated);
            }
            kept.extend(tail.part(field, q).map(|tail| (tail, *multiplicity)));
        }
        layer.sets = kept;
    }
    Ok(())
}

/// Those of some points that lie on a piece.
fn on<F: Field>(field: &F, fibre: Fibre<F>, piece: &Piece) -> Option<Fibre<F>> {
    if let Some(point) = fibre.point(field) {
        let vanishes = |f: &Sparse| f.eval(field, &point) == Some(field.zero());
        return piece.basis.iter().all(vanishes).then_some(fibre);
    }
    let algebra = Algebra::new(field, &fibre.q);
    let point = elements(&algebra, &fibre);
    let mut q = fibre.q.clone();
    for f in &piece.basis {
        q = Polynomials(field).gcd(&q, f.eval(&algebra, &point)?.row());
        if q.len() == 1 {
            return None;
        }
    }
    fibre.part(field, q)
}

/// The factor of `q` for those of some points that are in one of the other sets.
fn among<F: Field>(
    field: &F,
    fibre: &Fibre<F>,
    others: &[Fibre<F>],
    context: &mut Context,
) -> Result<Poly<F>> {
    let count: usize = others.iter().map(Fibre::degree).sum();
    let bits = field.size_bits() - (count as f64).log2();
    if bits < 2.0 {
        return Err(Error::UNLUCKY);
    }
    let algebra = Algebra::new(field, &fibre.q);
    let point = elements(&algebra, fibre);
    let mut q = fibre.q.clone();
    for _ in 0..(SAFETY_BITS / bits).ceil() as usize {
        let form = field.samples(point.len(), &mut context.rng);
        let values = Fibre::characteristic_polynomial(field, others, &form);
        let own = algebra.combination(form.iter().zip(&point));
        q = Polynomials(field).gcd(&q, composed(&algebra, &values, &own).row());
    }
    Ok(q)
}
