//! The steps that eliminate: in one unknown, in two, and down a tower.

use slp_arith::Field;
use slp_groebner::Scalars;
use slp_run::{Context, Observer, Result, progress};
use slp_shape::{Eliminant, Layout, Plane, Rewritten, System};
use slp_system::{Decomposition, Fibre, MAX_DEGREE};

use super::{Found, Goal, Search, mapped};

/// So many projections of the plane are tried. The last is as good as random, and fails only at a
/// point where both curves are singular.
const PROJECTIONS: usize = 3;
/// An eliminant takes at least so many rows of its length, whatever follows.
const LEAST_ROWS: f64 = 16.0;
/// The work for each coefficient of an eliminant, which is mostly in greatest common divisors.
const COEFFICIENT_WORK: f64 = 3000.0;
/// The work for two curves at one point: for each pair of their coefficients, and for each one.
const EUCLID_WORK: f64 = 0.25;
const VALUE_WORK: f64 = 20.0;
/// The Gröbner engine first gets this share of that work, unless it is too little to do anything.
const BASIS_SHARE: f64 = 0.1;
const LEAST_SHARE: f64 = 1e6;

impl<F: Field + Scalars> Search<'_, F> {
    pub(super) fn by_resultants(&mut self, system: &System<F>, context: &mut Context) -> Found<F> {
        let (unknowns, equations) = (system.unknowns(), system.equation_count());
        // Spare equations are checked at each root, or else divide the eliminant of one unknown.
        if equations < unknowns || equations > unknowns && unknowns > 1 && self.goal == Goal::All {
            return Ok(None);
        }
        if unknowns == 2
            && let Some(found) = self.by_plane(system, context)?
        {
            return Ok(Some(found));
        }
        // In a triangular system, no unknown is likely to tell the points apart.
        let is_apt = self.goal == Goal::All && unknowns > 1;
        if let Some((Rewritten { system, back }, layout)) = system.triangular().filter(|_| is_apt) {
            let found = self.by_tower(&system, layout, context)?;
            return found.map(|found| mapped(found, &back, context)).transpose();
        }
        system.tower_layout().map_or(Ok(None), |layout| self.by_tower(system, layout, context))
    }

    fn by_plane(&mut self, whole: &System<F>, context: &mut Context) -> Found<F> {
        let mut last_share = LEAST_SHARE;
        for Rewritten { system, back } in whole.projections().into_iter().take(PROJECTIONS) {
            let [degree, m, n] = system.plane_size();
            if !self.fits(degree, context)? {
                break;
            }
            // Sparse curves may meet in far fewer points than their degrees allow.
            let work = degree
                * (EUCLID_WORK * m * n + VALUE_WORK * (m + n) + COEFFICIENT_WORK)
                * self.field.scalar_cost();
            self.invest(work)?;
            if BASIS_SHARE * work > 2.0 * last_share {
                last_share = BASIS_SHARE * work;
                if let Some(found) = self.by_basis(whole, last_share, context)? {
                    return Ok(Some(found));
                }
            }
            let Some(plane) = system.plane(context)? else { continue };
            let eliminant = self.project(&plane, context)?;
            if eliminant.polynomial.is_empty() {
                break;
            }
            if let Some(found) = self.finish(&system, &eliminant, 0, context)? {
                return mapped(found, &back, context).map(Some);
            }
        }
        Ok(None)
    }

    /// Whether an eliminant of this degree is within the limit. Beyond the memory it is an error.
    fn fits(&self, degree: f64, context: &Context) -> Result<bool> {
        if self.goal == Goal::All && degree > MAX_DEGREE as f64 {
            return Ok(false);
        }
        context.reserve(LEAST_ROWS * degree * self.field.cell_bytes()).map(|()| true)
    }

    fn project(&mut self, plane: &Plane<F>, context: &mut Context) -> Result<Eliminant<F>> {
        let (goal, total) = (self.goal, plane.batches());
        let batches = self.share(&plane.identity(), total, context, |_, batch, context| {
            context.report(progress::projecting(batch, total))?;
            Ok(plane.values(batch, goal == Goal::All))
        })?;
        Ok(plane.eliminant(&batches))
    }

    fn by_tower(&mut self, system: &System<F>, layout: Layout, context: &mut Context) -> Found<F> {
        let degree = system.tower_degree(&layout);
        if !self.fits(degree, context)? {
            return Ok(None);
        }
        self.invest(COEFFICIENT_WORK * degree)?;
        let tower = system.tower(layout, context)?;
        let (mut state, height) = (tower.top(self.goal == Goal::All), tower.height());
        for level in (1..=height).rev() {
            let mut next =
                self.share(&(tower.relations(), level, &state), 1, context, |_, _, context| {
                    let stage = progress::projecting(height - level, height);
                    let observer = |_| context.observer.report(stage);
                    let mut context = context.clone();
                    context.observer = &observer as &dyn Observer;
                    context.report(stage)?;
                    tower.descend(level, &state, &context)
                })?;
            state = next.remove(0);
        }
        let eliminant = tower.eliminant(state);
        if eliminant.polynomial.is_empty() {
            return Ok(None);
        }
        self.finish(system, &eliminant, tower.free_unknown(), context)
    }

    /// The solutions, from a nonzero eliminant in one of the unknowns.
    fn finish(
        &mut self,
        system: &System<F>,
        eliminant: &Eliminant<F>,
        unknown: usize,
        context: &mut Context,
    ) -> Found<F> {
        let field = self.field;
        if self.goal == Goal::All {
            return eliminant.points(system, context);
        }
        let roots = eliminant.roots(field, context)?;
        if system.unknowns() > 1 {
            let seed = |(root, is_simple): (_, bool)| (vec![root], is_simple.then_some(1));
            let seeds = Vec::from_iter(roots.into_iter().map(seed));
            return self.over(system, &[unknown], &seeds, context).map(Some);
        }
        let mut found = Decomposition::empty();
        for (root, multiplicity) in eliminant.multiplicities(field, roots) {
            found.include(0, Fibre::of_point(field, vec![root]), multiplicity);
        }
        system.admitted(found, context).map(Some)
    }
}
