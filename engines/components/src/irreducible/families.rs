//! All components of positive dimension modulo a prime, in families.

use std::collections::BTreeMap;

use slp_arith::{Field, Polynomials, parallel_map};

use slp_run::{Context, Error, Result};
use slp_system::{Fibre, Problem};

use super::chart::Chart;
use super::constants::orbits;
use super::deflation::{Witnesses, regular};
use super::interpolation::Interpolation;
use super::sheet::{Sheet, gradient};
use crate::forms::parametrized;
use crate::images::{Image, Job};
use crate::staircase::{Layout, layout};
use crate::systems;

/// What conjugate components have in common.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Kind {
    pub dimension: usize,
    pub degree: usize,
    /// `None` for the system's own equations.
    pub layout: Option<Layout>,
}

impl Kind {
    /// The number of a family's coordinates: each equation's leading monomial is a combination of
    /// its others, and a last coordinate 0 keeps the list from being empty.
    pub fn width(&self) -> usize {
        self.layout.iter().flatten().map(|monomials| monomials.len() - 1).sum::<usize>() + 1
    }
}

/// For each family its kind, size and separating form, with the rows `q` and then the numerators.
pub(super) struct Families<'a> {
    problem: &'a Problem,
    degrees: &'a [usize],
    /// The degree of the whole variety, with the components that are found elsewhere.
    total: usize,
    /// The kinds in the last image.
    known: Vec<Kind>,
}

impl<'a> Families<'a> {
    /// For the components with these degrees in each dimension.
    pub fn new(problem: &'a Problem, degrees: &'a [usize], total: usize) -> Self {
        Self { problem, degrees, total, known: Vec::new() }
    }

    fn witnesses<F: Field>(
        &self,
        chart: &Chart<F>,
        context: &mut Context,
    ) -> Result<Vec<Witnesses<F>>> {
        let sets = chart.witnesses(self.problem, context)?;
        if sets.iter().map(|set| set.0.degree()).sum::<usize>() != self.degrees[chart.dimension()] {
            return Err(Error::UNLUCKY);
        }
        let equations = systems::equations(self.problem);
        let mut found = Vec::new();
        for (fibre, multiplicity) in sets {
            let witnesses = Witnesses { equations: equations.clone(), fibre };
            found.extend(regular(chart, witnesses, multiplicity, context)?);
        }
        Ok(found)
    }

    /// Each orbit's kind, with the points that its components are in their family's space.
    fn members<F: Field>(
        &self,
        chart: &Chart<F>,
        witnesses: &Witnesses<F>,
        context: &mut Context,
    ) -> Result<Vec<(Kind, Fibre<F>)>> {
        let field = &chart.field;
        let ring = Polynomials(&chart.field);
        let dimension = chart.dimension();
        let sheet = &mut Sheet::new(chart, witnesses, false, context)?;
        let gradient = gradient(witnesses, chart, context)?;
        let mut members = Vec::new();
        for orbit in orbits(chart, witnesses, context)? {
            let degree = orbit.degree();
            let is_used =
                Vec::from_iter(gradient.iter().map(|g| !ring.rem(g, &orbit.q).is_empty()));
            let whole = (degree == self.total).then_some(self.problem);
            let mut interpolation =
                Interpolation { chart, sheet, orbit: &orbit, is_used: &is_used };
            let peers = self
                .known
                .iter()
                .filter(|kind| (kind.dimension, kind.degree) == (dimension, degree));
            let layouts = Vec::from_iter(peers.flat_map(|kind| &kind.layout));
            let relations = match interpolation.replayed(&layouts, context)? {
                None => interpolation.equations(whole, context)?,
                replayed => replayed,
            };
            let tails = relations.iter().flatten().flat_map(|relation| &relation.terms[1..]);
            let negated = tails.map(|term| ring.scaled(&term.0, &field.small(-1)));
            let fibre = Fibre { coordinates: negated.chain([Vec::new()]).collect(), q: orbit.p };
            let layout = relations.as_deref().map(layout::<F>);
            members.push((Kind { dimension, degree, layout }, fibre));
        }
        Ok(members)
    }
}

impl Job for Families<'_> {
    type Shape = Vec<(Kind, (usize, Vec<i64>))>;
    const GAMBLES: bool = true;

    fn image<F: Field>(
        &mut self,
        field: &F,
        context: &mut Context,
    ) -> Result<Image<Self::Shape, F>> {
        let mut families = BTreeMap::<Kind, Vec<Fibre<F>>>::new();
        let dimensions = (1..self.degrees.len()).filter(|&k| self.degrees[k] > 0);
        let layers =
            parallel_map(dimensions.map(|k| (k, context.fork())), 1, |(k, mut context)| {
                let chart = Chart::new(field, self.problem.tape.input_count(), k, &mut context);
                let sets = self.witnesses(&chart, &mut context)?;
                let sets = sets.into_iter().map(|set| (set, context.fork()));
                Ok(parallel_map(sets, 1, |(set, mut context)| {
                    self.members(&chart, &set, &mut context)
                }))
            });
        for members in layers.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten() {
            members?
                .into_iter()
                .for_each(|(kind, fibre)| families.entry(kind).or_default().push(fibre));
        }
        self.known = families.keys().cloned().collect();
        let mut shape = Vec::new();
        let mut rows = Vec::new();
        for (kind, fibres) in families {
            let (form, family) = parametrized(field, &fibres)?;
            shape.push((kind, (family[0].len(), form)));
            rows.extend(family);
        }
        Ok((shape, rows))
    }

    fn forget(&mut self) {
        self.known.clear();
    }
}

/// Whether all components are conjugate over the prime field, for a variety of one dimension with
/// these degrees.
pub(super) fn is_one_orbit<F: Field>(
    field: &F,
    problem: &Problem,
    degrees: &[usize],
    context: &mut Context,
) -> Result<bool> {
    let chart = Chart::new(field, problem.tape.input_count(), degrees.len() - 1, context);
    let families = Families::new(problem, degrees, degrees.iter().sum());
    match &families.witnesses(&chart, context)?[..] {
        [witnesses] => Ok(orbits(&chart, witnesses, context)?.len() == 1),
        _ => Ok(false),
    }
}
