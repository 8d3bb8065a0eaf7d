//! All components modulo a prime, in families.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;
use slp_arith::{Field, Fractions, Polynomials, parallel_map};
use slp_run::{Context, Limit, Result};
use slp_system::{Fibre, Problem};

use super::constants::orbits;
use super::deflation::{Witnesses, regular};
use super::hypersurfaces::is_long;
use super::interpolation::Interpolation;
use super::kind::Kind;
use super::layers::{Layer, layers};
use super::padic;
use super::pieces::Piece;
use super::sheet::{Sheet, gradient};
use crate::forms::parametrized;
use crate::images::{Image, Job, Rows};
use crate::staircase::{FEW_MONOMIALS, Relation, layout, monomial_count};
use crate::systems;

/// A system with more isolated points than this is left to the solver, whose lifting suits large sets.
pub(super) const FEW_POINTS: usize = 32;

/// Finding the points that determine an equation of so many terms costs about as much as an image.
const TERMS_PER_IMAGE: usize = 12;
/// A longer equation needs so many points that a digit costs more than a prime.
const MOST_LIFTED_TERMS: usize = 40;

/// For each family its kind, size and separating form. The rows are `q` and then the numerators.
type Shape = Vec<(Kind, usize, Vec<i64>)>;

pub(super) struct Families<'a> {
    problem: &'a Problem,
    pieces: Vec<Piece>,
    /// Whether the pieces hold for all primes, and else for which they were found.
    is_universal: bool,
    prime: Option<BigUint>,
    /// The degree of the components that are found elsewhere.
    elsewhere: usize,
    /// The kinds in the last image.
    known: Vec<Kind>,
}

/// The kind of an orbit, with the points that its components are in their family's space.
type Member<F> = (Kind, Fibre<F>);

impl<'a> Families<'a> {
    /// For all components, by way of Gröbner bases. An image fails with [`Limit::Work`] if those
    /// do not suit the system.
    pub fn by_pieces(problem: &'a Problem) -> Self {
        let (pieces, known) = (Vec::new(), Vec::new());
        Self { problem, pieces, is_universal: false, prime: None, elsewhere: 0, known }
    }

    /// For the components of one piece that holds for all primes.
    pub fn of_piece(problem: &'a Problem, piece: Piece, elsewhere: usize) -> Self {
        Self { pieces: vec![piece], is_universal: true, elsewhere, ..Self::by_pieces(problem) }
    }

    fn renew_pieces<F: Field>(&mut self, field: &F, context: &mut Context) -> Result<()> {
        if self.is_universal || self.prime.as_ref() == Some(field.characteristic()) {
            return Ok(());
        }
        self.pieces = Piece::cover(field, self.problem, context)?;
        self.prime = Some(field.characteristic().clone());
        let variables = self.problem.tape.input_count();
        let degrees = self.pieces.iter().filter_map(|piece| piece.degrees.get(variables - 1));
        match degrees.max() {
            Some(&degree) if is_long(variables, degree) => Err(Limit::Work.into()),
            _ => Ok(()),
        }
    }

    /// The orbits in a layer of positive dimension, in a variety of this total degree.
    fn members<F: Field>(
        &self,
        layer: &Layer<F>,
        total: usize,
        context: &mut Context,
    ) -> Result<Vec<Member<F>>> {
        let field = &layer.chart.field;
        if layer.piece.is_linear() {
            let relations = layer.piece.subspace.completed(field, Vec::new(), 1);
            let p = vec![field.zero(), field.one()];
            return Ok(vec![member(layer, 1, p, Some(relations))]);
        }
        let sets = witnesses(layer, context)?.into_iter().map(|set| (set, context.fork()));
        let found = parallel_map(sets, 1, |(set, mut context)| {
            self.interpolated(layer, &set, total, &mut context)
        });
        Ok(found.into_iter().collect::<Result<Vec<_>>>()?.concat())
    }

    fn interpolated<F: Field>(
        &self,
        layer: &Layer<F>,
        witnesses: &Witnesses<F>,
        total: usize,
        context: &mut Context,
    ) -> Result<Vec<Member<F>>> {
        let Layer { chart, piece, .. } = layer;
        let subspace = &piece.subspace;
        let ring = Polynomials(&chart.field);
        let sheet = &mut Sheet::new(chart, witnesses, false, context)?;
        let gradient = gradient(witnesses, chart, context)?;
        let mut members = Vec::new();
        for orbit in orbits(chart, witnesses, context)? {
            let degree = orbit.degree();
            let is_used =
                Vec::from_iter(gradient.iter().map(|g| !ring.rem(g, &orbit.q).is_empty()));
            // An inequation may have hidden other zeros of the piece's equations.
            let is_alone = degree == piece.degrees.iter().sum::<usize>()
                && self.elsewhere == 0
                && piece.problem.tape.outputs().len() == piece.problem.equation_count;
            let exact = is_alone.then_some(&piece.problem.tape);
            let mut interpolation =
                Interpolation { chart, sheet, orbit: &orbit, is_used: &is_used, exact };
            let is_peer =
                |kind: &&Kind| (kind.dimension, kind.degree) == (chart.dimension(), degree);
            let layouts = self.known.iter().filter(is_peer).flat_map(|kind| &kind.layout);
            let layouts = BTreeSet::from_iter(layouts.filter_map(|own| subspace.projected(own)));
            // The whole variety keeps the system's own equations, unless simpler ones are cheap.
            let worthwhile =
                |next| degree < total || self.can_simplify(subspace.count_used(&is_used), next);
            let relations = match interpolation.replayed(&Vec::from_iter(layouts), context)? {
                None => interpolation.equations(&worthwhile, context)?,
                replayed => replayed,
            };
            let relations =
                relations.map(|own| subspace.completed(&chart.field, own, orbit.count()));
            members.push(member(layer, degree, orbit.p, relations));
        }
        Ok(members)
    }

    /// Whether equations of this degree would be simpler than the system's own, and cheap to find.
    fn can_simplify(&self, variables: usize, degree: usize) -> bool {
        let bounds = &self.problem.tape.degree_bounds()[..self.problem.equation_count];
        bounds.iter().any(|&bound| bound > degree as u64)
            && monomial_count(variables, degree) <= FEW_MONOMIALS
    }
}

/// A layer's witnesses, in sets at which their equations are regular.
pub(super) fn witnesses<F: Field>(
    layer: &Layer<F>,
    context: &mut Context,
) -> Result<Vec<Witnesses<F>>> {
    let equations = systems::equations(&layer.piece.problem);
    let mut found = Vec::new();
    for (fibre, multiplicity) in &layer.sets {
        let witnesses = Witnesses { equations: equations.clone(), fibre: fibre.clone() };
        found.extend(regular(&layer.chart, witnesses, *multiplicity, context)?);
    }
    Ok(found)
}

fn member<F: Field>(
    layer: &Layer<F>,
    degree: usize,
    p: Vec<F::Elem>,
    relations: Option<Vec<Relation<F>>>,
) -> Member<F> {
    let field = &layer.chart.field;
    let tails = relations.iter().flatten().flat_map(|relation| &relation.terms[1..]);
    let negated = tails.map(|term| Polynomials(field).scaled(&term.0, &field.small(-1)));
    let fibre = Fibre { coordinates: negated.chain([Vec::new()]).collect(), q: p };
    let layout = relations.as_deref().map(layout::<F>);
    (Kind { dimension: layer.chart.dimension(), degree, layout }, fibre)
}

impl Job for Families<'_> {
    type Shape = Shape;
    const GAMBLES: bool = true;

    fn image<F: Field>(&mut self, field: &F, context: &mut Context) -> Result<Image<Shape, F>> {
        self.renew_pieces(field, context)?;
        let layers = layers(field, &self.pieces, context)?;
        let total = self.elsewhere + layers.iter().map(Layer::degree).sum::<usize>();
        let (large, points) = layers.split_at(layers.partition_point(|l| l.chart.dimension() > 0));
        if points.iter().map(Layer::degree).sum::<usize>() > FEW_POINTS {
            return Err(Limit::Work.into());
        }
        let large = large.iter().map(|layer| (layer, context.fork()));
        let found =
            parallel_map(large, 1, |(layer, mut context)| self.members(layer, total, &mut context));
        let mut families = BTreeMap::<Kind, Vec<Fibre<F>>>::new();
        for (kind, fibre) in found.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten() {
            families.entry(kind).or_default().push(fibre);
        }
        for layer in points {
            for (tail, _) in &layer.sets {
                let mut fibre = layer.embedded(tail);
                let kind = Kind::of_points(fibre.coordinates.len());
                fibre.coordinates.push(Vec::new());
                families.entry(kind).or_default().push(fibre);
            }
        }
        self.known = families.keys().cloned().collect();
        let mut shape = Vec::new();
        let mut rows = Vec::new();
        for (kind, fibres) in families {
            let (form, family) = parametrized(field, &fibres)?;
            shape.push((kind, family[0].len(), form));
            rows.extend(family);
        }
        Ok((shape, rows))
    }

    fn images_before_lifting(shape: &Shape) -> Option<usize> {
        let equations = shape.iter().flat_map(|family| &family.0.layout).flatten();
        let longest = equations.map(Vec::len).max().unwrap_or(0);
        (longest <= MOST_LIFTED_TERMS).then_some(2 + longest / TERMS_PER_IMAGE)
    }

    fn lifted(
        &self,
        shape: &Shape,
        images: [Rows; 2],
        context: &mut Context,
    ) -> Result<Vec<Fractions>> {
        let mut exact = Vec::new();
        for (kind, _, form) in shape {
            let own = images.map(|(field, rows)| (field, &rows[exact.len()..][..1 + kind.width()]));
            exact.extend(padic::family(self.problem, kind, form, own, context)?);
        }
        Ok(exact)
    }

    fn forget(&mut self) {
        self.known.clear();
    }
}
